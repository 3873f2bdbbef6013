import type { Dynamics } from '../dynamics';
import type { System } from '../system';
import type { Curves } from './curves';
import { InverseLaplace, type Accuracy } from './inverseLaplace';
import { Simulator } from './simulate';

export interface Steps {
  /** The responses of all outputs to a unit step on one input. */
  step(input: number): Curves;
  /** Absent for a simulation, whose error is too small to matter. */
  readonly accuracy?: Accuracy;
}

/** The step responses of any system: simulated to `tolerance` or, if it has parts, by the inverse transform. */
export const stepsOf = (
  { system, dynamics }: { readonly system: System; readonly dynamics: Dynamics },
  horizon: number,
  tolerance: number,
): Steps =>
  system.parts
    ? new InverseLaplace(system, dynamics, horizon)
    : new Simulator(system, horizon, tolerance);

/** A few words on the accuracy of the inverse transform. `derived` responses are a step's slope or area. */
export function describeAccuracy({ error, blur }: Accuracy, derived: boolean): string {
  const jumps = blur ? `, except within ${Number(blur.toPrecision(1))} of a jump` : '';
  const size = error < 1e-3 ? error.toExponential(0) : Number(error.toPrecision(1));
  return `Inverse transform, ${derived ? 'step ' : ''}±${size}${jumps}.`;
}
