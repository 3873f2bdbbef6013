import { add, type Matrix } from '../../linalg/matrix';
import { highest, type Piece } from '../../optim/pieces';
import { SPEED_LIMIT } from '../../tuning/aims';
import { Coordinates } from '../../tuning/coordinates';
import { surroundingsOf } from '../../tuning/phase';
import { correlations } from '../../tuning/scales';
import type { Task } from '../../tuning/task';
import { Trial } from '../../tuning/trial';
import type { Condition } from './conditions';
import { Inequality } from './inequality';

/** The loops at Δ = 0, and the inequalities, for one set of the tuned numbers. */
export class Controller {
  readonly trial: Trial;
  private readonly inequalities: ReadonlyMap<Condition, Inequality>;

  constructor(
    readonly conditions: readonly Condition[],
    readonly values: Float64Array,
  ) {
    const loops = new Map(
      [...new Set(conditions.map(({ lft }) => lft))].map((lft) => [lft, lft.loop(values)]),
    );
    const of = (condition: Condition) =>
      new Inequality(condition, loops.get(condition.lft) ?? condition.lft.loop(values));
    this.inequalities = new Map(conditions.map((condition) => [condition, of(condition)]));
    this.trial = new Trial([], values, [...loops.values()]);
  }

  inequality(condition: Condition): Inequality {
    return (
      this.inequalities.get(condition) ?? new Inequality(condition, condition.lft.loop(this.values))
    );
  }

  /** Without this, the inequalities show nothing. */
  get stable(): boolean {
    return (
      this.trial.stable() &&
      [...this.inequalities.values()].every(({ channel }) => channel.dynamics.stable())
    );
  }
}

/** The controllers near one, in coordinates that the user's units do not change. */
export class Freedom {
  readonly coordinates: Coordinates;
  readonly shape: Matrix;
  private readonly speedLimit: number;

  constructor(
    private readonly origin: Controller,
    task: Task,
  ) {
    const loops = surroundingsOf(task, origin.trial);
    const effects = loops
      .map((loop) => loop.sensitivities())
      .reduce((a, b) => a.map((size, k) => Math.max(size, b[k])));
    this.coordinates = new Coordinates(task.family.variables, origin.values, effects);
    this.shape = correlations(loops.map((loop) => loop.gram()).reduce((a, b) => add(a, b)));
    const usual = SPEED_LIMIT * task.fastest();
    this.speedLimit = usual * Math.max(1, 1.001 * (1 + highest(origin.trial.speeds(usual))));
  }

  at(offsets: Float64Array): Controller {
    return new Controller(this.origin.conditions, this.coordinates.values(offsets));
  }

  allows(controller: Controller): boolean {
    return controller.stable && highest(controller.trial.speeds(this.speedLimit)) <= 0;
  }

  walls({ trial, values }: Controller): Piece[] {
    return this.coordinates.pieces(
      [...trial.realParts(3), ...trial.speeds(this.speedLimit)],
      values,
    );
  }

  /** A gradient by the tuned numbers, in these coordinates. */
  converted({ values }: Controller, gradient: Float64Array): Float64Array {
    return this.coordinates
      .pieces([{ value: 0, family: '', position: 0, gradient: () => gradient }], values)[0]
      .gradient();
  }
}
