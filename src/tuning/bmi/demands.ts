// The goals of a design, as bounds on properties of state-space systems that matrix inequalities can express.
import type { Family } from '../../design/family';
import { goalContext, inGoal, modelsOfGoal } from '../../design/specification';
import { goalType } from '../../goals';
import type { Goal } from '../../goals/goalType';
import { h2 } from '../../goals/h2';
import { margins } from '../../goals/margins';
import { poles } from '../../goals/poles';
import { sensitivity } from '../../goals/sensitivity';
import { sparsity } from '../../goals/sparsity';
import { errorExpression, tracking } from '../../goals/tracking';
import { modulus } from '../../linalg/complex';
import { expressionWeight } from '../../lti/frequency/weight';
import { InputError } from '../../lti/inputError';
import { series, toStateSpace, type StateSpace } from '../../lti/system';
import { hasType } from '../../loop/blockType';
import type { Channel } from '../../loop/channel';
import type { Scalar } from '../../loop/fields';
import type { Loop } from '../../loop/loop';
import { isNormGoal, lessDirect, normOf, sideBySide, type Norm } from '../standardForm';

/** `damping` is measured as −ζ, so that for every kind less is better. */
export type Kind = 'hInfinity' | 'h2' | 'abscissa' | 'damping' | 'speed' | 'sum';

/** The goal's ratio is at most t when the figure of `system` is at most offset + slope · t. */
export interface Demand {
  readonly kind: Kind;
  /** Without one it only keeps a loop stable. */
  readonly goal?: Goal;
  readonly model: number;
  /** Whether its system lacks modes of the closed loop, as when a loop is opened. */
  readonly partial: boolean;
  readonly offset: number;
  readonly slope: number;
  /** Of a norm: its signals and weights. */
  readonly norm?: Norm;
  system(loop: Loop): StateSpace;
}

export const levelAt = ({ offset, slope }: Demand, ratio: number): number => offset + slope * ratio;
export const ratioAt = ({ offset, slope }: Demand, level: number): number =>
  (level - offset) / slope;

/** For each model its stability, and then what each goal that is switched on asks. Throws `InputError`. */
export const demandsOf = (family: Family): Demand[] => [
  ...stabilityDemands(family),
  ...family.design.goals.flatMap((goal) => (goal.off ? [] : goalDemands(family, goal))),
];

export function stabilityDemands({ members }: Family): Demand[] {
  if (members.some(({ whole }) => whole.internals > whole.states)) {
    throw new InputError(
      'The loop has dead time or another part without a state-space form. Replace it by a rational model, such as a Padé approximation.',
    );
  }
  return members.map((_, model) => guard(model, false, (loop) => stateSpace(loop.modes())));
}

/** Throws `InputError` if no matrix inequality expresses the goal. */
export function goalDemands(family: Family, goal: Goal): Demand[] {
  return inGoal(goal, () =>
    modelsOfGoal(family, goal).flatMap((model) => {
      const open = goal.open ?? [];
      const demands = boundsOf(family, goal, model).map((bound): Demand => ({
        partial: open.length > 0,
        ...bound,
        goal,
        model,
        system: (loop) => bound.system(loop.opened(open)),
      }));
      const opened = demands.filter(({ kind, partial }) => partial && kind !== 'sum');
      return [...opened.slice(0, 1).map(({ system }) => guard(model, true, system)), ...demands];
    }),
  );
}

const stateSpace = ({ system }: Channel) => toStateSpace(system);

function guard(model: number, partial: boolean, system: Demand['system']): Demand {
  return { kind: 'abscissa', model, partial, offset: 0, slope: 1, system };
}

type Bound = Omit<Demand, 'goal' | 'model' | 'partial'>;

function boundsOf(family: Family, goal: Goal, model: number): Bound[] {
  const { limit, atLeast } = goalType(goal).reading(goal);
  if (hasType(goal, poles)) return regionBounds(goal, goalContext(family, model).frequency());
  if (hasType(goal, sparsity)) {
    const system = (loop: Loop) => stateSpace(loop.block(goal.block));
    return [{ kind: 'sum', offset: 0, slope: limit ?? 1, system }];
  }
  const slope = atLeast ? 1 / (limit ?? 1) : (limit ?? 1);
  return normsOf(family, goal).map((norm) => {
    const [before, after] = [norm.cols, norm.rows].map((weights) =>
      sideBySide(
        0,
        weights.map((source) => stableWeight(source, family, model)),
      ),
    );
    const system = (loop: Loop) =>
      series(series(before, lessDirect(stateSpace(loop.channel(norm.from, norm.to)), norm)), after);
    return { kind: hasType(goal, h2) ? 'h2' : 'hInfinity', offset: 0, slope, norm, system };
  });
}

/** The ratios are those of `measureRegion`. */
function regionBounds(
  { minDecay = 0, minDamping, maxFrequency }: Goal<typeof poles.fields>,
  typical: number,
): Bound[] {
  const system = (loop: Loop) => stateSpace(loop.modes());
  const unit = Math.abs(minDecay) || typical;
  const bounds: Bound[] = [{ kind: 'abscissa', offset: -minDecay - unit, slope: unit, system }];
  if (minDamping)
    bounds.push({ kind: 'damping', offset: -2 * minDamping, slope: minDamping, system });
  if (maxFrequency) bounds.push({ kind: 'speed', offset: 0, slope: maxFrequency, system });
  return bounds;
}

function normsOf({ signals }: Family, goal: Goal): Norm[] {
  const norms = (() => {
    const weighted = (from: readonly string[], to: readonly string[], weight?: Scalar) => ({
      ...normOf({ name: goal.name, type: 'gain', from, to, weight }, signals),
      readBefore: signals.indices(to).length,
    });
    if (isNormGoal(goal)) return [normOf(goal, signals)];
    if (hasType(goal, tracking)) return [weighted(goal.from, goal.to, errorExpression(goal))];
    if (hasType(goal, sensitivity))
      return [{ ...weighted(goal.at, goal.at, goal.weight), share: Number(goal.of === 'T') }];
    if (hasType(goal, margins)) {
      const loops = signals.channels(goal.at);
      if (goal.multiloop && loops.length > 1)
        throw new InputError('it varies all loops at once. Ask for one loop at a time.');
      return loops.map((at) => ({ ...weighted([at], [at]), share: 0.5 }));
    }
    throw new InputError(
      `no matrix inequality here expresses a goal of the type "${goal.type}". Switch it off, or use gain, H2, margin and pole goals.`,
    );
  })();
  if (goal.band || goal.bands || goal.template)
    throw new InputError('it has a band or a template. Use a weight over all frequencies.');
  return norms;
}

function stableWeight(source: Scalar, { members }: Family, model: number): StateSpace {
  const { realisation, poles } = expressionWeight(source, members[model].scope);
  if (realisation && poles.every((pole) => pole.re < -1e-12 * modulus(pole))) return realisation;
  throw new InputError(
    'its weights must be rational, stable and proper. Level them off, as 1/(s+0.001) does for 1/s.',
  );
}
