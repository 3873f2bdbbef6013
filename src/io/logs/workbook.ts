import { strFromU8, Unzip, UnzipInflate, unzipSync, zipSync } from 'fflate';
import readXlsxFile from 'read-excel-file/universal';
import { InputError } from '../../lti/inputError';
import { requireTableSize, requireUnpackedSize } from '../dataLimits';
import { feed, Unpacked } from '../unpacking';
import type { Rows } from './layout';

export interface Sheet {
  readonly name: string;
  readonly rowCount: number;
  readonly rows: Rows;
}

const isXml = (path: string) => /\.xml(\.rels)?$/.test(path);

/** The XML parts. Their declared sizes give a quick refusal, and their true sizes a sure one. */
function unpack(bytes: Uint8Array): Record<string, Uint8Array> {
  let declared = 0;
  unzipSync(bytes, {
    filter({ name, originalSize }) {
      if (isXml(name)) requireUnpackedSize((declared += originalSize));
      return false;
    },
  });
  const unpacked = new Unpacked();
  const parts = new Map<string, Uint8Array>();
  const archive = new Unzip((file) => {
    if (!isXml(file.name)) return;
    const part = unpacked.part();
    file.ondata = (error, piece, last) => {
      if (error) throw error;
      part.add(piece);
      if (last) parts.set(file.name, part.bytes());
    };
    file.start();
  });
  archive.register(UnzipInflate);
  feed(archive, bytes);
  return Object.fromEntries(parts);
}

/** The reader fills each sheet's rectangle, so one far cell in a small file could use all memory. */
function checkExtents(parts: readonly Uint8Array[]): void {
  let allRows = 0;
  let columns = 0;
  for (const part of parts) {
    let rows = 0;
    const addresses = /<(?:\w{1,20}:)?(?:c|row)\s[^<>]{0,500}?\br\s*=\s*["']([^"'\d]*)([^"']*)/g;
    for (const [, letters, digits] of strFromU8(part).matchAll(addresses)) {
      let column = 0;
      for (const letter of letters) column = 26 * column + letter.charCodeAt(0) - 64;
      columns = Math.max(columns, column);
      rows = Math.max(rows, Number(digits) || 0);
    }
    requireTableSize((allRows += rows), columns);
  }
}

function cellText(cell: unknown): string {
  // A time of day comes dated to the start of the calendar, which is 1900 or 1904.
  if (cell instanceof Date) return (cell.toJSON() ?? '').replace(/^(1899|190[0-4]).*T/, '');
  // With a fourth decimal, no point can be taken for a thousands mark.
  const doubtful = typeof cell === 'number' && /^-?\d{1,3}\.\d{3}$/.test(String(cell));
  return doubtful ? `${cell}0` : String(cell ?? '').trim();
}

export async function readWorkbook(bytes: Uint8Array): Promise<Sheet[]> {
  try {
    const parts = unpack(bytes);
    if (!parts['xl/workbook.xml']) {
      throw new InputError(
        'This archive is not an Excel workbook. Unpack it, or save the log as .xlsx or CSV.',
      );
    }
    checkExtents(Object.values(parts));
    const sheets = await readXlsxFile(zipSync(parts, { level: 0 }).buffer);
    return sheets.map(({ sheet, data }) => ({
      name: sheet,
      rowCount: data.length,
      rows: (visit) => data.forEach((row) => visit(row.map(cellText))),
    }));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError('The workbook is damaged or cut short. Copy it again, or save it as CSV.');
  }
}
