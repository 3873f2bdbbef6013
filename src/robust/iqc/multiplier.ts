// The multiplier Π = [D, −jG; jG, −D] of Prot, Apkarian and Noll, "A nonsmooth IQC method for robust
// synthesis", where D = TᴴT and G are Hermitian and commute with Δ. With N = T M T⁻¹, and G in the same
// coordinates, their frequency-domain inequality says that
//
//     H = NᴴN + j(G N − Nᴴ G)
//
// has all its eigenvalues below 1. M includes the goal's ports, on which T is I and G is 0.
import {
  complex,
  complexZeros,
  times,
  type Complex,
  type ComplexMatrix,
} from '../../linalg/complex';
import {
  addPart,
  addToDiagonal,
  adjoint,
  complexClone,
  complexProduct,
  complexSolve,
} from '../../linalg/complexMatrices';
import { range } from '../../linalg/matrix';
import type { UncertainBlock } from '../lft/structure';

/** Rows and columns of M that one positive number scales. */
interface Group {
  readonly rows: readonly number[];
  readonly cols: readonly number[];
}

/** The real or the imaginary part of an entry below the diagonal, or for G also on it. */
interface Entry {
  readonly i: number;
  readonly j: number;
  readonly part: Complex;
}

/** The free numbers of a multiplier, in this order. */
export interface Structure {
  readonly rows: number;
  readonly cols: number;
  /** The logarithms of T's diagonal. */
  readonly groups: readonly Group[];
  readonly shears: readonly Entry[];
  readonly skews: readonly Entry[];
}

const [ONE, J] = [complex(1), complex(0, 1)];

/** For M of this size, whose first ports are those of the blocks. Real blocks must come first. */
export function structureOf(
  blocks: readonly UncertainBlock[],
  rows: number,
  cols: number,
): Structure {
  const [groups, shears, diagonal]: [Group[], Entry[], Entry[]] = [[], [], []];
  let [row, col] = [0, 0];
  for (const block of blocks) {
    if (block.kind !== 'real')
      groups.push({ rows: range(block.cols, row), cols: range(block.rows, col) });
    for (const i of block.kind === 'real' ? range(block.rows, row) : []) {
      groups.push({ rows: [i], cols: [i] });
      diagonal.push({ i, j: i, part: ONE });
      for (let j = row; j < i; j++) shears.push({ i, j, part: ONE }, { i, j, part: J });
    }
    [row, col] = [row + block.cols, col + block.rows];
  }
  return { rows, cols, groups, shears, skews: [...diagonal, ...shears] };
}

export const countOf = ({ groups, shears, skews }: Structure): number =>
  groups.length + shears.length + skews.length;

const unit = (n: number) => addToDiagonal(complexZeros(n, n), 1);
const inverse = (A: ComplexMatrix) => complexSolve(A, unit(A.rows));

function addAt(A: ComplexMatrix, i: number, j: number, { re, im }: Complex, factor: number): void {
  A.re[i * A.cols + j] += factor * re;
  A.im[i * A.cols + j] += factor * im;
}

/** Re(c · conj(a[i]) · b[j]). */
const paired = (c: Complex, a: ComplexMatrix, i: number, b: ComplexMatrix, j: number) =>
  c.re * (a.re[i] * b.re[j] + a.im[i] * b.im[j]) - c.im * (a.re[i] * b.im[j] - a.im[i] * b.re[j]);

/** How a multiplier was reached from another: T = L · T₀ on M's outputs and inputs, and G's units. */
interface Move {
  readonly outputs: ComplexMatrix;
  readonly inputs: ComplexMatrix;
  readonly units: readonly number[];
}

/** The slopes of an eigenvalue λ of H. By M, dλ = Re(leftᴴ · dM · right). */
export interface Slopes {
  readonly left: ComplexMatrix;
  readonly right: ComplexMatrix;
  /** By the offsets that `moved` took. */
  readonly own: readonly number[];
}

export class Multiplier {
  /** T⁻ᴴ on M's inputs. */
  private readonly undone: ComplexMatrix;

  /** `outputs` and `inputs` are T on either side of M, and `skew` is jG. */
  constructor(
    readonly structure: Structure,
    private readonly outputs = unit(structure.rows),
    private readonly inputs = unit(structure.cols),
    private readonly skew = complexZeros(structure.cols, structure.rows),
    private readonly move?: Move,
  ) {
    this.undone = adjoint(inverse(inputs));
  }

  /** The multiplier at these offsets from this one. Missing ones are 0, and 1 is a large offset. */
  moved(offsets: ArrayLike<number>): Multiplier {
    const { structure } = this;
    const [outputs, inputs, skew] = [
      unit(structure.rows),
      unit(structure.cols),
      complexClone(this.skew),
    ];
    let k = 0;
    const next = () => offsets[k++] ?? 0;
    for (const { rows, cols } of structure.groups) {
      const factor = Math.exp(next());
      for (const i of rows) outputs.re[i * outputs.cols + i] = factor;
      for (const j of cols) inputs.re[j * inputs.cols + j] = factor;
    }
    for (const { i, j, part } of structure.shears) {
      const offset = next();
      for (const L of [outputs, inputs]) addAt(L, i, j, part, offset);
    }
    const size = (i: number) => Math.hypot(1, this.skew.im[i * skew.cols + i]);
    const units = structure.skews.map(({ i, j }) => Math.sqrt(size(i) * size(j)));
    structure.skews.forEach(({ i, j, part }, s) => {
      const offset = units[s] * next();
      addAt(skew, i, j, times(J, part), offset);
      if (i !== j) addAt(skew, j, i, times(J, complex(part.re, -part.im)), offset);
    });
    const move = { outputs, inputs, units };
    return new Multiplier(
      structure,
      complexProduct(outputs, this.outputs),
      complexProduct(inputs, this.inputs),
      skew,
      move,
    );
  }

  /** Nᴴ. */
  private scaledAdjoint(M: ComplexMatrix): ComplexMatrix {
    return complexProduct(this.undone, adjoint(complexProduct(this.outputs, M)));
  }

  /** H. */
  form(M: ComplexMatrix): ComplexMatrix {
    const NH = this.scaledAdjoint(M);
    const N = adjoint(NH);
    const H = complexProduct(this.skew, N);
    addPart(H, 0, 0, adjoint(H));
    return complexProduct(NH, N, H);
  }

  /** For a unit eigenvector v of H, as a column. */
  slopes(M: ComplexMatrix, v: ComplexMatrix): Slopes {
    const { structure, move } = this;
    const NH = this.scaledAdjoint(M);
    const z = complexProduct(adjoint(NH), v);
    // dλ = 2 Re(uᴴ dN v) + 2 Re(vᴴ j dG z).
    const u = complexProduct(adjoint(this.skew), v, complexClone(z));
    const left = complexProduct(adjoint(this.outputs), u, undefined, 2);
    const right = complexProduct(adjoint(this.undone), v);
    if (!move) return { left, right, own: [] };
    // dN = dL L⁻¹ N − N dL L⁻¹.
    const q = complexProduct(NH, u);
    const [a, b] = [
      complexProduct(inverse(move.outputs), z),
      complexProduct(inverse(move.inputs), v),
    ];
    const along = (
      L: ComplexMatrix,
      ports: readonly number[],
      x: ComplexMatrix,
      y: ComplexMatrix,
    ) => ports.reduce((sum, i) => sum + L.re[i * L.cols + i] * paired(ONE, x, i, y, i), 0);
    const own = [
      ...structure.groups.map(
        ({ rows, cols }) => along(move.outputs, rows, u, a) - along(move.inputs, cols, q, b),
      ),
      ...structure.shears.map(
        ({ i, j, part }) => paired(part, u, i, a, j) - paired(part, q, i, b, j),
      ),
      ...structure.skews.map(({ i, j, part }, s) => {
        const mirror = i === j ? 0 : paired(times(J, complex(part.re, -part.im)), v, j, z, i);
        return move.units[s] * (paired(times(J, part), v, i, z, j) + mirror);
      }),
    ];
    return { left, right, own: own.map((slope) => 2 * slope) };
  }
}

const SWEEPS = 12;

/** G = 0, and the diagonal T that balances these samples of M (Osborne), whatever the signals' units. */
export function balancing(structure: Structure, samples: readonly ComplexMatrix[]): Multiplier {
  const { rows, cols, groups } = structure;
  const squares = range(rows * cols).map((k) =>
    samples.reduce((most, M) => Math.max(most, M.re[k] ** 2 + M.im[k] ** 2), 0),
  );
  const logs = groups.map(() => 0);
  for (let step = 0; step < SWEEPS * groups.length; step++) {
    const own = groups[step % groups.length];
    const crossing = range(rows * cols).map(
      (k) => Number(own.rows.includes(Math.floor(k / cols))) - Number(own.cols.includes(k % cols)),
    );
    const [out, into] = [1, -1].map((side) =>
      squares.reduce((sum, square, k) => (crossing[k] === side ? sum + square : sum), 0),
    );
    // A block that lies in no loop is scaled until its one side is small.
    const ratio =
      out > 0 && into > 0
        ? Math.sqrt(into / out)
        : out > 0
          ? 1e-4 / out
          : into > 0
            ? 1e4 * into
            : 1;
    crossing.forEach((side, k) => (squares[k] *= ratio ** side));
    logs[step % groups.length] += Math.log(ratio) / 2;
  }
  return new Multiplier(structure).moved(logs);
}
