// What is to be proven of a design, and on which plants.
import type { Family } from '../../design/family';
import { goalContext, modelsOfGoal } from '../../design/specification';
import { goalType } from '../../goals';
import type { Goal } from '../../goals/goalType';
import { poles } from '../../goals/poles';
import { InputError } from '../../lti/inputError';
import { once } from '../../optim/pieces';
import type { Claim } from '../mu/cell';
import { normsOf } from '../mu/norms';
import { modesOnly, withoutLinks, type Plant } from '../mu/plant';
import { ALL_FREQUENCIES } from '../mu/sweep';
import type { UncertainModel, Weighted } from '../mu/uncertainModel';
import type { Question } from './tasks';

/** One model's share of a question. */
export interface Part extends Omit<Weighted, 'plant'> {
  readonly model: number;
  /** What must be shown for the part to stay below a level. */
  at(level: number): { readonly plant: Plant; readonly claim: Claim };
}

export interface Posed extends Pick<Question, 'kind'> {
  readonly goal?: Goal;
  /** Throws `InputError` with the reason if there can be no proof. */
  readonly parts: () => readonly Part[];
}

type Models = readonly (() => UncertainModel)[];

const stablePart = (
  model: number,
  plant: Plant,
  size: (level: number) => number = () => 1,
): Part => ({
  model,
  bands: ALL_FREQUENCIES,
  at: (level) => ({ plant, claim: { line: 0, size: size(level) } }),
});

/** Left of the axis unmodelled dynamics are taken as zero, since their own poles may lie anywhere there. */
function abscissaPart(model: number, modes: Plant): Part {
  const parametric = modesOnly(withoutLinks(modes, 'complex'));
  return {
    model,
    bands: ALL_FREQUENCIES,
    at: (line) => ({ plant: line < 0 ? parametric : modes, claim: { line, size: 1 } }),
  };
}

function normParts(family: Family, goal: Goal, model: number, plants: UncertainModel): Part[] {
  const { open = [] } = goal;
  const norms = normsOf(goal, family.signals);
  if (!norms) throw new InputError('It is not the peak of a gain, so only a local search applies.');
  const ports = open.length > 0 && goalType(goal).prepare(goal, goalContext(family, model)).ports;
  return [
    ...norms.map((norm): Part => {
      const { plant, ...rest } = plants.weighted(norm, open);
      const { template, measure } = norm;
      return {
        model,
        ...rest,
        at: (gain) => ({ plant, claim: { line: 0, size: 1, gain, template, measure } }),
      };
    }),
    ...(ports ? [stablePart(model, plants.guard(ports.from, ports.to, open))] : []),
  ];
}

/** Whether a goal's value is the abscissa of all models, which is asked for anyway. */
const isAbscissa = ({ type, models, open }: Goal): boolean =>
  type === poles.type && !models && !open?.length;

/** Stability, the abscissa, the distance, and then the goals that are switched on. */
export function pose(family: Family, models: Models): Posed[] {
  const everywhere = (part: (model: number, modes: Plant) => Part) =>
    once(() => models.map((plants, model) => part(model, plants().modes)));
  const goals = family.design.goals.filter((goal) => !goal.off && !isAbscissa(goal));
  return [
    { kind: 'stability', parts: everywhere(stablePart) },
    { kind: 'abscissa', parts: everywhere(abscissaPart) },
    {
      kind: 'distance',
      parts: everywhere((model, modes) => stablePart(model, modes, (level) => 1 / level)),
    },
    ...goals.map((goal): Posed => {
      const onPoles = goal.type === poles.type && !goal.open?.length;
      const partsOf = (model: number) =>
        onPoles
          ? abscissaPart(model, models[model]().modes)
          : normParts(family, goal, model, models[model]());
      return {
        kind: onPoles ? 'abscissa' : 'norm',
        goal,
        parts: once(() => modelsOfGoal(family, goal).flatMap(partsOf)),
      };
    }),
  ];
}
