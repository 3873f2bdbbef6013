// Finds the header and the first row of data among the rows at the top of a table.
import { range } from '../../linalg/matrix';
import { isMissing, readCell } from './numbers';
import { readStamp } from './stamps';

export type Row = readonly string[];

/** Calls `visit` with the trimmed cells of each row in turn. */
export type Rows = (visit: (row: Row) => void) => void;

export interface Layout {
  /** The index of the first row of data, and how many rows above it are the header. */
  readonly first: number;
  readonly headerRows: number;
  readonly columns: readonly { readonly name: string; readonly stamps: boolean }[];
}

const COMMENT = /^(#+|%+|\/\/)\s*/;
const UNIT =
  /^([([].*[)\]]|-|%|[mµμun]?s|secs?|seconds?|min|minutes?|h|hrs?|hours?|°[cf]?|deg ?[cf]?|[cfk]|m?[va]|k?w|m?bar|k?pa|psi|[mc]?m|rpm|[kmg]?hz|db|degrees?|rad|radians?|n|nm|\w{1,3}\/\w{1,3})$/i;

export const holdsValue = (cell: string): boolean =>
  readCell(cell) !== undefined || readStamp(cell) !== undefined;
export const isComment = (cell = ''): boolean => COMMENT.test(cell) && !/^#.*[A!?]$/.test(cell);
export const isBlank = (row: Row): boolean => row.every((cell) => cell === '');
export const hasValues = (row: Row): boolean => !isComment(row[0]) && row.some(holdsValue);

const widthOf = (row: Row) => row.findLastIndex((cell) => cell !== '') + 1;
const most = <T>(items: readonly T[], test: (item: T) => boolean) =>
  2 * items.filter(test).length > items.length;

/** The names, with the units of a second header row added in brackets. */
function findHeader(above: readonly Row[], filled: readonly number[], width: number): Row[] {
  const cleaned = (row: Row) => [row[0].replace(COMMENT, '') || row[0], ...row.slice(1)];
  const fits = (row: Row) =>
    widthOf(row) <= width + 1 &&
    row.filter((cell) => /[\p{L}%°]/u.test(cell)).length >= Math.min(2, filled.length) &&
    widthOf(row) >= filled[filled.length - 1];
  const candidates = above.filter(fits);
  const plain = candidates.filter((row) => !isComment(row[0]));
  const [last, before] = (plain.length > 0 ? plain : candidates).slice(-2).reverse().map(cleaned);
  if (!last) return [];
  const units = before && most(last.filter(Boolean), (cell) => UNIT.test(cell));
  return units ? [before, last] : [last];
}

function namesOf([names = [], units = []]: readonly Row[], width: number): string[] {
  // R's row names, and a date split from its time, have no name of their own.
  const shift = names.length === width - 1 ? 1 : 0;
  return range(width, -shift).map((k) => {
    const name = (names[k] ?? '').replace(/\s+/g, ' ').slice(0, 100);
    const unit = (units[k] ?? '').replace(/^[([]|[)\]]$/g, '').slice(0, 20);
    return unit && unit !== '-' ? `${name} (${unit})` : name;
  });
}

/** Undefined if the rows hold no table of numbers. */
export function findLayout(rows: readonly Row[]): Layout | undefined {
  const withValues = rows.filter(hasValues);
  const body = withValues.slice(withValues.length >> 1);
  const width = body.map(({ length }) => length).sort((a, b) => a - b)[body.length >> 1] ?? 0;
  const filled = range(width).filter((k) => most(body, (row) => holdsValue(row[k] ?? '')));
  if (filled.length === 0) return undefined;

  const isData = (row: Row) => {
    const cells = filled.map((k) => row[k] ?? '').filter((cell) => !isMissing(cell));
    const values = cells.filter(holdsValue).length;
    return !isComment(row[0]) && values >= Math.min(2, filled.length) && values === cells.length;
  };
  const start = rows.findIndex(isData);
  if (start < 0) return undefined;
  // Settings above the header may look like data, but only a few of them do.
  const early = range(Math.min(30, withValues.length >> 2), start);
  const hasText = (row: Row) => !isBlank(row) && !isComment(row[0]) && !hasValues(row);
  const late =
    findHeader(rows.slice(0, start), filled, width).length > 0
      ? undefined
      : early.findLast(
          (k) => hasText(rows[k] ?? []) && widthOf(rows[k]) > filled[filled.length - 1],
        );
  const first = late === undefined ? start : late + 1;

  const header = findHeader(rows.slice(0, first), filled, width);
  const widest = Math.max(width, widthOf(header[0] ?? []));
  const stamps = (k: number) => most(body, (row) => readStamp(row[k] ?? '') !== undefined);
  const trailing = body.every((row) => !row[width - 1]) && header[0]?.length === width - 1;
  const names = namesOf(header, trailing ? width - 1 : widest);
  return {
    first,
    headerRows: header.length,
    columns: names.map((name, k) => ({ name, stamps: stamps(k) })),
  };
}
