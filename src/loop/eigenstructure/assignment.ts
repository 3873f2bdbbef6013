// Partial eigenstructure assignment by output feedback, with derivatives: Dao, Noll and Apkarian,
// "Robust eigenstructure clustering by non-smooth optimisation", 2015. A complex vector is held as
// its real part above its imaginary part.
import { NumericalError } from '../../linalg/errors';
import {
  add,
  blockDiagonal,
  diagonal,
  identity,
  join,
  normFrobenius,
  normInfinity,
  product,
  range,
  scale,
  select,
  slice,
  tabulate,
  transpose as flip,
  zeros,
  type Matrix,
} from '../../linalg/matrix';
import { svd } from '../../linalg/svd';
import { constant, type Dual } from '../../lti/dual';
import { counted, InputError, within } from '../../lti/inputError';
import type { StateSpace } from '../../lti/system';
import { column, fixed, linear, multiply, solve, transpose, type DualMatrix } from './dualMatrix';
import type { DirectedMode, Entry } from './modes';

type DualMode = DirectedMode<Dual>;

/** That one row of an eigenvector should have this value. */
interface Wish {
  readonly row: number;
  readonly value: Dual;
  readonly zero: boolean;
}

const dual = (x: Dual | number): Dual => (typeof x === 'number' ? constant(x) : x);

export interface Assignment {
  /** K, for u = K y. */
  readonly gain: DualMatrix;
  /** [V; W]: the states and controls of each mode, in one column, or two for a pair. */
  readonly vectors: Matrix;
}

/** K = W (C V + D W)⁻¹, or the smallest such gain when there are fewer poles than measurements. */
export function assign(plant: StateSpace, modes: readonly DualMode[]): Assignment {
  const [n, m] = [plant.B.rows, plant.B.cols];
  const columns = modes.map((mode, k) =>
    within(`mode ${k + 1}`, { field: 'modes' }, () => eigenvector(plant, mode)),
  );
  const vectors = linear((...parts) => join([[zeros(n + m, 0), ...parts]]), ...columns);
  const Wt = linear((Z) => flip(slice(Z, n, 0, m, Z.cols)), vectors);
  const Y = multiply(fixed(join([[plant.C, plant.D]])), vectors);
  if (!hasIndependentColumns(Y.value)) {
    throw new InputError(
      'the measurements cannot tell these modes apart, so no gain assigns them all. Move a pole, free an entry, or remove a mode.',
      { field: 'modes' },
    );
  }
  const Yt = transpose(Y);
  const Kt =
    Y.value.rows === Y.value.cols ? solve(Yt, Wt) : multiply(Y, solve(multiply(Yt, Y), Wt));
  return { gain: transpose(Kt), vectors: vectors.value };
}

/** The diagonal matrix that gives each row of M the length 1. */
const rowScale = (M: Matrix): Matrix =>
  diagonal(range(M.rows).map((i) => 1 / (normFrobenius(slice(M, i, 0, 1, M.cols)) || 1)));

/** Whether they are, to working accuracy and in any units. A tall matrix is squared when it is inverted. */
function hasIndependentColumns(Y: Matrix): boolean {
  const withUnitRows = (M: Matrix) => product(rowScale(M), M);
  const columns = withUnitRows(flip(Y));
  // A row that is zero but for rounding must not be scaled up.
  const cleaned = { ...columns, data: columns.data.map((x) => (Math.abs(x) < 1e-14 ? 0 : x)) };
  return svd(withUnitRows(flip(cleaned))).sigma.every(
    (value) => value > (Y.rows === Y.cols ? 1e-12 : 1e-7),
  );
}

function eigenvector(plant: StateSpace, mode: DualMode): DualMatrix {
  const size = plant.B.rows + plant.B.cols;
  const [re, im] = mode.pole.map(dual);
  const parts = im.value === 0 ? [mode.real] : [mode.real, mode.imaginary];
  const wishes = parts.flatMap((entries = [], part) =>
    entries.flatMap((entry, i) => wishFor(entry, part * size + i)),
  );
  const basis = achievable(plant, re, im, parts.length);
  const vector = multiply(basis, chooseControls(basis, wishes, column(mode.direction.map(dual))));
  return linear(({ data }) => flip({ rows: parts.length, cols: size, data }), vector);
}

function wishFor(entry: Entry<Dual>, row: number): Wish[] {
  if (entry === null) return [];
  return [
    { row, value: typeof entry === 'number' ? constant(entry) : entry.value, zero: entry === 0 },
  ];
}

/** [(λ I − A)⁻¹ B; I]: the states and controls of a mode with the pole λ, given its controls. */
function achievable({ A, B }: StateSpace, re: Dual, im: Dual, parts: number): DualMatrix {
  const [n, m] = [B.rows, B.cols];
  const repeated = (M: Matrix) => fixed(blockDiagonal(range(parts).map(() => M)));
  const pencil = linear(
    (rates, { data: [x, y] }) =>
      add(
        tabulate(parts * n, parts * n, (i, j) =>
          i === j ? x : i === j + n ? y : j === i + n ? -y : 0,
        ),
        rates,
        -1,
      ),
    repeated(A),
    column([re, im]),
  );
  const states = solveBeside(
    pencil,
    repeated(B),
    1e-9 * (Math.abs(re.value) + im.value || normInfinity(A) || 1),
  );
  return linear(
    (V, W) =>
      join(
        range(parts).flatMap((k) => [
          [slice(V, k * n, 0, n, V.cols)],
          [slice(W, k * m, 0, m, W.cols)],
        ]),
      ),
    states,
    fixed(identity(parts * m)),
  );
}

/** Solves with the pencil; at a pole that the plant already has, with the pencil a little `aside`. */
function solveBeside(pencil: DualMatrix, B: DualMatrix, aside: number): DualMatrix {
  try {
    return solve(pencil, B);
  } catch (error) {
    if (!(error instanceof NumericalError)) throw error;
    return solve({ ...pencil, value: add(pencil.value, identity(pencil.value.rows), -aside) }, B);
  }
}

/**
 * The controls w of a mode. No more wishes than controls (the under-specified case) are met exactly, by
 * the w nearest to `direction`. More (the over-specified case) are met in least squares, except that
 * zeros stay exact for as long as they leave a control to spare.
 */
function chooseControls(
  basis: DualMatrix,
  wishes: readonly Wish[],
  direction: DualMatrix,
): DualMatrix {
  const freedom = basis.value.cols;
  const zeroWishes = wishes.filter((wish) => wish.zero);
  if (zeroWishes.length === wishes.length && wishes.length >= freedom) {
    throw new InputError(
      `the controls can hold ${counted(freedom - 1, 'zero')} in its eigenvector, not ${wishes.length}. Free some, or set another entry to 1 to have them met as nearly as possible.`,
    );
  }
  const equations = (list: readonly Wish[]): Equations => [
    linear(
      (M) =>
        select(
          M,
          list.map((wish) => wish.row),
          range(freedom),
        ),
      basis,
    ),
    column(list.map((wish) => wish.value)),
  ];
  if (wishes.length <= freedom)
    return leastSquares([fixed(identity(freedom)), direction], equations(wishes));
  const exact = zeroWishes.length < freedom ? zeroWishes : [];
  return leastSquares(equations(wishes.filter((wish) => !exact.includes(wish))), equations(exact));
}

/** F w = r. */
type Equations = readonly [F: DualMatrix, r: DualMatrix];

/** Keeps the optimality conditions regular when one wish follows from the others. */
const DAMPING = 1e-18;

/** Minimises ‖G w − g‖ subject to E w = e. */
function leastSquares(soft: Equations, hard: Equations): DualMatrix {
  const { rows: count, cols: freedom } = hard[0].value;
  const [E, e] = hard.map((M) => multiply(fixed(rowScale(hard[0].value)), M));
  const [G, g] = soft.map((M) =>
    linear((part) => scale(part, 1 / (normFrobenius(soft[0].value) || 1)), M),
  );
  const conditions = linear(
    (normal, rows, damping) =>
      join([
        [normal, flip(rows)],
        [rows, damping],
      ]),
    multiply(transpose(G), G),
    E,
    fixed(scale(identity(count), -DAMPING)),
  );
  const target = linear((top, bottom) => join([[top], [bottom]]), multiply(transpose(G), g), e);
  try {
    const w = linear((x) => slice(x, 0, 0, freedom, 1), solve(conditions, target));
    const miss = normFrobenius(add(product(E.value, w.value), e.value, -1));
    const size = normFrobenius(w.value);
    if (
      miss < 1e-9 * size &&
      (normFrobenius(e.value) === 0 || miss < 1e-6 * normFrobenius(e.value))
    )
      return w;
  } catch (error) {
    if (!(error instanceof NumericalError)) throw error;
  }
  throw new InputError(
    'the controls cannot set these entries of its eigenvector independently. Free one of them.',
  );
}
