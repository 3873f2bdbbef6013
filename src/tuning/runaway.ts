import type { Design } from '../design/design';
import { freeName } from '../design/edits';
import { Family } from '../design/family';
import type { Goal } from '../goals/goalType';
import { round } from '../goals/measurement';
import { modulus } from '../linalg/complex';
import { largestSingularValue } from '../linalg/svd';
import { FrequencyResponse } from '../lti/frequency/response';
import type { Channel } from '../loop/channel';
import { signalName } from '../loop/signals';
import { Task } from './task';

export interface Advice {
  readonly message: string;
  /** A goal that would put it right. */
  readonly goal?: Goal;
}

/** A loop this much faster or stronger than anything that plant and goals ask for has run away. */
const EXCESS = 100;

const gainAt = ({ system }: Channel, frequency: number) =>
  largestSingularValue(
    new FrequencyResponse(system).evaluate({ re: 0.1 * frequency, im: frequency }),
  );

/** Says so if a tuned design's gains have run away, and offers a limit on the control effort. */
export function runawayAdvice(design: Design): Advice | undefined {
  const task = new Task(new Family(design, 'tuned'));
  const { family, frequencies } = task;
  const loop = family.loop(0);
  const poles = loop.modes().dynamics.pencil.poles();
  const tooFast = poles.some((pole) => modulus(pole) > EXCESS * task.fastest());
  const tuned = family.blocks.filter(({ name }) =>
    family.variables.some(({ block }) => block === name),
  );
  for (const block of tuned.length > 0
    ? tuned
    : family.blocks.filter((_, k) => family.members[0].whole.varies[k])) {
    const own = family.variables.filter((variable) => variable.block === block.name);
    if (
      block.type === 'eigenstructure' ||
      (own.length > 0 && own.every(({ min, max }) => max - min < Infinity))
    )
      continue;
    const plant = loop.surroundings(block.name);
    const around = gainAt(plant, task.fastest()) * gainAt(loop.block(block.name), task.fastest());
    if (around === 0 || (!tooFast && around < EXCESS)) continue;
    const limited = design.goals.some(
      ({ off, to, max }) =>
        !off &&
        max !== undefined &&
        Array.isArray(to) &&
        block.out.every((name) => to.includes(name)),
    );
    if (limited && around < EXCESS) continue;
    // Ten times the gain that gives a loop gain of 1 at the plant's and goals' middle frequency.
    const middle = Math.sqrt(frequencies[0] * frequencies[frequencies.length - 1]);
    const max = round(10 / gainAt(plant, middle));
    const name = freeName('control effort', design.goals);
    const from = block.in.map(signalName).slice(block.type === 'pid2' ? block.in.length / 2 : 0);
    return {
      message: `The gains of ${block.name} run away: the goals reward ever higher gain, and nothing limits it. Limit the gain from ${from.join(', ')} to ${block.out.join(', ')} to what the actuator and the noise allow.`,
      goal: { name, type: 'gain', from, to: block.out, max, hard: true },
    };
  }
  return undefined;
}
