// Numbers as loggers and spreadsheets spell them.
import { plainText } from '../numberText';

export type Mark = '.' | ',';

export interface Reading {
  /** With a doubtful mark taken as the decimal one. */
  readonly value: number;
  readonly mark?: Mark;
  /** Whether the mark could also group thousands, as in 1,250. */
  readonly doubtful?: boolean;
  /** What follows the number, such as "°C". */
  readonly unit?: string;
}

const LONGEST = 64;
const DOUBTFUL = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;
const SPELLED = /^'?([-+]?[\d.,' ’]*\d\.?)(?:[ed]([-+]?\d+))? ?([%°µμa-z][°a-z/%²³]{0,6})?$/i;
const GROUPED = /^[-+]?\d{1,3}([.,' ’])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d+)?$/;
const SWITCH = /^(?:(true|on)|false|off)$/i;
const MISSING = /^(|-+|\?|nan|-nan|na|n\/a|null|none|nil|[-+]?inf(inity)?|#[a-z/0]+[!?]?)$/i;

/** Whether a cell says that there is no value. */
export const isMissing = (cell: string): boolean => MISSING.test(cell);

function readDigits(digits: string): Reading {
  if (DOUBTFUL.test(digits)) {
    const mark = digits.includes(',') ? ',' : '.';
    return { value: Number(digits.replace(',', '.')), mark, doubtful: true };
  }
  const groups = /^[-+]?0/.test(digits) ? null : GROUPED.exec(digits);
  const bare = groups ? digits.replaceAll(groups[1], '') : digits;
  const mark = bare.includes(',') ? ',' : bare.includes('.') ? '.' : undefined;
  return { value: Number(bare.replace(',', '.')), mark };
}

/** The number in a trimmed cell, if it holds one. */
export function readCell(cell: string): Reading | undefined {
  if (cell === '' || cell.length > LONGEST) return undefined;
  const plain = Number(cell);
  if (Number.isFinite(plain)) {
    const point = cell.indexOf('.');
    if (point < 0) return { value: plain };
    return { value: plain, mark: '.', doubtful: point === cell.length - 4 && DOUBTFUL.test(cell) };
  }
  const parts = SPELLED.exec(plainText(cell.normalize('NFKC')));
  if (!parts) {
    const state = SWITCH.exec(cell);
    return state ? { value: state[1] ? 1 : 0 } : undefined;
  }
  const [, digits, exponent, unit] = parts;
  const { value, mark, doubtful } = readDigits(digits);
  const scaled = exponent ? Number(`${value}e${exponent}`) : value;
  if (!Number.isFinite(scaled)) return undefined;
  return { value: scaled, mark, doubtful: doubtful && !exponent, unit };
}
