// A rational fit of a measurement as the fields of a block, with the error of that very block.
import { FORMAT, type Design } from '../../design/design';
import { Family } from '../../design/family';
import type { ComplexMatrix } from '../../linalg/complex';
import { range, toRows } from '../../linalg/matrix';
import type { Block } from '../../loop/blockType';
import { table } from '../../loop/shapes';
import { entryOf, type FrequencyData } from '../../lti/fit/data';
import { factoredForm } from '../../lti/fit/factored';
import { fitError, fitRational, type FitError, type FitOptions } from '../../lti/fit/rationalFit';
import { FrequencyResponse } from '../../lti/frequency/response';
import { counted } from '../../lti/inputError';
import { subjectsOf } from './subjects';

export interface BlockFit {
  readonly fields: { readonly type: 'tf' | 'ss' } & Readonly<Record<string, unknown>>;
  readonly order: number;
  readonly delays: readonly number[];
  /** At the frequencies of the data. */
  readonly response: readonly ComplexMatrix[];
  readonly error: FitError;
  readonly warnings: readonly string[];
}

/** A matrix with dead times is fitted entry by entry, which would count shared poles several times. */
const allowsDeadTime = (entries: number, { unstable, integrators }: FitOptions): boolean =>
  entries === 1 || (!unstable && !integrators);

function fitFields(data: FrequencyData, options: FitOptions) {
  const { rows, cols } = data.values[0];
  if (rows * cols > 1 && !options.deadTime) {
    const fit = fitRational(data, options);
    const matrices = Object.entries(fit.system).map(([name, matrix]) => [
      name,
      toRows(matrix).map((row) => row.map((value) => Number(value.toPrecision(12)))),
    ]);
    return { fields: { type: 'ss', ...Object.fromEntries(matrices) }, fits: [fit] };
  }
  const fits = range(rows * cols).map((entry) => fitRational(entryOf(data, entry), options));
  const texts = table(rows, cols, (i, j) => factoredForm(fits[i * cols + j], data.frequencies));
  return { fields: { type: 'tf', tf: rows * cols === 1 ? texts[0][0] : texts }, fits };
}

/** Above this root-mean-square error, a fit is called poor. */
const POOR = 0.1;

function fitBlock(data: FrequencyData, options: FitOptions = {}): BlockFit {
  const { fields, fits } = fitFields(data, options);
  const { rows: y, cols: u } = data.values[0];
  const blocks = [{ name: 'G', in: ['u'], out: ['y'], ...fields }];
  const alone = new Family({ format: FORMAT, widths: { u, y }, blocks, goals: [] }, 'fixed');
  const { system } = alone.loop(0).block('G');
  const model = new FrequencyResponse(system);
  const response = data.frequencies.map((w) => {
    const { rows, cols, re, im } = model.at(w);
    return { rows, cols, re: re.slice(), im: im.slice() };
  });
  const error = fitError(data, response);
  const warnings = [
    fits[0].unstable < (options.unstable ?? 0) &&
      `The fit has ${counted(fits[0].unstable, 'unstable pole')}, not the ${options.unstable} stated, so it cannot stand for this plant in a loop. Check that number, or try another order.`,
    error.rms > POOR &&
      (error.rms < 2 * error.scatter
        ? 'The data is too noisy for a close fit. Crop or average it.'
        : 'The fit is poor. Check the units, the sense of the phase and the numbers of integrators and unstable poles, or fit a narrower range.'),
  ].filter((warning) => warning !== false);
  const delays = fits.map(({ delay }) => delay).filter(Boolean);
  return { fields, order: system.states, delays, response, error, warnings };
}

/** Such as "4 states and a dead time of 0.2 s". */
export function describeFit({ order, delays }: BlockFit, time: (delay: number) => string): string {
  const delay =
    delays.length > 1 ? `${delays.length} dead times` : `a dead time of ${time(delays[0])}`;
  return counted(order, 'state') + (delays.length > 0 ? ` and ${delay}` : '');
}

export const percent = (share: number): string => `${Number((100 * share).toPrecision(2))}%`;

/** Fits a measured or irrational block in each model in which it differs, with the poles that it has there. */
export function fitsOf(design: Design, block: Block, options: FitOptions) {
  const subjects = subjectsOf(design, block);
  const entries = subjects[0].data.values[0].re.length;
  const deadTime = options.deadTime && subjects.every((known) => allowsDeadTime(entries, known));
  return subjects.map(({ model, data, ...poles }) => ({
    model,
    data,
    ...fitBlock(data, { ...options, ...poles, deadTime }),
  }));
}
