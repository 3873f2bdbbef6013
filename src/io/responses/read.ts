import { decodeText } from '../../design/text';
import { InputError } from '../../lti/inputError';
import { readLog, tableOf } from '../logs/read';
import { guessPicks, KINDS } from '../mat/picks';
import { readVariables } from '../mat/read';
import type { Variable } from '../mat/variables';
import { isResponse } from './columns';
import { guessChoices } from './guess';
import type { Source } from './sweeps';
import { tableOfVariables } from './variables';

/** Whether variables are a frequency response, and no model that the picker would take. */
export function holdResponse(variables: readonly Variable[]): boolean {
  const { kind, parts } = guessPicks(variables.filter(({ numbers }) => numbers));
  if (KINDS[kind].required.every((part) => parts[part])) return false;
  try {
    return isResponse(tableOfVariables(variables));
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/**
 * The tables of a file that may hold a response. In a workbook they are the sheets that are
 * recognised as one and laid out like the first, or else the longest.
 */
export async function readSources(name: string, bytes: Uint8Array): Promise<Source[]> {
  if (/^(MATLAB \d\.\d MAT|\s*\{)/.test(decodeText(bytes.subarray(0, 64)))) {
    return [{ name, table: tableOfVariables(readVariables(bytes)) }];
  }
  const log = await readLog(bytes);
  const sheets = log.sheets.length < 2 ? [] : log.sheets;
  const found = sheets.flatMap((sheet, k) => {
    try {
      const table = tableOf(log, k);
      return isResponse(table) ? [{ name: `${name}, ${sheet.name}`, table }] : [];
    } catch (error) {
      if (error instanceof InputError) return [];
      throw error;
    }
  });
  const alike = found.filter((source) => areAlike(source, found[0]));
  return alike.length > 0 ? alike : [{ name, table: tableOf(log) }];
}

const layoutOf = ({ table }: Source) => {
  const { unit, form, traces } = guessChoices(table).choices;
  return JSON.stringify([unit, form, traces, table.columns.length]);
};

const namesOf = ({ table }: Source) => JSON.stringify(table.columns.map(({ name }) => name));
const areAlike = (a: Source, b: Source) => namesOf(a) === namesOf(b) || layoutOf(a) === layoutOf(b);

/** Several tables are read with the same choices, so their columns must agree. */
export function requireAlike([first, ...others]: readonly Source[]): void {
  const odd = others.find((other) => !areAlike(other, first));
  if (!odd) return;
  throw new InputError(
    `The columns of ${odd.name} differ from those of ${first.name}. Import them one at a time.`,
  );
}
