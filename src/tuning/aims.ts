import { highest, once, rescaled, type Piece } from '../optim/pieces';
import { sensitivityBarrier } from './barrier';
import type { Aim } from './phase';
import type { Task } from './task';
import type { Trial } from './trial';

/** Hard goals are kept this far inside their limits, so that rounding cannot undo "met". */
export const CLEARANCE = 2e-6;
/** No pole may be faster than this many times the highest frequency that the user has spoken of. */
export const SPEED_LIMIT = 1e6;
/** Poles are steered clear of the axis by this fraction of the lowest such frequency. */
const LEAST_DECAY = 1e-7;

const level = (value: number, size: number): Piece => ({
  value,
  family: 'level',
  position: 0,
  gradient: () => new Float64Array(size),
});

/** The spectral abscissa, in units of `rate`. */
export function stabilising(task: Task, rate: number): Aim {
  const most = 6 + task.family.variables.length;
  return {
    floor: 0.01,
    pieces: (trial) => ({
      objective: trial.realParts(most, 1 / rate),
      constraints: [],
      walls: () => [],
    }),
  };
}

/** Builds aims on the stable loops that are no faster than the limit, or than `from` already is. */
function whileStable(
  task: Task,
  from: Trial,
  pieces: (trial: Trial) => [Piece[], Piece[]],
  floor: number,
): Aim {
  const usual = SPEED_LIMIT * task.fastest();
  const limit = usual * Math.max(1, 1.001 * (1 + highest(from.speeds(usual))));
  const barrier = once(() => sensitivityBarrier(task.family));
  return {
    floor,
    pieces(trial) {
      const inside = trial.stable() && highest(trial.speeds(limit)) <= 0;
      const [objective, constraints] = inside ? pieces(trial) : [[], []];
      const walls = () => [
        ...trial.realParts(3, 1, LEAST_DECAY * task.frequencies[0]),
        ...trial.speeds(limit),
      ];
      return { objective, constraints, walls, barrier: () => (inside ? barrier()(trial) : []) };
    },
  };
}

/** The worst hard goal, down to `depth` inside its limit. */
export function meetingHardGoals(task: Task, from: Trial, depth: number): Aim {
  const enough = level(1 - depth, from.values.length);
  return whileStable(task, from, (trial) => [[...trial.hard().pieces, enough], []], 1);
}

/** The worst soft goal, subject to the hard ones. */
export function improving(task: Task, from: Trial): Aim {
  const pieces = (trial: Trial): [Piece[], Piece[]] => [
    [...trial.soft().pieces],
    rescaled(trial.hard().pieces, 1, CLEARANCE - 1),
  ];
  return whileStable(task, from, pieces, 0);
}
