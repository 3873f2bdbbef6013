// Simultaneous stabilisation without Lyapunov matrices (Stingl's thesis on nonlinear semidefinite programs, section
// 10.2.2). It needs characteristic polynomials that are affine in the gains, as those of single loops are.
import { modulus, type Complex } from '../../linalg/complex';
import { cholesky } from '../../linalg/cholesky';
import { eigenvalues } from '../../linalg/eigenvalues';
import { symmetricEigen } from '../../linalg/hermitian';
import { inverse } from '../../linalg/lu';
import { add, range, scale, transpose, type Matrix } from '../../linalg/matrix';
import { createRandom } from '../../linalg/random';
import { constant } from '../../lti/dual';
import { expand } from '../../lti/realisation/polynomial';
import { Builder } from '../../optim/sdp/builder';
import {
  blocks,
  innerProduct,
  part,
  sum,
  times,
  valueAt,
  type Expression,
  type Operand,
} from '../../optim/sdp/expression';
import { unflattened, type Candidate } from './brief';
import type { Chart } from './chart';
import type { Formulation } from './formulation';
import { Gains } from './gains';

/** Beyond this degree the coefficients of a polynomial no longer tell its roots. */
const MAX_DEGREE = 14;
/** The weight w in min λ + w‖x‖², which keeps the gains small. */
const GAIN_WEIGHT = 1e-4;
const REACH = 1e3;

/**
 * The Hermite matrix of Σ pₖ sᵏ, for a column p. It is positive definite exactly when every root lies in the
 * left half-plane, and quadratic in p: Hᵢⱼ = 2 Σₖ (−1)ᵏ⁺ⁱ pₖ pᵢ₊ⱼ₊₁₋ₖ over k ≤ i ≤ j, or 0 for odd i + j.
 */
export function hermiteMatrix(p: Operand, degree: number): Expression {
  const entry = (i: number, j: number) => {
    const terms = range(i + 1)
      .filter((k) => (i + j) % 2 === 0 && i + j + 1 - k <= degree)
      .map((k) => times(2 * (-1) ** (k + i), part(p, k, 0), part(p, i + j + 1 - k, 0)));
    return sum(0, ...terms);
  };
  return blocks(
    range(degree).map((i) => range(degree).map((j) => entry(Math.min(i, j), Math.max(i, j)))),
  );
}

/** The monic polynomial with these roots over `unit`, as a column with the lowest power first. */
function polynomialWith(roots: readonly Complex[], unit: number): Matrix {
  const factors = roots
    .filter(({ im }) => im >= 0)
    .map((root) =>
      root.im === 0
        ? [-root.re / unit, 1]
        : [(modulus(root) / unit) ** 2, (-2 * root.re) / unit, 1],
    );
  const product = expand(factors.map((factor) => factor.map(constant)));
  return { rows: product.length, cols: 1, data: Float64Array.from(product, ({ value }) => value) };
}

/** The characteristic polynomial of A + Σ ξₖ slopes[k], if it is affine in ξ. */
function characteristic(A: Matrix, slopes: readonly Matrix[], slowest: number) {
  const roots = eigenvalues(A);
  const sizes = roots.map((root) => Math.max(modulus(root), slowest));
  const unit = Math.exp(sizes.reduce((total, size) => total + Math.log(size), 0) / A.rows);
  const polynomial = (M: Matrix) => polynomialWith(eigenvalues(M), unit);
  // A stable polynomial with roots of the same sizes gives the scale of all that follows.
  const like = polynomialWith(
    sizes.map((size) => ({ re: -size, im: 0 })),
    unit,
  );
  const origin = polynomial(A);
  const changes = slopes.map((slope) => add(polynomial(add(A, slope)), origin, -1));
  const random = createRandom(0);
  const xi = slopes.map(() => 1 + random.uniform());
  const at = (first: Matrix, terms: readonly Matrix[]) =>
    terms.reduce((total, term, k) => add(total, term, xi[k]), first);
  const relative = ({ data }: Matrix) => data.map((value, k) => value / like.data[k]);
  const effects = changes.map(relative);
  const miss = Math.hypot(...relative(add(polynomial(at(A, slopes)), at(origin, changes), -1)));
  const L = cholesky(valueAt(hermiteMatrix(like, A.rows), []));
  if (!L || !(miss <= 1e-6 * Math.hypot(...effects.flatMap((effect) => [...effect])) + 1e-10))
    return undefined;
  return { origin, changes, effects, whitening: inverse(L) };
}

/** min λ + w‖x‖² with H ⪰ −λI for each of the `loops`, where λ < 0 means stable. Nothing if it does not apply. */
export function formulateHermite(
  { systems }: Candidate,
  loops: readonly number[],
  chart: Chart,
  slowest: number,
): Formulation | undefined {
  if (loops.some((k) => systems[k].A.rows > MAX_DEGREE || systems[k].A.rows === 0))
    return undefined;
  const slopes = chart.slopes.map((entries) => unflattened(entries, systems));
  const polynomials = loops.flatMap(
    (k) =>
      characteristic(
        systems[k].A,
        slopes.map((slope) => slope[k].A),
        slowest,
      ) ?? [],
  );
  if (polynomials.length < loops.length) return undefined;

  const model = new Builder();
  const effects = slopes.map((_, k) =>
    Float64Array.from(polynomials.flatMap((p) => [...p.effects[k]])),
  );
  const gains = new Gains(model, chart, effects, REACH);
  const negated = polynomials.map(({ origin, changes, whitening }) => {
    const H = hermiteMatrix(gains.affine(origin, changes), origin.rows - 1);
    return times(scale(whitening, -1), H, transpose(whitening));
  });
  const origin = new Float64Array(model.variables);
  const first = Math.max(...negated.map((F) => symmetricEigen(valueAt(F, origin)).values[0]));
  const lambda = sum(first + 0.1, model.scalar());
  model.below(-1, lambda);
  for (const F of negated) model.below(F, lambda);
  const size = times(GAIN_WEIGHT, innerProduct(gains.variables, gains.variables));
  return { problem: model.minimise(sum(lambda, size)), gains };
}
