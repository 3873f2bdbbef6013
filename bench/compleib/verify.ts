// Recomputes a result from the plant and the controller's matrices alone. It shares only the
// eigenvalue and Lyapunov kernels with the optimiser: no compiled loop, grid or peak search.
import { Matrix, SingularValueDecomposition, solve } from 'ml-matrix';
import type { Design } from '../../src/design/design';
import { balance } from '../../src/linalg/balance';
import { eigenvalues } from '../../src/linalg/eigenvalues';
import { solveLyapunov } from '../../src/linalg/lyapunov';
import { fromRows, toRows } from '../../src/linalg/matrix';
import type { Plant, Row } from './problems';

type Closed = Record<'A' | 'B' | 'C' | 'D', Matrix>;

const matrix = (value: unknown) =>
  new Matrix(Array.isArray(value) ? (value as number[][]) : [[Number(value)]]);
const flat = (M: Matrix) => fromRows(M.to2DArray());
const times = (...factors: Matrix[]) => factors.reduce((a, b) => a.mmul(b));

function joined(table: Matrix[][]): Matrix {
  return new Matrix(
    table.flatMap((row) => row[0].to2DArray().map((_, i) => row.flatMap((part) => part.getRow(i)))),
  );
}

function closedLoop(plant: Plant, { blocks: [, K] }: Design): Closed {
  const [A, B1, B2, C1, C2, D11, D12, D21] = (
    ['A', 'B1', 'B2', 'C1', 'C2', 'D11', 'D12', 'D21'] as const
  ).map((name) => matrix(plant[name]));
  const DK = matrix(K.k ?? K.D);
  let loop = {
    A: A.add(times(B2, DK, C2)),
    B: B1.add(times(B2, DK, D21)),
    C: C1.add(times(D12, DK, C2)),
    D: D11.add(times(D12, DK, D21)),
  };
  if (K.type === 'ss') {
    const [AK, BK, CK] = [K.A, K.B, K.C].map(matrix);
    loop = {
      A: joined([
        [loop.A, B2.mmul(CK)],
        [BK.mmul(C2), AK],
      ]),
      B: joined([[loop.B], [BK.mmul(D21)]]),
      C: joined([[loop.C, D12.mmul(CK)]]),
      D: loop.D,
    };
  }
  const { balanced, scale } = balance(flat(loop.A));
  return {
    ...loop,
    A: matrix(toRows(balanced)),
    B: loop.B.divColumnVector([...scale]),
    C: loop.C.mulRowVector([...scale]),
  };
}

/** σ̄(T(jω)), through the real form [Re, −Im; Im, Re] of each complex matrix. */
function gainAt({ A, B, C, D }: Closed, frequency: number): number {
  const twice = (M: Matrix) => Matrix.eye(2).kroneckerProduct(M);
  const rotation = matrix([
    [0, -frequency],
    [frequency, 0],
  ]);
  const resolvent = rotation.kroneckerProduct(Matrix.eye(A.rows)).sub(twice(A));
  const T = twice(C)
    .mmul(solve(resolvent, twice(B)))
    .add(twice(D));
  return new SingularValueDecomposition(T, { autoTranspose: true }).norm2;
}

/** The level-set iteration of Boyd, Balakrishnan, Bruinsma and Steinbuch. */
function hInfinityNorm(loop: Closed): number {
  const { A, B, C, D } = loop;
  const sizes = eigenvalues(flat(A)).map(({ re, im }) => Math.hypot(re, im));
  let trials = [
    0,
    1e9 * Math.max(...sizes),
    ...sizes.filter((_, k) => k % Math.ceil(sizes.length / 12) === 0),
  ];
  for (let best = 0; ;) {
    const highest = Math.max(0, ...trials.map((frequency) => gainAt(loop, frequency)));
    if (highest <= best * (1 + 1e-8)) return Math.max(best, highest);
    best = highest;
    const level = best * (1 + 1e-7);
    const R = Matrix.eye(D.columns)
      .mul(level ** 2)
      .sub(D.transpose().mmul(D));
    const feedback = solve(R, D.transpose().mmul(C));
    const F = Matrix.add(A, B.mmul(feedback));
    const hamiltonian = joined([
      [F, B.mmul(solve(R, B.transpose()))],
      [
        C.transpose()
          .mmul(Matrix.add(C, D.mmul(feedback)))
          .neg(),
        F.transpose().neg(),
      ],
    ]);
    const crossings = eigenvalues(flat(hamiltonian))
      .filter(({ re, im }) => im > 0 && Math.abs(re) < 1e-3 * im)
      .map(({ im }) => im)
      .sort((a, b) => a - b);
    trials = crossings.map((frequency, k) =>
      Math.sqrt(frequency * (crossings[k - 1] ?? frequency / 4)),
    );
  }
}

/** The row's objective for the tuned design, or infinity if its loop is not stable. */
export function recompute(
  plant: Plant,
  { objective }: Pick<Row, 'objective'>,
  tuned: Design,
): number {
  const loop = closedLoop(plant, tuned);
  const abscissa = Math.max(...eigenvalues(flat(loop.A)).map(({ re }) => re));
  if (!(abscissa < 0)) return Infinity;
  if (objective === 'abscissa') return abscissa;
  if (objective === 'hinf') return hInfinityNorm(loop);
  const gramian = matrix(
    toRows(solveLyapunov(flat(loop.A), flat(loop.B.mmul(loop.B.transpose())))),
  );
  return Math.sqrt(Math.abs(times(loop.C, gramian, loop.C.transpose()).trace()));
}
