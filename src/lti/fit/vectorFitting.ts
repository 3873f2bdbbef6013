// Vector fitting (Gustavsen and Semlyen, 1999), relaxed (Gustavsen, 2006), with one QR factorisation
// for each entry (Deschrijver and others, 2008).
import { complex, modulus, type Complex } from '../../linalg/complex';
import { eigenvalues } from '../../linalg/eigenvalues';
import { add, isFiniteMatrix, join, range, tabulate, zeros } from '../../linalg/matrix';
import type { Matrix } from '../../linalg/matrix';
import { leastSquares, triangularise } from '../../linalg/qr';
import { complexSvd } from '../../linalg/svd';
import { basisOf, combine, curveOf, inner, stateMatrix, statesOf } from './modal';
import { termsOf, timesCurve, weightedBasis } from './modal';
import type { ModalModel, Mode, Target } from './modal';

const ITERATIONS = 8;
/** How far outside the measured range a pole may lie, as a factor, and its least damping. */
const REACH = 1e3;
const LEAST_DAMPING = 1e-7;

/** A mode and its rows of B. */
export interface DrivenMode {
  readonly mode: Mode;
  readonly B: Matrix;
}

/** The nearest pole that is off the axis and within reach of the data. */
export function withinReach(pole: Complex, frequencies: readonly number[]): Complex {
  const size = modulus(pole);
  const shrink = Math.min(1, (REACH * frequencies[frequencies.length - 1]) / size);
  const least = Math.max(LEAST_DAMPING * size, frequencies[0] / REACH ** 2);
  const decay = Math.max(Math.abs(pole.re), least) * (pole.re > 0 ? 1 : -1);
  return complex(shrink * decay, shrink * pole.im);
}

const mirrored = ({ pole, size }: Mode): Mode => ({
  pole: complex(-Math.abs(pole.re), pole.im),
  size,
});

/** Lightly damped pairs spread over the samples, and a real pole if `count` is odd. */
function startingModes(count: number, frequencies: readonly number[]): Mode[] {
  const at = (share: number) => frequencies[Math.floor(share * frequencies.length)];
  const pairs = range(count >> 1).map((k) => at((k + 0.5) / (count >> 1)));
  return [
    ...pairs.map((w) => ({ pole: complex(-0.02 * w, w), size: 2 })),
    ...(count % 2 === 1 ? [{ pole: complex(-at(0.5)), size: 1 }] : []),
  ];
}

const numeratorBasis = (modes: readonly Mode[], target: Target) => [
  ...weightedBasis(modes, target),
  ...(target.direct ? [target.weight] : []),
];

/** Finds σ with these poles such that σ·G has them too, and returns its zeros: better poles for G. */
function relocate(modes: readonly Mode[], fixed: readonly Mode[], target: Target): Mode[] {
  const { frequencies, entries } = target;
  const [n, count] = [statesOf(modes), frequencies.length];
  const one = curveOf(frequencies, () => complex(1));
  const sigma = [...modes.flatMap((mode) => basisOf(mode, frequencies)), one];
  const numerator = numeratorBasis([...modes, ...fixed], target).map((curve) => curve.slice());
  const products = entries.map((entry) => sigma.map((curve) => timesCurve(curve, entry)));
  triangularise([...numerator, ...products.flat()], numerator.length);
  const columns = sigma.map(() => new Float64Array(entries.length * (n + 1) + 1));
  products.forEach((product, e) => {
    const rest = product.map((column) => column.subarray(numerator.length));
    triangularise(rest);
    rest.forEach((column, k) => columns[k].set(column.subarray(0, n + 1), e * (n + 1)));
  });
  // The last equation keeps σ from vanishing: its real part has the mean 1.
  const last = columns[0].length - 1;
  const weight = Math.sqrt(entries.reduce((sum, entry) => sum + inner(entry, entry), 0));
  sigma.forEach((curve, k) => (columns[k][last] = (weight * inner(curve, one)) / count));
  const [x] = leastSquares(columns, [new Float64Array(last + 1).fill(weight, last)]);

  // σ = d + c (sI − A)⁻¹ b, where b drives each mode's last state; its zeros are those of A − bc/d.
  const d = Math.abs(x[n]) > 1e-10 ? x[n] : 1e-10;
  const b = modes.flatMap(({ size }) => (size === 1 ? [1] : [0, 1]));
  const c = b.map((drive, k) => x[drive === 0 ? k + 1 : b[k - 1] === 0 ? k - 1 : k]);
  const closed = add(
    stateMatrix(modes),
    tabulate(n, n, (i, j) => (-b[i] * c[j]) / d),
  );
  if (!isFiniteMatrix(closed)) return [...modes];
  return eigenvalues(closed)
    .filter(({ im }) => im >= 0)
    .map((pole) => ({ pole: withinReach(pole, frequencies), size: pole.im > 0 ? 2 : 1 }));
}

/** Splits each residue into parts of rank one, which cost one mode each. The largest come first. */
function rankOneParts(modes: readonly Mode[], fixed: readonly Mode[], target: Target) {
  const { outputs: rows, inputs: cols } = target;
  const basis = numeratorBasis([...modes, ...fixed], target);
  const residues = leastSquares(basis, target.entries);
  let next = 0;
  return modes
    .flatMap((mode) => {
      const first = next;
      next += mode.size;
      const part = (k: number) =>
        Float64Array.from(residues, (x) => (k < mode.size ? x[first + k] : 0));
      const { sigma, V } = complexSvd({ rows, cols, re: part(0), im: part(1) });
      const length = Math.sqrt(inner(basis[first], basis[first]));
      return Array.from(sigma, (value, k) => ({
        mode,
        effect: value * length,
        B: tabulate(mode.size, cols, (i, j) => (i ? -V.im[j * V.cols + k] : V.re[j * V.cols + k])),
      }));
    })
    .sort((a, b) => b.effect - a.effect);
}

/** Modes with `states` states in all, of which at most `unstable` are so. `fixed` modes are there too. */
export function findModes(
  target: Target,
  states: number,
  unstable: number,
  fixed: readonly Mode[] = [],
): DrivenMode[] {
  if (states === 0) return [];
  let modes = startingModes(states, target.frequencies);
  for (let iteration = 0; iteration < ITERATIONS; iteration++) {
    modes = relocate(modes, fixed, target);
    if (unstable === 0) modes = modes.map(mirrored);
  }
  let [room, unstableRoom] = [states, unstable];
  return rankOneParts(modes, fixed, target).flatMap(({ mode, B }) => {
    if (mode.size > room) return [];
    const stays = mode.pole.re > 0 && mode.size <= unstableRoom;
    room -= mode.size;
    if (stays) unstableRoom -= mode.size;
    return [{ mode: stays ? mode : mirrored(mode), B }];
  });
}

/** The model with these modes whose C and D fit best. The target has the dead time taken out. */
export function withBestOutputs(
  driven: readonly DrivenMode[],
  target: Target,
  delay: number,
): ModalModel {
  const { outputs, inputs, entries, weight } = target;
  const modes = driven.map(({ mode }) => mode);
  const n = statesOf(modes);
  const B = join([[zeros(0, inputs)], ...driven.map((part) => [part.B])]);
  const [basis, terms] = [weightedBasis(modes, target), termsOf({ modes, B, C: zeros(0, n) })];
  const overInputs = (curve: (input: number) => Float64Array | undefined) => {
    const all = new Float64Array(inputs * weight.length);
    range(inputs).forEach((j) => all.set(curve(j) ?? [], j * weight.length));
    return all;
  };
  const state = (k: number, j: number) =>
    combine(
      basis,
      terms.map(({ first, right }) => (k >= first && right.data[(k - first) * inputs + j]) || 0),
    );
  const columns = [
    ...range(n).map((k) => overInputs((j) => state(k, j))),
    ...range(target.direct ? inputs : 0).map((k) =>
      overInputs((j) => (j === k ? weight : undefined)),
    ),
  ];
  const x = leastSquares(
    columns,
    range(outputs).map((i) => overInputs((j) => entries[i * inputs + j])),
  );
  const C = tabulate(outputs, n, (i, k) => x[i][k]);
  return { modes, B, C, D: tabulate(outputs, inputs, (i, j) => x[i][n + j] ?? 0), delay };
}
