import { complex, exponential, type Complex } from '../../linalg/complex';
import type { ComplexMatrix, ComplexVector } from '../../linalg/complex';
import { range } from '../../linalg/matrix';
import { length2 } from '../../linalg/vectors';
import { ONE, ZERO } from '../dual';
import { BY_A_FIT, InputError } from '../inputError';
import type { Realisation } from '../realisation/circuit';
import type { System } from '../system';

/** A pole in the closed upper right quadrant. Off the real axis it stands for its conjugate too. */
export interface Pole {
  readonly at: Complex;
  /** Its McMillan degree. At a branch point, as in 1/√s, it is a fraction. */
  readonly order: number;
}

/** A transfer matrix that no finite number of states and dead times describes. */
export interface Part {
  readonly rows: number;
  readonly cols: number;
  /** Its value, which the caller must not change. Off the axis, a measured one gives that at j|s|. */
  at(s: Complex): ComplexMatrix;
  /** The variables on which it depends, each with the derivative by it. */
  readonly slopes: readonly { readonly variable: number; at(s: Complex): ComplexMatrix }[];
  /** The sizes of its entries at jω or, where they ripple for ever, the crests of the ripple. */
  sizes(frequency: number): Float64Array;
  /** Its poles on the axis and right of it. One that is declared and not located has real part ∞. */
  readonly poles: readonly Pole[];
  /** The frequencies about which it changes its course, rising. At least one. */
  readonly corners: readonly number[];
  /** Rising frequencies between which it has no surprise, but for the turning that `lag` bounds. */
  readonly nodes: readonly number[];
  /** How fast its phase goes on turning at high frequency, as a dead time. */
  readonly lag: number;
  /** Whether its lag is more than one dead time in front of it, so that a gain ripples for ever. */
  readonly ripples?: boolean;
  /** The frequencies at which it was measured, if it was. */
  readonly measured?: readonly number[];
  /** Whether its samples scatter, so that a peak may lie at any of them. */
  readonly noisy?: boolean;
  /** What a verdict on stability takes for granted about it. */
  readonly assumptions: readonly string[];
}

/** A part in a system: w = part · z on the slots from `first` on, of which it has max(rows, cols). */
export interface PlacedPart {
  readonly first: number;
  readonly part: Part;
  /** The block that it is, for messages. */
  readonly block: string;
}

export const slotsOf = ({ rows, cols }: Part): number => Math.max(rows, cols);

const KEPT_VALUES = 4000;

/** A function of s that keeps its values on the imaginary axis, where one sweep meets the nodes of the last. */
export function keepingAxis(f: Part['at']): Part['at'] {
  const known = new Map<number, ComplexMatrix>();
  return (s) => {
    if (s.re !== 0) return f(s);
    if (known.size > KEPT_VALUES) known.clear();
    let value = known.get(s.im);
    if (!value) known.set(s.im, (value = f(s)));
    return value;
  };
}

/** A block that is one part. */
export function realisePart(part: Part, block: string): Realisation {
  const slots = slotsOf(part);
  return {
    states: 0,
    delays: range(slots).map(() => ZERO),
    parts: [{ first: 0, part, block }],
    inputs: part.cols,
    outputs: part.rows,
    entries: [
      ...range(part.cols).map((j) => ({ row: j, col: slots + j, gain: ONE })),
      ...range(part.rows).map((i) => ({ row: slots + i, col: i, gain: ONE })),
    ],
  };
}

/** What the user says of a block's poles. */
export interface Declared {
  readonly unstablePoles?: number;
  readonly integrators?: number;
}

export const declaredPoles = ({ unstablePoles = 0, integrators = 0 }: Declared): Pole[] =>
  [
    { at: complex(Infinity), order: unstablePoles },
    { at: complex(0), order: integrators },
  ].filter(({ order }) => order > 0);

export const magnitudes = ({ re, im }: ComplexVector): Float64Array =>
  re.map((x, k) => length2(x, im[k]));

/** The number of poles with real part above `line`, which is 0 or more. */
export const polesRightOf = ({ poles }: Pick<Part, 'poles'>, line = 0): number =>
  poles.reduce((sum, { at, order }) => sum + (at.re > line ? order * (at.im > 0 ? 2 : 1) : 0), 0);

/** The frequencies for which all of a system's parts have data. */
export function measuredRange({ parts = [] }: System): [number, number] | undefined {
  const lists = parts.flatMap(({ part: { measured } }) => (measured ? [measured] : []));
  if (lists.length === 0) return undefined;
  return [Math.max(...lists.map(([low]) => low)), Math.min(...lists.map((w) => w[w.length - 1]))];
}

/** How fast the phase of any path through a system can go on turning, as a dead time. */
export const totalLag = ({ delays, parts = [] }: System): number =>
  delays.reduce((a, b) => a + b, 0) + parts.reduce((sum, { part }) => sum + part.lag, 0);

/** The longest of its dead times and its parts' lags. */
export const longestLag = ({ delays, parts = [] }: System): number =>
  Math.max(0, ...delays, ...parts.map(({ part }) => part.lag));

/** Throws if the system has a part. `what` is the subject of "… needs a model with states". */
export function requireStates({ parts = [] }: System, what: string, cure?: string): void {
  if (parts.length === 0) return;
  const [{ block, part }] = parts;
  throw new InputError(
    `${what} needs a model with states, but block ${block} is ${part.measured ? 'a measured response' : 'irrational in s'}. ${cure ?? BY_A_FIT}`,
  );
}

/** Replaces the entries of x from `first` on by M, or its transpose, times them; the rest of its slots by 0. */
export function multiplySlots(
  M: ComplexMatrix,
  x: ComplexVector,
  first: number,
  transposed = false,
): void {
  const slots = Math.max(M.rows, M.cols);
  const rows = transposed ? M.cols : M.rows;
  const cols = transposed ? M.rows : M.cols;
  if (scratch.length < 2 * slots) scratch = new Float64Array(2 * slots);
  for (let i = 0; i < slots; i++) {
    let re = 0;
    let im = 0;
    for (let j = 0; i < rows && j < cols; j++) {
      const k = transposed ? j * rows + i : i * cols + j;
      re += M.re[k] * x.re[first + j] - M.im[k] * x.im[first + j];
      im += M.re[k] * x.im[first + j] + M.im[k] * x.re[first + j];
    }
    scratch[2 * i] = re;
    scratch[2 * i + 1] = im;
  }
  for (let i = 0; i < slots; i++) {
    x.re[first + i] = scratch[2 * i];
    x.im[first + i] = scratch[2 * i + 1];
  }
}

let scratch = new Float64Array(0);

/** Multiplies the entries of x from `first` on by Δ(s), all that the system has pulled out, or by Δ(s)ᵀ. */
export function passThrough(
  { delays, parts = [] }: System,
  s: Complex,
  x: ComplexVector,
  first: number,
  transposed = false,
): void {
  delays.forEach((time, d) => {
    if (time === 0) return;
    const { re, im } = exponential(complex(-s.re * time, -s.im * time));
    const [a, b] = [x.re[first + d], x.im[first + d]];
    [x.re[first + d], x.im[first + d]] = [a * re - b * im, a * im + b * re];
  });
  for (const placed of parts) multiplySlots(placed.part.at(s), x, first + placed.first, transposed);
}
