// The BMI of a design, written around a known controller so that no unit matters: each demand has its own Lyapunov
// matrix and states in which that matrix starts as I, each inequality starts with a diagonal of −1, and x starts at 0.
import { add, identity, join, range, scale, tabulate, type Matrix } from '../../linalg/matrix';
import type { StateSpace } from '../../lti/system';
import { Builder } from '../../optim/sdp/builder';
import {
  innerProduct,
  minus,
  sum,
  symmetricBlocks,
  times,
  trace,
  transposed,
  valueAt,
  type Expression,
  type Operand,
} from '../../optim/sdp/expression';
import type { Problem } from '../../optim/sdp/problem';
import { unflattened, type Candidate } from './brief';
import type { Chart } from './chart';
import { levelAt, ratioAt, type Demand, type Kind } from './demands';
import { Gains, rescaled } from './gains';
import { adjoint, composed, diagonalOf, gram, inBasis, principalAxes } from './lyapunov';
import { excessEnergy, PROPERTIES, type Level } from './properties';

/** Minimise the worst ratio of some demands, with others held to their limits. Both are lists of indices. */
export interface Aim {
  readonly lowered: readonly number[];
  readonly held: ReadonlyMap<number, number>;
  /** A ratio that is low enough. */
  readonly floor?: number;
}

export interface Formulation {
  readonly problem: Problem;
  readonly gains: Gains;
}

/** How far above its figure, as a share of its size, a level starts. */
const SLACK = 0.1;
/** Stands in for strictness. */
const MARGIN = 1e-6;
/** In one round the eigenvalues of a Lyapunov matrix stay within about this factor of 1. */
const LYAPUNOV_REACH = 1e3;

/** The cost of a gain at its reach, where there is a floor. */
const THRIFT = 0.1;

/** One demand in its own states. */
interface Part {
  readonly kind: Kind;
  readonly system: StateSpace;
  readonly slopes: readonly StateSpace[];
  /** The level at which I solves its inequality, and the factors that give that a diagonal of −1. */
  readonly centre: number;
  readonly factors: readonly number[];
}

/** `reach` bounds each gain, in units that change the inequalities by about 1. */
export function formulate(
  demands: readonly Demand[],
  from: Candidate,
  chart: Chart,
  { lowered, held, floor }: Aim,
  reach: number,
): Formulation {
  const { figures, systems } = from;
  const above = (k: number, share: number) => figures[k].value + share * figures[k].size;
  const startOf = (k: number) => ratioAt(demands[k], above(k, SLACK));
  const worst = lowered.reduce((a, b) => (startOf(b) > startOf(a) ? b : a));
  const [start, unit] = [startOf(worst), figures[worst].size / demands[worst].slope];

  const slopes = chart.slopes.map((entries) => unflattened(entries, systems));
  const active = [...lowered, ...held.keys()];
  const nearOf = (k: number) => held.get(k) ?? levelAt(demands[k], start);
  const parts = active.map((k) =>
    partOf(
      demands[k].kind,
      systems[k],
      slopes.map((slope) => slope[k]),
      { near: Math.max(nearOf(k), above(k, SLACK / 5)), rate: figures[k].rate },
    ),
  );

  const model = new Builder();
  const effects = slopes.map((_, i) =>
    Float64Array.from(parts.flatMap((part) => [...effectOf(part, i).data])),
  );
  const gains = new Gains(model, chart, effects, reach);
  const change = model.scalar();
  const ratio = sum(start, times(unit, change));
  if (floor !== undefined) model.below((floor - start) / unit, change);
  active.forEach((k, i) => {
    const level = held.get(k) ?? sum(demands[k].offset, times(demands[k].slope, ratio));
    impose(model, gains, parts[i], { level, near: nearOf(k), rate: figures[k].rate });
  });
  // Of the many ways to reach a floor, one with little gain leaves the easiest problem for later rounds.
  const thrift = floor === undefined ? 0 : THRIFT / reach ** 2;
  const effort = times(thrift, innerProduct(gains.variables, gains.variables));
  return { problem: model.minimise(sum(change, effort)), gains };
}

const isZero = (M: Matrix) => M.data.every((entry) => entry === 0);

function partOf(
  kind: Kind,
  given: StateSpace,
  givenSlopes: readonly StateSpace[],
  { near: centre, rate }: Omit<Level, 'level'>,
): Part {
  if (kind === 'sum') return { kind, system: given, slopes: givenSlopes, centre, factors: [] };
  // The H2 norm of the adjoint is the same, and needs fewer variables if its B is constant or narrow.
  const extra = (side: 'B' | 'C', width: number) =>
    givenSlopes.every((slope) => isZero(slope[side])) ? 0 : width;
  const turn = kind === 'h2' && extra('C', given.D.rows) < extra('B', given.D.cols);
  const [system, ...slopes] = [given, ...givenSlopes].map((each) => (turn ? adjoint(each) : each));
  const { basis, inequality } = PROPERTIES[kind];
  const unturned = basis(system, centre);
  const own = composed(unturned, principalAxes(inBasis(system, unturned).A));
  const local = inBasis(system, own);
  const level = { level: centre, near: centre, rate };
  const start = valueAt(inequality(local, identity(local.A.rows), level), []);
  return {
    kind,
    system: local,
    slopes: slopes.map((slope) => inBasis(slope, own)),
    centre,
    factors: diagonalOf(start).map((entry) => 1 / Math.sqrt(Math.abs(entry) || 1)),
  };
}

/** About how the i-th coordinate of the chart changes the scaled inequality. */
function effectOf({ slopes, centre, factors }: Part, i: number): Matrix {
  const { A, B, C, D } = slopes[i];
  const factor = (k: number) => (k < A.rows ? factors[k] : 1 / Math.sqrt(Math.abs(centre) || 1));
  const { rows, cols, data } = join([
    [A, B],
    [C, D],
  ]);
  return tabulate(rows, cols, (r, c) => factor(r) * factor(c) * data[r * cols + c]);
}

function impose(model: Builder, gains: Gains, part: Part, level: Level): void {
  const { kind, system, slopes, centre, factors } = part;
  const varying = (name: keyof StateSpace) =>
    gains.affine(
      system[name],
      slopes.map((slope) => slope[name]),
    );
  const relative = times(1 / centre, level.level);
  if (kind === 'sum') {
    const start = scale(system.D, 1 / centre);
    boundSum(model, times(1 / centre, varying('D')), start, relative);
    return;
  }
  const n = system.A.rows;
  const X = sum(identity(n), model.symmetric(n));
  const symbolic = { A: varying('A'), B: varying('B'), C: varying('C'), D: varying('D') };
  model.below(rescaled(PROPERTIES[kind].inequality(symbolic, X, level), factors), -MARGIN);
  if (n > 0) {
    model.below(1 / LYAPUNOV_REACH, X);
    const mean = times(1 / n, trace(X));
    model.below(times(1 / LYAPUNOV_REACH, mean), 1);
    // An inequality on poles holds for every multiple of X, and nearly so for one that vanishes.
    if (kind !== 'hInfinity' && kind !== 'h2') model.below(0.9, mean);
  }
  if (kind !== 'h2') return;
  const start = scale(system.B, 1 / Math.sqrt(centre));
  if (slopes.every(({ B }) => isZero(B))) model.below(excessEnergy(start, X, relative), 0);
  else boundEnergy(model, times(1 / Math.sqrt(centre), symbolic.B), start, X, relative);
}

/** tr(BᵀXB) ≤ level for a B that varies, through Z ⪰ BᵀXB. */
function boundEnergy(model: Builder, B: Expression, start: Matrix, X: Operand, level: Operand) {
  const first = add(gram(start), identity(B.cols), SLACK / 4 / B.cols);
  const Z = sum(first, model.symmetric(B.cols));
  model.below(0, symmetricBlocks([[Z, times(transposed(B), X)], [X]]));
  model.below(trace(Z), level);
}

/** Σ|Kᵢⱼ| ≤ level, through −U ≤ K ≤ U. */
function boundSum(model: Builder, K: Expression, start: Matrix, level: Operand): void {
  const count = start.data.length;
  const first = { ...start, data: start.data.map((gain) => Math.abs(gain) + SLACK / 2 / count) };
  const U = sum(first, model.matrix(K.rows, K.cols));
  model.entriesBelow(K, U);
  model.entriesBelow(times(-1, K), U);
  const entries = range(count).map((k) => ({ rows: 1, cols: 1, entries: [U.entries[k]] }));
  model.below(minus(sum(...entries), level), 0);
}
