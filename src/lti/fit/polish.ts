// Levenberg–Marquardt steps on all of a modal model's numbers. Vector fitting does not end at a minimum
// when the data is noisy, and knows neither the rank of a residue nor a dead time.
import { cholesky, solveLower, solveLowerTransposed } from '../../linalg/cholesky';
import { complex } from '../../linalg/complex';
import { isFiniteMatrix, tabulate, zeros, type Matrix } from '../../linalg/matrix';
import { advanced, basisOf, combine, costOf, curveOf, inner, isChain } from './modal';
import { residualsOf, termsOf, timesCurve, weightedBasis } from './modal';
import type { Curve, ModalModel, Target } from './modal';
import { withinReach } from './vectorFitting';

/** The unknowns in order: for each state a logarithm of its pole's real or imaginary part, then these. */
function offsetsOf({ B, C, D }: ModalModel) {
  const b = B.rows;
  const c = b + B.data.length;
  const d = c + C.data.length;
  return { b, c, d, delay: d + D.data.length, count: d + D.data.length + 1 };
}

/** The weighted functions of (sI − A)⁻², one for each state. */
const squaredBasis = ({ modes }: ModalModel, { frequencies, weight }: Target) =>
  modes.flatMap((mode) => {
    const [a, b] = basisOf(mode, frequencies);
    const square =
      mode.size === 2
        ? [combine([timesCurve(a, a), timesCurve(b, b)], [1, -1]), combine([timesCurve(a, b)], [2])]
        : Array<Curve>(mode.size).fill(timesCurve(a, a));
    return square.map((curve) => timesCurve(curve, weight));
  });

/** An unknown moves an entry by the multiple `factor` of one of the curves. */
type Effect = readonly [unknown: number, curve: number, factor: number];

function effectsOn(model: ModalModel, terms: ReturnType<typeof termsOf>, entry: number): Effect[] {
  const [n, inputs, at] = [model.B.rows, model.B.cols, offsetsOf(model)];
  const [i, j] = [Math.floor(entry / inputs), entry % inputs];
  const effects: Effect[] = [];
  terms.forEach(({ first, left, right }, k) => {
    for (let r = 0; r < right.rows; r++) {
      effects.push([at.b + (first + r) * inputs + j, k, left.data[i * left.cols + r]]);
      effects.push([at.c + i * n + first + r, k, right.data[r * inputs + j]]);
    }
  });
  let k = 0;
  for (const mode of model.modes) {
    const [a, b] = terms.slice(k, k + 2).map(({ residue }) => residue.data[entry]);
    const { re, im } = mode.pole;
    if (!isChain(mode)) effects.push([k, n + k, re * a]);
    if (im !== 0) effects.push([k, n + k + 1, re * b], [k + 1, n + k, im * b]);
    if (im !== 0) effects.push([k + 1, n + k + 1, -im * a]);
    k += mode.size;
  }
  return effects;
}

/** JᵀJ and Jᵀr. All entries' derivatives combine the same few curves, whose products are formed once. */
function normalEquations(model: ModalModel, target: Target, residuals: Curve[], delayed: boolean) {
  const [n, at, terms] = [model.B.rows, offsetsOf(model), termsOf(model)];
  const lag = curveOf(target.frequencies, (w) => complex(0, -w));
  const curves = [
    ...weightedBasis(model.modes, target),
    ...squaredBasis(model, target),
    target.weight,
    timesCurve(lag, advanced(target, model.delay).entries[0]),
  ];
  const products = curves.map((a, k) => curves.slice(0, k + 1).map((b) => inner(a, b)));
  const [H, g] = [zeros(at.count, at.count), new Float64Array(at.count)];
  residuals.forEach((residual, entry) => {
    const effects = effectsOn(model, terms, entry);
    if (target.direct) effects.push([at.d + entry, 2 * n, 1]);
    if (delayed) effects.push([at.delay, 2 * n + 1, 1]);
    const along = curves.map((curve) => inner(curve, residual));
    for (const [row, a, factor] of effects) {
      g[row] += factor * along[a];
      for (const other of effects) {
        const product = a > other[1] ? products[a][other[1]] : products[other[1]][a];
        H.data[row * at.count + other[0]] += factor * other[2] * product;
      }
    }
  });
  return { H, g };
}

function dampedStep(H: Matrix, g: Float64Array, damping: number): Float64Array | null {
  const n = g.length;
  const sizes = g.map((_, k) => Math.sqrt(H.data[k * n + k]) || 1);
  const scaled = tabulate(n, n, (i, j) =>
    i === j ? 1 + damping : H.data[i * n + j] / sizes[i] / sizes[j],
  );
  const L = isFiniteMatrix(scaled) ? cholesky(scaled) : null;
  const unit = (vector: Float64Array) => vector.map((value, k) => value / sizes[k]);
  return L && unit(solveLowerTransposed(L, solveLower(L, unit(g))));
}

/** Poles move by factors, so none crosses the imaginary axis. */
function moved(model: ModalModel, step: Float64Array, { frequencies }: Target): ModalModel {
  const at = offsetsOf(model);
  const factor = (k: number) => Math.exp(Math.max(-2, Math.min(step[k], 2)));
  const shifted = (M: Matrix, from: number) => ({
    ...M,
    data: M.data.map((value, k) => value + step[from + k]),
  });
  let next = 0;
  const modes = model.modes.map((mode) => {
    const [k, { re, im }] = [next, mode.pole];
    next += mode.size;
    if (isChain(mode)) return mode;
    return { ...mode, pole: withinReach(complex(re * factor(k), im * factor(k + 1)), frequencies) };
  });
  return {
    modes,
    B: shifted(model.B, at.b),
    C: shifted(model.C, at.c),
    D: shifted(model.D, at.d),
    delay: Math.max(0, model.delay + step[at.delay]),
  };
}

export interface Scored {
  readonly model: ModalModel;
  /** The sum of the squared weighted errors. */
  readonly cost: number;
}

/** At most `steps` steps. A dead time above 0 moves too; only a single entry may have one. */
export function polish(start: ModalModel, target: Target, steps: number): Scored {
  let [model, residuals] = [start, residualsOf(start, target)];
  let cost = costOf(residuals);
  for (let [count, damping] = [0, 1e-5]; count < steps; count++) {
    const { H, g } = normalEquations(model, target, residuals, model.delay > 0);
    const before = cost;
    for (; cost === before && damping < 1e3; damping *= 10) {
      const step = dampedStep(H, g, damping);
      if (!step) continue;
      const trial = moved(model, step, target);
      const found = residualsOf(trial, target);
      if (costOf(found) < cost) [model, residuals, cost] = [trial, found, costOf(found)];
    }
    if (!(before - cost > 3e-4 * before)) break;
    damping = Math.max(damping / 100, 1e-12);
  }
  return { model, cost };
}
