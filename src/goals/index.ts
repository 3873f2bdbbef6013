import { controllerPoles } from './controllerPoles';
import { coprime } from './coprime';
import { impulse, ramp, step } from './envelopes';
import { follow } from './follow';
import { gain } from './gain';
import type { GoalType } from './goalType';
import { h2 } from './h2';
import { hankel } from './hankel';
import { initial } from './initial';
import { iae, ise } from './integralError';
import { maxLoopGain, minLoopGain } from './loopGain';
import { loopShape } from './loopShape';
import { margins } from './margins';
import { passivity } from './passivity';
import { poles } from './poles';
import { rejection } from './rejection';
import { sensitivity } from './sensitivity';
import { sparsity } from './sparsity';
import { stabilityRadius } from './stabilityRadius';
import { tracking } from './tracking';

/** Every goal type, in the order of the menu. */
export const GOAL_TYPES: readonly GoalType[] = [
  step,
  impulse,
  ramp,
  initial,
  follow,
  iae,
  ise,
  gain,
  sensitivity,
  tracking,
  rejection,
  passivity,
  minLoopGain,
  maxLoopGain,
  loopShape,
  coprime,
  margins,
  poles,
  controllerPoles,
  stabilityRadius,
  h2,
  hankel,
  sparsity,
];

/** The type of a goal that has passed validation. */
export function goalType({ type }: { readonly type: string }): GoalType {
  const found = GOAL_TYPES.find((candidate) => candidate.type === type);
  if (!found) throw new RangeError(`Unknown goal type "${type}".`);
  return found;
}
