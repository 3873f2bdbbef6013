import type { ParallelGains } from '../../loop/blocks/pidParts';
import type { Reduced, Reductions, Ultimate } from './reduction';
import type { Rule } from './settings';

/** The rules give no derivative filter; it gets a tenth of Td. */
const FILTER_RATIO = 10;
const NO_DEAD_TIME = 'The model has no dead time, for which the rule gives an infinite gain.';

export interface RuleResult {
  readonly gains: ParallelGains;
  readonly model: Reduced | Ultimate;
  /** The closed-loop time constant aimed at. */
  readonly lambda?: number;
}

interface Wish {
  readonly derivative: boolean;
  readonly lambda?: number;
}

const parallel = (kp: number, ki: number, kd: number): ParallelGains => ({
  kp,
  ki,
  kd,
  tf: kd === 0 ? 0 : kd / kp / FILTER_RATIO,
});

const standard = (kp: number, ti: number, td = 0) => parallel(kp, kp / ti, kp * td);

/** The ultimate-gain method (Ziegler and Nichols, 1942). */
function zieglerNichols(plant: Reductions, { derivative }: Wish): RuleResult | string {
  const model = plant.ultimate();
  if (typeof model === 'string') return model;
  const { gain, period } = model;
  const gains = derivative
    ? standard(0.6 * gain, period / 2, period / 8)
    : standard(0.45 * gain, period / 1.2);
  return { gains, model };
}

/** Skogestad (2003), with the closed-loop time constant equal to the dead time. The rule is in series form. */
function simc(plant: Reductions, { derivative }: Wish): RuleResult | string {
  const second = plant.halfRule(derivative ? 2 : 1);
  // Two lags without dead time give no setting, but their first-order model does.
  const model = typeof second !== 'string' && second.delay === 0 ? plant.halfRule(1) : second;
  if (typeof model === 'string') return model;
  const { gain, integrators, lags, delay } = model;
  if (delay === 0) return NO_DEAD_TIME;
  if (integrators === 2 && !derivative)
    return 'A plant with two integrators needs a derivative term.';
  const longest = 8 * delay;
  const [first = 0, next = 0] = [...Array<number>(integrators).fill(Infinity), ...lags];
  const [ti, td] = [Math.min(first, longest), integrators === 2 ? longest : next];
  const slowness = integrators === 0 ? Math.max(first / longest, 1) : longest ** -integrators;
  const ki = slowness / (2 * gain * delay);
  return { gains: parallel(ki * (ti + td), ki, ki * ti * td), model, lambda: delay };
}

/** Åström and Hägglund (2002 for PI, 2004 for PID). */
function amigo(plant: Reductions, { derivative }: Wish): RuleResult | string {
  const model = plant.fromStep();
  if (typeof model === 'string') return model;
  const { gain: K, delay: L, integrators } = model;
  const [T = 0] = model.lags;
  if (L === 0) return NO_DEAD_TIME;
  if (integrators === 1) {
    const gains = derivative
      ? standard(0.45 / (K * L), 8 * L, L / 2)
      : standard(0.35 / (K * L), 13.4 * L);
    return { gains, model };
  }
  const gains = derivative
    ? standard(
        (0.2 + (0.45 * T) / L) / K,
        (L * (0.4 * L + 0.8 * T)) / (L + 0.1 * T),
        (0.5 * L * T) / (0.3 * L + T),
      )
    : standard(
        (0.15 + (0.35 - (L * T) / (L + T) ** 2) * (T / L)) / K,
        0.35 * L + (13 * L * T * T) / (T * T + 12 * L * T + 7 * L * L),
      );
  return { gains, model };
}

/** Cancels the lag and aims at a closed loop with the time constant λ. For a PID, the dead time is a first-order Padé term. */
function lambdaTuning(plant: Reductions, wish: Wish): RuleResult | string {
  const model = plant.fromStep();
  if (typeof model === 'string') return model;
  const { gain: K, delay: L, integrators } = model;
  const [T = 0] = model.lags;
  const lambda = wish.lambda ?? (integrators === 1 ? 3 * L : Math.max(T, L));
  if (lambda === 0) return 'The plant has no time scale from which to choose λ. Give one.';
  const half = wish.derivative ? L / 2 : 0;
  const span = lambda + L - half;
  const lead = integrators === 1 ? 2 * lambda + L - half : T;
  const ki = 1 / (K * span ** (1 + integrators));
  return { gains: parallel(ki * (lead + half), ki, ki * lead * half), model, lambda };
}

const TUNERS = {
  'Ziegler-Nichols': zieglerNichols,
  SIMC: simc,
  AMIGO: amigo,
  Lambda: lambdaTuning,
};

/** A rule's gains for a plant under negative feedback, or why it does not apply. */
export const applyRule = (rule: Rule, plant: Reductions, wish: Wish): RuleResult | string =>
  TUNERS[rule](plant, wish);
