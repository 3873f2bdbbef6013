import { range } from '../../linalg/matrix';
import { slotsOf } from '../../lti/irrational/part';
import { internalCount, type System } from '../../lti/system';

export interface DeadTime {
  /** The time before the output first responds. */
  readonly time: number;
  /** Whether the system is just a rational one behind that dead time. Otherwise its gain may ripple. */
  readonly pure: boolean;
  /** With parts, which are never pure: whether all paths have that one dead time. */
  readonly single?: boolean;
}

/** The dead time of a system with one input and one output, from the paths between them. */
export function deadTimeOf(system: System): DeadTime {
  const { states, parts = [], matrix } = system;
  const delays = [...system.delays];
  for (const { first, part } of parts) if (slotsOf(part) === 1) delays[first] = part.lag;
  const verdict = (time: number, alike: boolean): DeadTime =>
    parts.length === 0
      ? { time, pure: alike }
      : { time, pure: false, single: alike && !parts.some(({ part }) => part.ripples) };
  if (delays.every((time) => time === 0)) return verdict(0, true);
  const port = internalCount(system);
  const arrival = Array<number>(port + 1).fill(Infinity);
  const pending = [{ from: port, time: 0 }];
  let pure = true;
  for (let next = pending.pop(); next; next = pending.pop()) {
    for (const to of range(port + 1)) {
      if (matrix.data[to * matrix.cols + next.from] === 0) continue;
      const time = next.time + (delays[to - states] ?? 0);
      const tie = Math.abs(time - arrival[to]) <= 1e-12 * time;
      if (!tie && arrival[to] < Infinity) pure = false;
      if (tie || time > arrival[to]) continue;
      arrival[to] = time;
      if (to < port) pending.push({ from: to, time });
    }
  }
  return verdict(arrival[port] < Infinity ? arrival[port] : 0, pure);
}
