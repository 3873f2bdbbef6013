import { isObject } from '../../design/checkFields';
import { decodeText, parseJson } from '../../design/text';
import { InputError } from '../../lti/inputError';
import { LIMITS } from '../../lti/limits';
import { DATA_LIMITS, requireFileSize } from '../dataLimits';
import { readMatFile } from './matFile';
import type { Variable } from './variables';

/** A number, a row, or a list of rows. Anything else is not a variable. */
function jsonVariable([name, value]: [string, unknown]): Variable[] {
  if (typeof value !== 'number' && !Array.isArray(value)) return [];
  const table: unknown[] =
    Array.isArray(value) && Array.isArray(value[0]) ? value : [[value].flat()];
  const [rows, cols] = [table.length, [table[0]].flat().length];
  const wrong = table.findIndex(
    (row) => !Array.isArray(row) || row.length !== cols || !row.every(Number.isFinite),
  );
  if (wrong >= 0) return [{ name, description: `row ${wrong + 1} is not ${cols} numbers` }];
  const re = new Float64Array(rows * cols).map(
    (_, k) => (table as number[][])[k % rows][Math.floor(k / rows)],
  );
  return [{ name, description: `${rows}×${cols}`, numbers: { rows, cols, re } }];
}

/** The matrices of a JSON object, such as a plant of COMPleib. */
function readJson(bytes: Uint8Array): Variable[] {
  if (bytes.length > LIMITS.documentLength) {
    throw new InputError(
      `The file is larger than ${LIMITS.documentLength / 1e6} MB, which is the limit for JSON.`,
    );
  }
  const json = parseJson(decodeText(bytes));
  return isObject(json)
    ? Object.entries(json).slice(0, DATA_LIMITS.variables).flatMap(jsonVariable)
    : [];
}

/** The line of MATLAB that saves an object of the Control System Toolbox as plain matrices. */
export function cureFor({ name, className }: Variable): string {
  const line = /frd$/.test(className ?? '')
    ? `[H, w] = frdata(chgFreqUnit(${name}, 'rad/s')); save('plant.mat', 'H', 'w', '-v7')`
    : `[A, B, C, D] = ssdata(${name}); save('plant.mat', 'A', 'B', 'C', 'D', '-v7')`;
  return `${name} is a MATLAB object (${className}), which only MATLAB can read. Save its matrices with this line: ${line}`;
}

/** The variables of a MAT file or a JSON plant. At least one of them is a matrix. */
export function readVariables(bytes: Uint8Array): Variable[] {
  requireFileSize(bytes.length);
  const isJson = /^\s*\{/.test(decodeText(bytes.subarray(0, 64)));
  const variables = isJson ? readJson(bytes) : readMatFile(bytes);
  if (variables.some(({ numbers }) => numbers)) return variables;
  const object = variables.find(({ className }) => className);
  throw new InputError(
    object
      ? cureFor(object)
      : 'The file holds no matrices that could be a model. Save A, B, C and D, or a numerator and a denominator.',
  );
}
