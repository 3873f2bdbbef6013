export interface Column {
  readonly heading: string;
  readonly values: ArrayLike<number>;
}

/** Text that a spreadsheet shows as text: an apostrophe goes before whatever could start a formula. */
function cell(text: string): string {
  const inert = text.replace(/\p{Cc}/gu, ' ').replace(/(^|;)(?=[\s"]*[=+\-@＝＋－＠])/g, "$1'");
  return `"${inert.replaceAll('"', '""')}"`;
}

/** Rows as CSV (RFC 4180), with the mark that makes Excel read UTF-8. A number that is not finite leaves a gap. */
export function formatRows(rows: readonly (readonly (string | number | undefined)[])[]): string {
  const field = (value?: string | number) =>
    typeof value === 'string' ? cell(value) : Number.isFinite(value) ? value : '';
  return `\ufeff${rows.map((row) => row.map(field).join()).join('\r\n')}\r\n`;
}

/** Columns of any lengths as CSV. */
export function formatCsv(columns: readonly Column[]): string {
  const length = Math.max(0, ...columns.map(({ values }) => values.length));
  const rows = Array.from({ length }, (_, k) => columns.map(({ values }) => values[k]));
  return formatRows([columns.map(({ heading }) => heading), ...rows]);
}
