import { range } from '../../linalg/matrix';
import { Dynamics } from '../../lti/dynamics';
import { fromStateSpace, type StateSpace } from '../../lti/system';
import { channelOf } from '../../loop/channel';
import { largestGain } from './criterion';
import { PeakSearch } from './peakSearch';

/** The H∞ norm of a system that is no part of a loop; infinite if it is unstable. */
export function peakGain(stateSpace: StateSpace): number {
  const system = fromStateSpace(stateSpace);
  const dynamics = new Dynamics(system);
  if (!dynamics.stable()) return Infinity;
  const [inputs, outputs] = [stateSpace.D.cols, stateSpace.D.rows].map((count) =>
    range(count, system.states),
  );
  const channel = channelOf({ system, slopes: [], delaySlopes: [] }, dynamics, inputs, outputs, 0);
  return new PeakSearch(largestGain()).run(channel, true).value;
}
