// Cells that a table of plain numbers cannot take as they are: 0.5-2i, (-3dB,45°) and 1.5 kHz.
import type { Row, Rows } from './layout';
import { readCell } from './numbers';

const NUMBER = String.raw`(?:\d+[.,]?\d*|[.,]\d+)(?:e[-+]?\d+)?`;
const EXPONENTIAL = String.raw`[-+]?\d\.\d+e[-+]\d+`;

const PAIRS = [
  {
    pattern: new RegExp(`^\\(?([-+]?${NUMBER}) ?\\+?([-+] ?${NUMBER}) ?\\*?[ij]\\)?$`, 'i'),
    parts: ['real', 'imaginary'],
  },
  // LTspice's polar and Cartesian forms.
  {
    pattern: new RegExp(`^\\((${EXPONENTIAL})dB,(${EXPONENTIAL})[^\\d)]*\\)$`),
    parts: ['dB', '°'],
  },
  { pattern: new RegExp(`^(${EXPONENTIAL}),(${EXPONENTIAL})$`), parts: ['real', 'imaginary'] },
];

const PREFIXES: Partial<Record<string, number>> = { m: -3, k: 3, K: 3, M: 6, G: 9 };
const HERTZ = /\d ?([mkKMG]?)Hz$/;
const LONGEST = 100;

const pairIn = (cell = '') =>
  cell.length > LONGEST ? undefined : PAIRS.find(({ pattern }) => pattern.test(cell));

export const holdsPair = (cell: string): boolean => pairIn(cell) !== undefined;

function inHertz(cell: string): string {
  const power = PREFIXES[HERTZ.exec(cell)?.[1] ?? ''];
  const reading = power === undefined ? undefined : readCell(cell);
  return power && reading ? `${(reading.value * 10 ** power).toExponential(14)} Hz` : cell;
}

/** How to rewrite each row, judged from the first ones. */
function rewriter(top: readonly Row[]): (row: Row) => Row {
  const width = top.reduce((most, { length }) => Math.max(most, length), 0);
  const pairs = Array.from({ length: width }, (_, k) =>
    pairIn(top.findLast((row) => pairIn(row[k]))?.[k]),
  );
  const hertz = top.some((row) => row.some((cell) => HERTZ.test(cell)));
  if (!hertz && !pairs.some(Boolean)) return (row) => row;
  return (row) =>
    row.flatMap((cell, k) => {
      const pair = pairs[k];
      if (!pair) return inHertz(cell);
      const parts = cell.length > LONGEST ? null : pair.pattern.exec(cell);
      // NumPy writes the frequencies of a complex table as complex numbers too.
      if (k === 0) return parts && Number(parts[2]) === 0 ? parts[1] : cell;
      if (parts) return [parts[1], parts[2].replace(' ', '')];
      if (readCell(cell)) return [cell, '0'];
      return pair.parts.map((part) => cell && `${cell} (${part})`);
    });
}

const JUDGED_ROWS = 200;

/** The rows with each pair of numbers in two columns, and with every frequency in plain hertz. */
export const withPlainCells =
  (rows: Rows): Rows =>
  (visit) => {
    const top: Row[] = [];
    let rewrite: ((row: Row) => Row) | undefined;
    const begin = () => {
      const chosen = rewriter(top);
      top.forEach((row) => visit(chosen(row)));
      return chosen;
    };
    rows((row) => {
      if (rewrite) visit(rewrite(row));
      else if (top.push(row) === JUDGED_ROWS) rewrite = begin();
    });
    if (!rewrite) begin();
  };
