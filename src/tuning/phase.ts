import { add } from '../linalg/matrix';
import { highest, once, type Piece } from '../optim/pieces';
import { isInside, NOWHERE, type Point, type Program } from '../optim/program';
import type { Search } from '../optim/search';
import { Coordinates } from './coordinates';
import type { SearchType } from './options';
import { correlations, Surroundings } from './scales';
import type { Task } from './task';
import { unlessDegenerate, type Trial } from './trial';

/** What one phase of a run minimises, in terms of the design's own variables. */
export interface Aim {
  /** See `Program`. */
  readonly floor: number;
  pieces(trial: Trial): Point;
}

interface TrialPoint extends Point {
  readonly trial: Trial;
}

const sampled = new WeakMap<Trial, Surroundings[]>();

export function surroundingsOf({ frequencies }: Task, trial: Trial): Surroundings[] {
  const loops =
    sampled.get(trial) ??
    trial.guarded.map((modes) => new Surroundings(modes, 0.1 * frequencies[0]));
  sampled.set(trial, loops);
  return loops;
}

/** Each variable's effect on the loop or, where that is much larger, on the highest pieces. */
function sensitivities(
  loops: readonly Surroundings[],
  { objective, constraints }: Point,
  floor: number,
): Float64Array {
  const perLoop = loops.map((loop) => loop.sensitivities());
  const size = Math.max(Math.abs(highest(objective)), floor);
  const effects = [objective, constraints].flatMap((pieces, part) =>
    pieces
      .toSorted((a, b) => b.value - a.value)
      .slice(0, 12)
      .map((piece) => piece.gradient().map((slope) => Math.abs(slope) / (part === 0 ? size : 1))),
  );
  return perLoop[0].map((_, k) => {
    const [onLoop, onGoals] = [perLoop, effects].map((list) =>
      Math.max(...list.map((sizes) => sizes[k])),
    );
    return onLoop > 1e-3 * onGoals ? onLoop : onGoals;
  });
}

export const coordinatesAt = (task: Task, aim: Aim, trial: Trial) =>
  new Coordinates(
    task.family.variables,
    trial.values,
    sensitivities(surroundingsOf(task, trial), aim.pieces(trial), aim.floor),
  );

/** A solver at work on one aim, in coordinates scaled at its first point. */
export class Phase {
  private constructor(
    private readonly coordinates: Coordinates,
    readonly search: Search,
  ) {}

  /** Undefined if the trial is outside the aim's domain, or there is nothing to minimise. */
  static begin(task: Task, aim: Aim, trial: Trial, solver: SearchType): Phase | undefined {
    return unlessDegenerate(() => {
      const raw = aim.pieces(trial);
      if (!isInside(raw)) return undefined;
      const coordinates = coordinatesAt(task, aim, trial);
      const loops = surroundingsOf(task, trial);
      const origin = new Float64Array(trial.values.length);
      const search = new solver(
        programOf(task, aim, coordinates),
        origin,
        pointOf(trial, raw, coordinates),
        correlations(loops.map((loop) => loop.gram()).reduce((a, b) => add(a, b))),
      );
      return new Phase(coordinates, search);
    });
  }

  get trial(): Trial {
    return (this.search.point as TrialPoint).trial;
  }

  /** The largest factor by which a variable's scale has changed since the phase began. */
  drift(task: Task, aim: Aim): number {
    const now = unlessDegenerate(() => coordinatesAt(task, aim, this.trial));
    return now ? this.coordinates.differenceFrom(now) : 1;
  }

  /** Goes on from the same values with other goals, or with a closer look at them. False if it cannot. */
  continueOn(task: Task, aim: Aim, trial: Trial): boolean {
    const raw = unlessDegenerate(() => aim.pieces(trial));
    if (!raw || !isInside(raw)) return false;
    this.search.continueOn(
      programOf(task, aim, this.coordinates),
      pointOf(trial, raw, this.coordinates),
    );
    return true;
  }
}

function pointOf(trial: Trial, raw: Point, coordinates: Coordinates): TrialPoint {
  const convert = (pieces: readonly Piece[]) => coordinates.pieces(pieces, trial.values);
  return {
    trial,
    objective: convert(raw.objective),
    constraints: convert(raw.constraints),
    walls: once(() => convert(unlessDegenerate(raw.walls) ?? [])),
    barrier: once(() => convert((raw.barrier && unlessDegenerate(raw.barrier)) ?? [])),
  };
}

function programOf(task: Task, aim: Aim, coordinates: Coordinates): Program {
  return {
    lower: coordinates.lower,
    upper: coordinates.upper,
    floor: aim.floor,
    evaluate(x) {
      const trial = task.trial(coordinates.values(x));
      const raw = trial && unlessDegenerate(() => aim.pieces(trial));
      return raw ? pointOf(trial, raw, coordinates) : NOWHERE;
    },
  };
}
