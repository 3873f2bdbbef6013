// The work on one box: prune it, or else look for a worse point in it and say how to go on.
import type { Variable } from '../../loop/variables';
import { pointBox, type Box, type Interval } from '../lft/interval';
import { overlap, scaledBox } from '../lft/scaledBox';
import { cellOf, centreHolds } from '../mu/cell';
import { suspect } from '../mu/suspect';
import { sweep, type SweepOptions, type Swept } from '../mu/sweep';
import type { Part, Posed } from './questions';

import { split } from './split';
import type { Outcome, Task } from './tasks';
import type { Witnesses } from './witnesses';

/** A box at every so many levels of the tree gets a climb of its own. */
const CLIMB_EVERY = 5;
/** A box whose probes clear only slivers is better split. See `SweepOptions`. */
const EFFORT = { probes: 150, slivers: 12, patience: 3 };
/** Milliseconds after which a sweep hands back what is left, so that a search can be stopped. */
const TURN = 700;
/** A box that is not split takes no more turns than this. */
const MAX_DEPTH = 400;

/** Tries to prove that a part stays below a level on a box, at the frequencies that are still open. */
function attempt(
  part: Part,
  box: Box | undefined,
  level: number,
  open: readonly Interval[],
  options?: SweepOptions,
): Swept {
  if (!box) return { open: [], test: 'small gain', stuck: false };
  const { plant, claim } = part.at(level);
  const cell = cellOf(plant, box, claim);
  // If no pole crosses the line within the box, all stay on the side on which the centre has them.
  const sound = cell && (claim.gain !== undefined || centreHolds(cell));
  return sound ? sweep(cell, open, options) : { open, test: 'small gain', stuck: true };
}

/** Whether the plant is stable at a point, at which the design itself may have no meaning. */
function isStableAt(part: Part, point: readonly number[]): boolean {
  const { plant, claim } = part.at(1);
  const cell = cellOf(plant, pointBox(point), claim);
  return cell !== undefined && centreHolds(cell);
}

export function examine(
  task: Task,
  question: Posed,
  parameters: readonly Variable[],
  witnesses: Witnesses,
): Outcome {
  const { target, fallback, found } = task;
  const { kind } = question;
  const part = question.parts()[task.part];
  const within = (level: number) =>
    kind === 'distance' ? overlap(task.box, scaledBox(parameters, 1 / level)) : task.box;
  const box = within(target);
  const { open, test, obstacle, stuck } = attempt(part, box, target, task.open, {
    ...EFFORT,
    hint: task.hint,
    until: performance.now() + TURN,
  });
  if (!box || open.length === 0) return { pruned: test };

  const { plant, claim } = part.at(target);
  const halves = split(box, scaledBox(parameters, 1), plant, obstacle);
  const advancing = !stuck || (halves.length === 0 && obstacle?.blocked === false);
  if (advancing && task.depth < MAX_DEPTH) return { open, halves: [box], fallbackHolds: false };

  const start = suspect(box, obstacle);
  const thorough = halves.length === 0 || task.depth % CLIMB_EVERY === CLIMB_EVERY - 1;
  const witness =
    witnesses.hunt(question, part.model, { box, size: claim.size, start, found, thorough }) ??
    (kind === 'distance' ? witnesses.edge(start, (point) => isStableAt(part, point)) : undefined);
  const hint = obstacle?.frequency ?? task.hint;
  if (witness) return { open, hint, halves, fallbackHolds: false, witness };

  // Complex blocks leave a gap of their own, which shows on a single point and which no split closes.
  const hopeless =
    thorough &&
    obstacle?.blocked &&
    plant.links.some(({ kind }) => kind === 'complex' || kind === 'delay') &&
    attempt(part, pointBox(start), target, [[obstacle.frequency, obstacle.frequency]]).obstacle
      ?.blocked;
  // A line further right meets the poles at other frequencies, so it inherits nothing.
  const bands = kind === 'abscissa' ? part.bands : open;
  const fallbackHolds =
    fallback !== undefined &&
    attempt(part, within(fallback), fallback, bands, {
      ...EFFORT,
      patience: 0,
      hint,
      until: performance.now() + 3 * TURN,
    }).open.length === 0;
  return { open, hint, halves: hopeless ? [] : halves, fallbackHolds };
}
