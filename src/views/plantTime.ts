import type { Design } from '../design/design';
import { Family } from '../design/family';
import { round } from '../goals/measurement';
import { modulus, type Complex } from '../linalg/complex';
import { inputCount, outputCount } from '../lti/system';
import { trueZeros } from './siso/zeros';

const total = (times: readonly number[]) => times.reduce((sum, time) => sum + time, 0);

/**
 * A rule of thumb for the time in which a PID can settle the plant block `name`: three
 * dead times, and two of each lag and inverse response, less for the slowest, which it can cancel.
 * Undefined for a plant without a time scale, such as an integrator, or without states.
 */
export function likelySettlingTime(design: Design, name: string): number | undefined {
  const loop = new Family({ ...design, goals: [] }, 'tuned').loop(0);
  const plant = loop.block(name);
  const { pencil } = plant.dynamics;
  if (plant.system.parts) return undefined;
  const times = (roots: readonly Complex[]) =>
    roots.map((root) => 1 / modulus(root)).filter((time) => time * pencil.norm < 1e7);
  const lags = times(pencil.poles());
  const scalar = inputCount(plant.system) * outputCount(plant.system) === 1;
  const inverse = scalar ? times(trueZeros(plant.system).filter(({ re }) => re > 0)) : [];
  const settling =
    3 * total(pencil.delays) + 2 * total([...lags, ...inverse]) - 0.75 * Math.max(0, ...lags);
  return settling > 0 && settling < Infinity ? round(settling) : undefined;
}
