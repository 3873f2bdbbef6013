// The partially augmented Lagrangian of Noll, Torki and Apkarian. With g = XY − I, it minimises
// Φ = γ + ⟨Λ, g⟩ + ‖g‖²/(2μ) over the projected inequalities, which stay constraints.
import {
  add,
  diagonal,
  identity,
  multiply,
  normFrobenius,
  product,
  range,
  scale,
  tabulate,
  zeros,
  type Matrix,
} from '../../linalg/matrix';
import { scalarOf } from '../../optim/sdp/builder';
import { minus, part, times, valueAt } from '../../optim/sdp/expression';
import { quadratic } from '../../optim/sdp/problem';
import { gradientOf } from '../../optim/sdp/scalar';
import { along, inner } from '../../optim/vector';
import { lowOrderRoute } from './lowOrder';
import { balanced, completed, projectedLmis, solveLmi, type Balanced } from './projected';
import { gram } from './lyapunov';
import type { Meter, Steps } from './route';

const MAX_SUBPROBLEMS = 60;
/** The most quadratic SDPs for one subproblem. */
const SDPS = 3;
/** The first μ, and the factor τ by which it falls while ‖g‖ does not. */
const FIRST_PENALTY = 10;
const TIGHTENING = 0.3;
const LEAST_PENALTY = 1e-8;
/** Λ is updated whenever ‖g‖ has fallen to this share of its size at the last update. */
const CONTRACTION = 0.7;
/** Below this ‖g‖ a controller is recovered, and below the second XY counts as I. */
const NEARLY = 0.03;
const FEASIBLE = 1e-5;
/** A subproblem that lowers Φ by less than this is solved. */
const STATIONARY = 1e-4;

interface Penalty {
  readonly multiplier: Matrix;
  readonly mu: number;
}

export const partialAlRoute = lowOrderRoute(
  'partial-al',
  function* ({ ledger, order, start, attempt }) {
    const [X, Y] = [1, -1].map((sign) => completed(start.sigma, order, sign));
    let here = balanced(start.frame.augmented(order), X, Y);
    let [multiplier, mu] = [zeros(X.rows, X.rows), FIRST_PENALTY];
    let allowed = Infinity;
    for (let round = 0; round < MAX_SUBPROBLEMS && !ledger.spent; round++) {
      const before = here.frame.unit;
      const { next, gain } = yield* subproblem(ledger, here, { multiplier, mu });
      here = next;
      // In the new states g is diagonal. Λ follows them, and the new unit of γ, so that Φ keeps its meaning.
      multiplier = scale(
        product(next.basis.to, multiplier, next.basis.from),
        before / next.frame.unit,
      );
      const g = diagonal(next.sigma.map((size) => size ** 2 - 1));
      const violation = normFrobenius(g);
      const norm = violation < NEARLY || round % 5 === 4 ? yield* attempt(next.frame) : Infinity;
      if (ledger.meetsHardGoals) return 'satisfied';
      if (violation < FEASIBLE && gain < STATIONARY && norm < Infinity) return 'slow progress';
      if (violation <= Math.max(allowed, FEASIBLE)) {
        multiplier = add(multiplier, g, 1 / mu);
        allowed = violation * CONTRACTION;
      } else if ((mu *= TIGHTENING) < LEAST_PENALTY) return 'slow progress';
    }
    return 'iteration limit';
  },
);

/** Lowers Φ by Gauss–Newton steps. Each is an SDP with a convex quadratic objective, and a search along the way there. */
function* subproblem(
  meter: Meter,
  { frame, sigma }: Balanced,
  { multiplier, mu }: Penalty,
): Steps<{ next: Balanced; gain: number }> {
  const { model, X, Y, gamma } = projectedLmis(frame, 'free');
  const n = frame.states;
  const feasibleSet = model.minimise(gamma);
  const g = minus(times(X, Y), identity(n));
  const entries = range(n * n).map((k) => scalarOf(part(g, Math.floor(k / n), k % n)));
  const merit = (x: Float64Array) => {
    const { data } = add(multiply(valueAt(X, x), valueAt(Y, x)), identity(n), -1);
    return x[x.length - 1] + inner(multiplier.data, data) + inner(data, data) / (2 * mu);
  };
  let x = model.point([
    [X, diagonal(sigma)],
    [Y, diagonal(sigma)],
  ]);
  x[x.length - 1] = 1;
  const first = merit(x);
  let damping = (0.1 * (normFrobenius(multiplier) / Math.sqrt(n) + 1e-3)) / sigma[0] ** 2;
  for (let count = 0; count < SDPS; count++) {
    const from = x;
    const rows = entries.map((entry) => gradientOf(entry, from));
    const J = tabulate(n * n, x.length, (i, k) => rows[i][k]);
    const weights = add(multiplier, valueAt(g, x), 1 / mu).data;
    const slope = multiply({ rows: 1, cols: n * n, data: weights }, J).data;
    slope[x.length - 1] += 1;
    // The damping stands in for the curvature that Gauss–Newton leaves out. γ enters Φ linearly and needs none.
    const Q = add(scale(gram(J), 1 / mu), identity(x.length), damping);
    Q.data[Q.data.length - 1] = 0;
    const pushed = multiply(Q, { rows: x.length, cols: 1, data: x }).data;
    const objective = quadratic(
      inner(x, pushed) / 2 - inner(slope, x),
      along(slope, pushed, -1),
      Q,
    );
    const target = yield* solveLmi(meter, { ...feasibleSet, objective }, { start: x });
    if (target.infeasibility > 1e-5) break;
    const step = along(target.x, x, -1);
    const trials = [1, 0.7, 0.5, 0.3, 0.1, 0.03, 0.01, 0].map((share) => along(from, step, share));
    const merits = trials.map(merit);
    const chosen = merits.indexOf(Math.min(...merits));
    x = trials[chosen];
    damping *= chosen === 0 ? 0.2 : 3 * chosen;
    if (chosen < 3 && merits[merits.length - 1] - merits[chosen] < STATIONARY) break;
  }
  const rescaled = frame.withUnit(frame.unit * x[x.length - 1]);
  return { next: balanced(rescaled, valueAt(X, x), valueAt(Y, x)), gain: first - merit(x) };
}
