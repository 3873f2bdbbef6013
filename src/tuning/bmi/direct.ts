// The direct route: gains and Lyapunov matrices are the variables of one BMI, which an augmented Lagrangian solves.
// Its scaling is good only near the controller that it was written around, so it is solved in rounds.
import { createRandom } from '../../linalg/random';
import { InputError } from '../../lti/inputError';
import type { Problem } from '../../optim/sdp/problem';
import type { Solving } from '../../optim/sdp/solver';
import { clamped } from '../draws';
import type { StopReason } from '../optimiser';
import type { StartOptions } from '../options';
import { unlessDegenerate } from '../trial';
import { aimFrom, meritOf, stabilising } from './aims';
import type { Brief, Candidate } from './brief';
import { Chart, type Shape } from './chart';
import { firstGuess } from './firstGuess';
import { formulate, type Formulation } from './formulation';
import { formulateHermite } from './hermite';
import { measure } from './properties';
import { requireRoom } from './room';
import type { Ledger, Route, Steps } from './route';

const MAX_ROUNDS = 30;
/** The bound on the gains in a first round. It grows while it hinders, and shrinks after rounds that fail. */
const REACH = 10;
const REACH_FACTOR = 5;
const MOST_FAILURES = 4;
/** A pole with less damping than this makes the inequality of a norm too stiff to start from. */
const LEAST_DAMPING = 1e-4;
/** A round that gains less than the first share is slow, and less than the second, a failure. */
const BRISK = 0.15;
const WORTHWHILE = 2e-4;
/** Soft goals that have fallen to this share of their first value count as zero. */
const VANISHED = 1e-9;
/** The controller is checked at every so many Newton steps. */
const CHECK_EVERY = 5;

/**
 * The first penalty and multipliers of a round. A small penalty and small multipliers keep a solver near its
 * well-scaled start, but may be too weak to hold the constraints. After a slow round, the one that last
 * gained most takes over.
 */
const TEMPERS = [
  { penalty: 0.01, multiplierScale: 1 },
  { penalty: 0.01, multiplierScale: 100 },
  { penalty: 0.3, multiplierScale: 100 },
] as const;

type Temper = (typeof TEMPERS)[number];

export type Solver = (problem: Problem, temper: Temper) => Solving;

export const directRoute = (name: string, solver: Solver): Route => ({
  name,
  check(brief) {
    const { free } = brief.surface();
    if (free.length === 0) return;
    requireRoom(lyapunovOrders(brief), (order) => 4 * order * (free.length + 1));
    const infinite = brief.infiniteDemand();
    if (infinite) {
      throw new InputError(
        `Goal ${infinite.goal?.name}: its input passes straight to its output, so its H2 norm is infinite. Filter one of them, or fix the direct gain of the controller at 0.`,
      );
    }
    if (shapeOf(brief) === 'not affine') {
      throw new InputError(
        'The closed loop is not affine in the tuned numbers, as when two tuned blocks act in series. Fix one of them, or tune one PID, gain or state-space block in their place.',
      );
    }
  },
  steps: (ledger, options) => new Rounds(ledger, solver).run(options),
});

/** Those of the goals or, if no goal has a Lyapunov matrix, of stability. */
function lyapunovOrders(brief: Brief): number[] {
  const systems = brief.systemsAt(brief.generic());
  const total = (guards: boolean) =>
    systems.filter((_, k) => !brief.demands[k].goal === guards).map(({ A }) => A.rows);
  return total(false).some((order) => order > 0) ? total(false) : total(true);
}

const shapeOf = (brief: Brief): Shape =>
  unlessDegenerate(() =>
    new Chart(brief.surface(), brief.generic(), 'curved').test(createRandom(0)),
  ) ?? 'not affine';

class Rounds {
  private readonly shape: Shape;

  constructor(
    private readonly ledger: Ledger,
    private readonly solver: Solver,
  ) {
    this.shape = shapeOf(ledger.brief);
  }

  *run(options: StartOptions): Steps<StopReason> {
    const { ledger } = this;
    const first = ledger.offer(firstGuess(ledger.brief, options)?.values);
    if (!first) return 'not stabilised';
    yield;
    yield* this.leaveEdge(first);
    const stop = yield* this.improve();
    if (ledger.best?.stable) this.dropSmallGains(ledger.best);
    return stop;
  }

  /** Tries Hermite matrices on an unstable loop, and more decay on one that is barely stable. */
  private *leaveEdge(from: Candidate): Steps<void> {
    const { brief } = this.ledger;
    const aim = stabilising(brief, from);
    const isBarelyStable = (k: number) =>
      measure('damping', from.systems[k]).value > -LEAST_DAMPING;
    if (!from.stable)
      yield* this.solve(TEMPERS[2], () =>
        formulateHermite(from, aim.lowered, this.chart(from), brief.frequencies[0]),
      );
    else if (aim.lowered.some(isBarelyStable) && aimFrom(brief, from))
      yield* this.solve(TEMPERS[0], () =>
        formulate(brief.demands, from, this.chart(from), aim, REACH),
      );
  }

  private *improve(): Steps<StopReason> {
    const { ledger } = this;
    const { brief } = ledger;
    let [reach, first, temper, failures] = [REACH, Infinity, 0, 0];
    const promise = TEMPERS.map(() => BRISK);
    for (let round = 0; ledger.best && round < MAX_ROUNDS && !ledger.spent; round++) {
      const from = ledger.best;
      const aim = aimFrom(brief, from);
      if (!aim) return 'satisfied';
      if (from.hard <= 1) {
        if (first === Infinity) first = from.soft;
        if (from.soft >= 0 && from.soft < VANISHED * first) return 'vanished';
      }
      const end = yield* this.solve(TEMPERS[temper], () =>
        formulate(brief.demands, from, this.chart(from), aim, reach),
      );
      const gain = meritOf(brief, from, ledger.best);
      promise[temper] = Math.min(gain, BRISK);
      if (!end?.converged) temper = promise.indexOf(Math.max(...promise));
      failures = gain > WORTHWHILE ? 0 : failures + 1;
      if (failures > 0 && (end?.converged || failures === MOST_FAILURES)) return 'slow progress';
      if (failures > 1) reach /= REACH_FACTOR;
      else if (failures === 0 && end?.hindered) reach *= REACH_FACTOR;
    }
    return 'iteration limit';
  }

  private chart({ values }: Candidate): Chart {
    return new Chart(this.ledger.brief.surface(), values, this.shape);
  }

  /** Tells whether the solver converged to a controller about as good as any seen, and whether at its reach. */
  private *solve(
    temper: Temper,
    write: () => Formulation | undefined,
  ): Steps<{ converged: boolean; hindered: boolean } | undefined> {
    const { ledger } = this;
    const formulation = unlessDegenerate(write);
    if (!formulation) return undefined;
    const { problem, gains } = formulation;
    const offer = (x: Float64Array) => ledger.offer(unlessDegenerate(() => gains.valuesAt(x)));
    const { x, status } = yield* ledger.follow(problem, this.solver(problem, temper), (iterate) => {
      if (iterate.iteration % CHECK_EVERY === 0) offer(iterate.x);
    });
    const last = offer(x);
    const loss = last && ledger.best ? meritOf(ledger.brief, last, ledger.best) : Infinity;
    return {
      converged: (status === 'optimal' || status === 'inaccurate') && loss < WORTHWHILE,
      hindered: gains.isAtReach(x),
    };
  }

  /** A sparse gain's entries only tend to zero. They are set to it if the goals allow. */
  private dropSmallGains({ values, figures }: Candidate): void {
    const { demands, family } = this.ledger.brief;
    for (const share of [1e-3, 1e-4, 1e-5, 1e-6]) {
      const isSmall = (k: number) =>
        demands.some(
          ({ kind, goal }, i) =>
            kind === 'sum' &&
            goal?.block === family.variables[k].block &&
            Math.abs(values[k]) < share * figures[i].value,
        );
      if (!values.some((_, k) => isSmall(k))) return;
      const sparse = values.map((value, k) => (isSmall(k) ? 0 : value));
      const candidate = this.ledger.offer(clamped(family.variables, sparse));
      if (candidate === this.ledger.best) return;
    }
  }
}
