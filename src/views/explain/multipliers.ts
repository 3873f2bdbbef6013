// The Lagrange multipliers of a tuned design: which pieces of which goals hold it where it is.
import type { Design } from '../../design/design';
import { Family, givenValues } from '../../design/family';
import type { Measurement } from '../../goals/goalType';
import type { Complex } from '../../linalg/complex';
import type { Variable } from '../../loop/variables';
import { highest, type Piece } from '../../optim/pieces';
import { solveTangentProgram, type Plane } from '../../optim/tangentProgram';
import { withScenarios } from '../../robust/tuning/scenarios';
import { coordinatesAt } from '../../tuning/phase';
import type { Progress } from '../../tuning/run';
import { Task } from '../../tuning/task';

/** Where a goal touches its limit. A norm such as H2 has no place. */
export interface Place {
  readonly time?: number;
  readonly frequency?: number;
  readonly pole?: Complex;
  readonly multiplier: number;
}

export interface Binding {
  readonly goal: string;
  readonly hard: boolean;
  readonly ratio: number;
  readonly met: boolean | null;
  /** Whether it is among the goals whose worst ratio was being lowered, or a constraint on them. */
  readonly minimised: boolean;
  /** To first order, lowering its ratio by δ lowers the level by multiplier · δ. */
  readonly multiplier: number;
  readonly places: readonly Place[];
}

/** A tuned number that is pressed against one of its bounds. */
export interface Pressed extends Pick<Variable, 'block' | 'name'> {
  readonly side: 'min' | 'max';
  readonly bound: number;
}

export interface Multipliers {
  /** The worst ratio: of the hard goals while one is missed, and otherwise of the soft ones. */
  readonly level: number;
  readonly of: 'hard' | 'soft';
  /** Largest multiplier first. */
  readonly bindings: readonly Binding[];
  readonly pressed: readonly Pressed[];
}

/** Smaller multipliers are taken for rounding. */
const NEGLIGIBLE = 1e-3;
const MOST_PIECES = 60;
/** The weight of the step, beside the level. A low one lets stationarity count for more than small gaps. */
const STIFFNESS = 0.05;

function placeOf(piece: Piece, found: Measurement, known: readonly number[]) {
  if (piece.across !== undefined)
    return { pole: { re: piece.position, im: Math.abs(piece.across) } };
  if (found.time !== undefined) return { time: piece.position };
  if (found.frequency === undefined) return undefined;
  // Positions are logarithms, which stop short of 0 and of ∞.
  const at = Math.exp(piece.position);
  return {
    frequency: at < 1e-3 * known[0] ? 0 : at > 900 * known[known.length - 1] ? Infinity : at,
  };
}

const coordinateOf = ({ time, frequency, pole }: Place) =>
  time ?? frequency ?? Math.hypot(pole?.re ?? 0, pole?.im ?? 0);

/** In order, with neighbours such as a contact and the sample beside it as one. */
function merged(places: readonly Place[]): Place[] {
  const kept: Place[] = [];
  for (const place of places.toSorted((a, b) => b.multiplier - a.multiplier)) {
    const at = coordinateOf(place);
    const k = kept.findIndex((other) => Math.abs(Math.log(coordinateOf(other) / at) || 0) < 0.08);
    if (k < 0) kept.push(place);
    else kept[k] = { ...kept[k], multiplier: kept[k].multiplier + place.multiplier };
  }
  return kept.sort((a, b) => coordinateOf(a) - coordinateOf(b));
}

/** The goals measured at a design's own numbers. Undefined if the loop is not stable. */
function measureGoals(task: Task, values = givenValues(task.family.variables)) {
  const trial = task.trial(values);
  if (!trial?.stable()) return undefined;
  const goals = task.goals.map((spec) => ({
    goal: spec.goal,
    ...spec.measure(trial.loops, false),
  }));
  return { trial, goals };
}

/**
 * Solves the tuner's tangent program once more, at the given numbers. At a local optimum its dual
 * variables are the multipliers; elsewhere they tell which pieces the next step would work on.
 */
export function multipliersAt(task: Task, values?: Float64Array): Multipliers | undefined {
  const measured = measureGoals(task, values);
  const { variables } = task.family;
  if (!measured || variables.length === 0) return undefined;
  const { trial, goals } = measured;
  const hard = goals.some(({ goal, met }) => goal.hard && met === false);
  const isMinimised = ({ goal }: (typeof goals)[number]) => Boolean(goal.hard) === hard;
  const highestOf = (group: typeof goals) =>
    group.flatMap((found) =>
      found.pieces
        .toSorted((a, b) => b.value - a.value)
        .slice(0, MOST_PIECES)
        .map((piece) => ({ found, piece })),
    );
  const objective = highestOf(goals.filter(isMinimised));
  const constraints = hard ? [] : highestOf(goals.filter((found) => !isMinimised(found)));
  if (objective.length === 0) return undefined;

  const [top, held] = [objective, constraints].map((list) => list.map(({ piece }) => piece));
  const point = { objective: top, constraints: held, walls: () => [] };
  const coordinates = coordinatesAt(task, { floor: 0, pieces: () => point }, trial);
  const planes = (pieces: Piece[], offset: number) =>
    coordinates
      .pieces(pieces, trial.values, offset)
      .map((piece): Plane => ({ value: piece.value, slope: piece.gradient() }));
  const bounds = variables.flatMap((variable, k) =>
    (['min', 'max'] as const).flatMap((side) => {
      const gap = side === 'min' ? -coordinates.lower[k] : coordinates.upper[k];
      const slope = trial.values.map((_, i) => (i !== k ? 0 : side === 'min' ? -1 : 1));
      return gap < 1e-3 ? [{ variable, side, value: -gap, slope }] : [];
    }),
  );
  const level = highest(top);
  const size = Math.abs(level) || 1;
  const { multipliers } = solveTangentProgram({
    objective: planes(top, 0),
    constraints: planes(held, -1),
    walls: bounds,
    penalty: 1e3 * size,
    stiffness: STIFFNESS * size,
  });

  const weighted = [...objective, ...constraints].map((part, k) => ({
    ...part,
    by: multipliers[k],
  }));
  const bindings = goals.map((found): Binding => {
    const own = weighted.filter((part) => part.found === found && part.by > 0);
    const multiplier = own.reduce((sum, { by }) => sum + by, 0);
    const places = own.flatMap(({ piece, by }) => {
      const place = placeOf(piece, found, task.frequencies);
      return place ? [{ ...place, multiplier: by }] : [];
    });
    return {
      goal: found.goal.name,
      hard: Boolean(found.goal.hard),
      ratio: found.ratio,
      met: found.met,
      minimised: isMinimised(found),
      multiplier,
      places: merged(places).filter((place) => place.multiplier > 0.01 * multiplier),
    };
  });
  return {
    level,
    of: hard ? 'hard' : 'soft',
    // Beside a goal that is infinite, no other matters.
    bindings: bindings
      .filter(
        ({ ratio }) => ratio === Infinity || bindings.every((other) => other.ratio < Infinity),
      )
      .filter(({ multiplier, minimised }) => multiplier > NEGLIGIBLE * (minimised ? 1 : size))
      .sort((a, b) => b.multiplier - a.multiplier),
    pressed: bounds
      .filter((_, k) => multipliers[weighted.length + k] > NEGLIGIBLE * size)
      .map(({ variable: { block, name, ...ends }, side }) => ({
        block,
        name,
        side,
        bound: ends[side],
      })),
  };
}

/** The task of a run's design: for an uncertain one, over the scenarios that the run found. */
export const taskOf = (design: Design, scenarios?: Progress['scenarios']): Task =>
  new Task(new Family(scenarios ? withScenarios(design, scenarios) : design, 'tuned'));
