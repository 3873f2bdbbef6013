import { InputError } from '../lti/inputError';

/** The sizes beyond which a log or a model file is refused. */
export const DATA_LIMITS = {
  fileBytes: 250_000_000,
  /** What a workbook or a MAT file may unpack to. */
  unpackedBytes: 250_000_000,
  rows: 5_000_000,
  columns: 1000,
  cells: 30_000_000,
  lineLength: 100_000,
  /** Variables of a MAT file, with the fields and cells inside them. */
  variables: 10_000,
  nesting: 16,
  /** Entries of one matrix. A larger one is listed, but not read. */
  entries: 1_000_000,
  /** Complex values in the files of a frequency response, and those that a design keeps of them. */
  responseValues: 1_000_000,
  storedValues: 200_000,
  /** Inputs times outputs of a measured response. */
  responseEntries: 400,
} as const;

export const grouped = (count: number): string => count.toLocaleString('en-US');

export function requireFileSize(bytes: number): void {
  if (bytes === 0) throw new InputError('The file is empty.');
  if (bytes <= DATA_LIMITS.fileBytes) return;
  throw new InputError(
    `The file is larger than ${DATA_LIMITS.fileBytes / 1e6} MB, which is the limit. Save only the part that you need.`,
  );
}

export function requireTableSize(rows: number, columns: number): void {
  const sizes = { rows, columns, cells: rows * columns };
  for (const what of ['rows', 'columns', 'cells'] as const) {
    if (sizes[what] <= DATA_LIMITS[what]) continue;
    throw new InputError(
      `The log has more than ${grouped(DATA_LIMITS[what])} ${what}, which is the limit. Save only the test, with its time, input and output.`,
    );
  }
}

export function requireUnpackedSize(bytes: number): void {
  if (bytes <= DATA_LIMITS.unpackedBytes) return;
  throw new InputError(
    `The file unpacks to more than ${DATA_LIMITS.unpackedBytes / 1e6} MB, which is the limit. Save only the part that you need.`,
  );
}
