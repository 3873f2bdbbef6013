import { complex, complexZeros, type Complex, type ComplexMatrix } from '../../linalg/complex';
import { range, scale, tabulate, type Matrix } from '../../linalg/matrix';
import { counted, InputError } from '../inputError';
import { FrequencyResponse } from '../frequency/response';
import { fromStateSpace, type StateSpace } from '../system';
import { curveOf, stateMatrix, unstableOf, type ModalModel, type Target } from './modal';
import { climb, meritOf, type Ladder } from './orders';
import { endSlopes, likelyDelay, middle, pick, scatterOf, sizeOf } from './data';
import { tellingSamples, yardsticksOf, type FrequencyData } from './data';

export const HIGHEST_ORDER = 60;
/** The highest order that is tried unless one is given, and the samples that a fit uses. */
const HIGHEST_CHOSEN = 40;
const MOST_SAMPLES = 400;

export interface FitOptions {
  /** The number of states, integrators included. By default, the one that the data supports. */
  readonly order?: number;
  /** The plant's poles in the right half-plane, and those at 0. */
  readonly unstable?: number;
  readonly integrators?: number;
  /** Allows a dead time, if there is one input and one output. */
  readonly deadTime?: boolean;
  /** The relative error at which the order stops rising. */
  readonly tolerance?: number;
}

/** system(s) · e^(−delay·s). The system is in modal form, with its integrators first. */
export interface RationalFit {
  readonly system: StateSpace;
  readonly delay: number;
  /** One of each complex pair, and none for the integrators. */
  readonly poles: readonly Complex[];
  /** Below the number stated if the data gave no such poles. */
  readonly unstable: number;
}

interface Scales {
  readonly rows: readonly number[];
  readonly cols: readonly number[];
}

/** Sizes of the outputs and the inputs that even out the entries, so that units do not matter. */
function scalesOf({ values }: FrequencyData): Scales {
  const { rows: p, cols: m } = values[0];
  const typical = range(p * m).map((e) => {
    const logs = values.map(({ re, im }) => Math.log(Math.hypot(re[e], im[e])));
    const finite = logs.filter(Number.isFinite);
    return finite.length && Math.exp(finite.reduce((a, b) => a + b) / finite.length);
  });
  let [rows, cols] = [Array<number>(p).fill(1), Array<number>(m).fill(1)];
  for (let sweep = 0; sweep < 20; sweep++) {
    rows = rows.map((_, i) => Math.hypot(...cols.map((by, j) => typical[i * m + j] / by)) || 1);
    cols = cols.map((_, j) => Math.hypot(...rows.map((by, i) => typical[i * m + j] / by)) || 1);
  }
  return { rows, cols };
}

function evened(value: ComplexMatrix, { rows, cols }: Scales): ComplexMatrix {
  const result = complexZeros(value.rows, value.cols);
  value.re.forEach((re, e) => {
    const size = rows[Math.floor(e / value.cols)] * cols[e % value.cols];
    [result.re[e], result.im[e]] = [re / size, value.im[e] / size];
  });
  return result;
}

function targetOf(samples: FrequencyData): Target {
  const kept = tellingSamples(samples, MOST_SAMPLES);
  const all = yardsticksOf(samples);
  const { frequencies, values } = pick(samples, kept);
  const weights = kept.map((k) => 1 / all[k]);
  const part = (name: 're' | 'im', e: number) => values.map((v, k) => v[name][e] * weights[k]);
  let next = 0;
  return {
    frequencies,
    weight: curveOf(frequencies, () => complex(weights[next++])),
    entries: range(values[0].re.length).map((e) =>
      Float64Array.from([...part('re', e), ...part('im', e)]),
    ),
    outputs: values[0].rows,
    inputs: values[0].cols,
    direct: endSlopes(samples, 'high')[0] > -0.4,
  };
}

/** Shares the integrators among the directions, by how steeply each gain falls at the lowest frequencies. */
function chainsOf(samples: FrequencyData, integrators: number): number[] {
  const slopes = endSlopes(samples, 'low');
  const lengths = slopes.map(() => 0);
  for (let k = 0; k < integrators; k++) {
    const unexplained = slopes.map((slope, i) => slope + lengths[i]);
    lengths[unexplained.indexOf(Math.min(...unexplained))]++;
  }
  return lengths.filter(Boolean).sort((a, b) => b - a);
}

function checkOrder({ order, unstable = 0, integrators = 0 }: FitOptions, supported: number) {
  const fewest = unstable + integrators;
  if (order !== undefined && order < fewest) {
    throw new InputError(
      `The order must be at least ${fewest}, for the plant's integrators and unstable poles.`,
    );
  }
  if ((order ?? fewest) > Math.min(supported, HIGHEST_ORDER)) {
    throw new InputError(
      supported < HIGHEST_ORDER
        ? `So few frequencies support a fit of at most ${counted(supported, 'state')}.`
        : `A fit has at most ${HIGHEST_ORDER} states.`,
    );
  }
}

function inUsersUnits(model: ModalModel, { rows, cols }: Scales, unit: number): RationalFit {
  const sized = (M: Matrix, by: (i: number, j: number) => number) =>
    tabulate(M.rows, M.cols, (i, j) => M.data[i * M.cols + j] * by(i, j));
  const system = {
    A: scale(stateMatrix(model.modes), unit),
    B: sized(model.B, (_, j) => cols[j] * unit),
    C: sized(model.C, (i) => rows[i]),
    D: sized(model.D, (i, j) => rows[i] * cols[j]),
  };
  const poles = model.modes
    .map(({ pole }) => complex(pole.re * unit, pole.im * unit))
    .filter(({ re }) => re !== 0);
  return { system, poles, delay: model.delay / unit, unstable: unstableOf(model.modes) };
}

/**
 * A model with states whose response is near the samples, in the sense of the least squared relative
 * error. It is a local minimum. Its poles are stable, but for those that the options state.
 */
export function fitRational(given: FrequencyData, options: FitOptions = {}): RationalFit {
  const { order, unstable = 0, integrators = 0, tolerance = 1e-3 } = options;
  const supported = Math.floor((given.frequencies.length - 1) / 2);
  checkOrder(options, supported);
  const scales = scalesOf(given);
  const unit = given.frequencies[given.frequencies.length >> 1];
  const samples = {
    frequencies: given.frequencies.map((w) => w / unit),
    values: given.values.map((value) => evened(value, scales)),
  };
  const target = targetOf(samples);
  const most = Math.min(supported, HIGHEST_CHOSEN);
  const chains = chainsOf(samples, integrators);
  const ladder: Ladder = { chains, unstable, order, most, tolerance, delay: 0 };
  const delay = options.deadTime && target.entries.length === 1 ? likelyDelay(samples) : 0;
  let best = climb(target, { ...ladder, delay });
  if (delay > 0) {
    const plain = climb(target, { ...ladder, most: Math.min(most, best.model.B.rows + 6) });
    if (meritOf(plain, target, ladder) <= meritOf(best, target, ladder)) best = plain;
  }
  return inUsersUnits(best.model, scales, unit);
}

export function responseOf(fit: RationalFit, frequencies: readonly number[]): ComplexMatrix[] {
  const response = new FrequencyResponse(fromStateSpace(fit.system));
  return frequencies.map((w) => {
    const { rows, cols, re, im } = response.at(w);
    const [c, s] = [Math.cos(w * fit.delay), Math.sin(w * fit.delay)];
    return {
      rows,
      cols,
      re: re.map((x, e) => x * c + im[e] * s),
      im: im.map((y, e) => y * c - re[e] * s),
    };
  });
}

/** Errors as shares of the data's size, in the Frobenius norm, with inputs and outputs evened out. */
export interface FitError {
  readonly rms: number;
  readonly worst: number;
  readonly worstFrequency: number;
  /** The typical size of the data's own noise, by the same measure. */
  readonly scatter: number;
  readonly each: readonly number[];
}

/** How far a model's response, at the frequencies of the samples, is from them. */
export function fitError(samples: FrequencyData, response: readonly ComplexMatrix[]): FitError {
  const { frequencies } = samples;
  const scales = scalesOf(samples);
  const values = samples.values.map((value) => evened(value, scales));
  const share = (size: number, k: number) => size / (sizeOf([values[k]]) || size || 1);
  const rms = (list: number[]) => Math.sqrt(list.reduce((sum, x) => sum + x * x, 0) / list.length);
  const each = values.map((value, k) =>
    share(sizeOf([evened(response[k], scales), value], [1, -1]), k),
  );
  const at = each.reduce((worst, error, k) => (error > each[worst] ? k : worst), 0);
  const scatter = middle(scatterOf({ frequencies, values }).map(share));
  return { rms: rms(each), worst: each[at], worstFrequency: frequencies[at], scatter, each };
}
