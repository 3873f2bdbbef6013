import type { Piece } from '../optim/pieces';
import type { Point, Program } from '../optim/program';
import type { Search } from '../optim/search';
import { Coordinates } from './coordinates';
import type { Solver } from './options';
import { loopSensitivities } from './scales';
import type { Task } from './task';
import { unlessDegenerate, type Trial } from './trial';

/** What one phase of a run minimises, in terms of the design's own variables. */
export interface Aim {
  /** See `Program`. */
  readonly floor: number;
  /** Undefined if the trial is outside the phase's domain. */
  pieces(trial: Trial): Point | undefined;
}

interface TrialPoint extends Point {
  readonly trial: Trial;
}

/** Each variable's effect on the loop or, for one outside all feedback, on the objective. */
function sensitivities(
  trial: Trial,
  { objective, constraints }: Point,
  floor: number,
): Float64Array {
  const perLoop = trial.guarded.map(loopSensitivities);
  const top = [objective, constraints].flatMap((pieces) =>
    pieces.toSorted((a, b) => b.value - a.value).slice(0, 12),
  );
  const size = Math.max(Math.abs(top[0].value), floor);
  return trial.values.map((_, k) => {
    const onLoop = Math.max(...perLoop.map((sizes) => sizes[k]));
    return onLoop > 0
      ? onLoop
      : Math.max(...top.map((piece) => Math.abs(piece.gradient()[k]))) / size;
  });
}

/** A solver at work on one aim, in coordinates scaled at its first point. */
export class Phase {
  private constructor(
    private readonly coordinates: Coordinates,
    readonly search: Search,
  ) {}

  /** Undefined if the trial is outside the aim's domain, or there is nothing to minimise. */
  static begin(task: Task, aim: Aim, trial: Trial, solver: Solver): Phase | undefined {
    return unlessDegenerate(() => {
      const raw = aim.pieces(trial);
      if (!raw || raw.objective.length === 0) return undefined;
      const coordinates = new Coordinates(
        task.family.variables,
        trial.values,
        sensitivities(trial, raw, aim.floor),
      );
      const origin = new Float64Array(trial.values.length);
      const search = solver.create(
        programOf(task, aim, coordinates),
        origin,
        pointOf(trial, raw, coordinates),
      );
      return new Phase(coordinates, search);
    });
  }

  get trial(): Trial {
    return (this.search.point as TrialPoint).trial;
  }

  /** Goes on from the same values with other goals, or with a closer look at them. False if it cannot. */
  continueOn(task: Task, aim: Aim, trial: Trial): boolean {
    const raw = unlessDegenerate(() => aim.pieces(trial));
    if (!raw || raw.objective.length === 0) return false;
    this.search.continueOn(
      programOf(task, aim, this.coordinates),
      pointOf(trial, raw, this.coordinates),
    );
    return true;
  }
}

function pointOf(trial: Trial, raw: Point, coordinates: Coordinates): TrialPoint {
  const convert = (pieces: readonly Piece[]) => coordinates.pieces(pieces, trial.values);
  let walls: Piece[] | undefined;
  return {
    trial,
    objective: convert(raw.objective),
    constraints: convert(raw.constraints),
    walls: () => (walls ??= convert(raw.walls())),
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
      return raw && raw.objective.length > 0 ? pointOf(trial, raw, coordinates) : undefined;
    },
  };
}
