import { decodeText } from '../../design/text';
import { InputError } from '../../lti/inputError';
import { requireFileSize } from '../dataLimits';
import { withPlainCells } from './compoundCells';
import { rowsOfText } from './delimited';
import { readTable, type Table } from './table';
import { readWorkbook, type Sheet } from './workbook';

/** A log file. One of text has a single sheet without a name. */
export interface Log {
  readonly sheets: readonly Sheet[];
}

const startsWith = (bytes: Uint8Array, ...signature: number[]) =>
  signature.every((byte, k) => bytes[k] === byte);

function textOf(bytes: Uint8Array): string {
  if (startsWith(bytes, 0xd0, 0xcf, 0x11, 0xe0)) {
    throw new InputError(
      'This is an .xls workbook, or one with a password. Save it as a plain .xlsx or as CSV.',
    );
  }
  if (startsWith(bytes, 0x1f, 0x8b)) throw new InputError('The file is compressed. Unpack it.');
  const head = decodeText(bytes.subarray(0, 4096));
  if (/^MATLAB \d\.\d MAT-file/.test(head)) {
    throw new InputError(
      "This is a MAT file, from which the studio imports models. To fit a log, save it as text: writematrix([t(:) u(:) y(:)], 'log.csv')",
    );
  }
  const controls = [...head].filter((character) => character < ' ' && !/\s/.test(character));
  if (controls.length > 0.02 * head.length + 2) {
    throw new InputError('This is neither text nor a workbook. Save the log as CSV or .xlsx.');
  }
  return decodeText(bytes);
}

export async function readLog(bytes: Uint8Array): Promise<Log> {
  requireFileSize(bytes.length);
  if (startsWith(bytes, 0x50, 0x4b, 3, 4)) return { sheets: await readWorkbook(bytes) };
  return { sheets: [{ name: '', rowCount: 0, rows: rowsOfText(textOf(bytes)) }] };
}

/** The index of the sheet with the most rows. */
export const longestSheet = ({ sheets }: Log): number =>
  sheets.reduce((best, { rowCount }, k) => (rowCount > sheets[best].rowCount ? k : best), 0);

export const tableOf = (log: Log, sheet = longestSheet(log)): Table =>
  readTable(withPlainCells(log.sheets[sheet]?.rows ?? (() => {})));
