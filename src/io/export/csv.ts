export interface Column {
  readonly heading: string;
  readonly values: ArrayLike<number>;
}

/** Text that a spreadsheet shows as text: an apostrophe goes before whatever could start a formula. */
function cell(text: string): string {
  const inert = text.replace(/\p{Cc}/gu, ' ').replace(/(^|;)(?=[\s"]*[=+\-@＝＋－＠])/g, "$1'");
  return `"${inert.replaceAll('"', '""')}"`;
}

/** Columns of any lengths as CSV (RFC 4180), with the mark that makes Excel read UTF-8. */
export function formatCsv(columns: readonly Column[]): string {
  const length = Math.max(0, ...columns.map(({ values }) => values.length));
  const rows = Array.from({ length }, (_, k) =>
    columns.map(({ values }) => (Number.isFinite(values[k]) ? values[k] : '')),
  );
  const lines = [columns.map(({ heading }) => cell(heading)), ...rows].map((row) => row.join());
  return `\ufeff${lines.join('\r\n')}\r\n`;
}
