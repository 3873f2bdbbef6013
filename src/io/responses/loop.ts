// A first design around a measured plant, with goals that lie inside the measured range.
import { FORMAT, type Design } from '../../design/design';
import { patched, unlessEmpty } from '../../design/edits';
import type { Goal } from '../../goals/goalType';
import { round } from '../../goals/measurement';
import { range } from '../../linalg/matrix';
import { complexSvd } from '../../linalg/svd';
import type { Block } from '../../loop/blockType';
import { table } from '../../loop/shapes';
import { entryOf, sizeOf, unwrappedPhase, type FrequencyData } from '../../lti/fit/data';
import { likelyIntegrators } from '../../lti/irrational/measured';
import { peakGoal, pidBlocks, ROBUSTNESS } from '../fit/pidLoop';
import { withMeasurements, type Facts } from './measuredPlant';
import type { Measurement } from './sweeps';

const DEGREE = Math.PI / 180;

/** The sign of a scalar response's gain at low frequency, and its phase lag once that sign is out. */
export function lagsOf(data: FrequencyData, integrators: number) {
  const phases = unwrappedPhase(data);
  const halfTurns = Math.round(phases[0] / Math.PI + integrators / 2);
  return { sign: halfTurns % 2 ? -1 : 1, lags: phases.map((phase) => halfTurns * Math.PI - phase) };
}

/** The last sample that a PID can bring to crossover: before the lag grows too large, and well inside the range. */
function reachOf(data: FrequencyData, integrators: number): number {
  const { frequencies } = data;
  const { lags } = lagsOf(data, integrators);
  const most = (integrators < 2 ? 140 : 195) * DEGREE;
  const [low, high] = [frequencies[0], frequencies[frequencies.length - 1]];
  const [floor, ceiling] = [0.15, 0.8].map((share) => low * (high / low) ** share);
  return frequencies.findIndex((w, k) => w >= ceiling || (w >= floor && lags[k] > most));
}

const tracking = (bandwidth: number): Goal => ({
  name: 'tracking',
  type: 'tracking',
  from: ['r'],
  to: ['y'],
  bandwidth: round(bandwidth),
  peakError: 2,
});

/** A PID that crosses over with a phase margin of 55°, at half the frequency within its reach. */
function scalarLoop(data: FrequencyData, { integrators, flip }: Facts) {
  const { frequencies, values } = data;
  const reach = frequencies[reachOf(data, integrators)];
  const k = frequencies.findIndex((w) => w >= reach / 2);
  const { sign, lags } = lagsOf(data, integrators);
  const [w, size] = [frequencies[k], (flip ? -sign : sign) / (sizeOf([values[k]]) || 1)];
  const lead = Math.min(Math.max(lags[k] - 125 * DEGREE, -80 * DEGREE), 60 * DEGREE);
  const slope = Math.tan(lead);
  const integral = Math.max(-slope, 0.1);
  const [kp, ki, kd] = [1, integral * w, (slope + integral) / w].map((gain) =>
    Number((gain * size * Math.cos(lead)).toPrecision(3)),
  );
  return {
    blocks: pidBlocks({ kp, ki, kd, tf: round(0.1 / w) }),
    goals: [tracking(w / 2), ROBUSTNESS, peakGoal('noise gain', 'u', round(10 * Math.abs(size)))],
  };
}

/** A PI on every pair of signals. With more outputs than inputs, a gain that lessens a load's effect. */
function matrixLoop(data: FrequencyData) {
  const { rows, cols } = data.values[0];
  const reaches = range(Math.min(rows, cols)).map((i) => {
    const entry = entryOf(data, i * cols + i);
    return reachOf(entry, likelyIntegrators(entry));
  });
  const k = Math.min(...reaches);
  const { sigma } = complexSvd(data.values[k]);
  const weakest = Math.max(sigma[sigma.length - 1], 1e-3 * sigma[0]) || 1;
  const noise = peakGoal('noise gain', 'u', round(10 / weakest));
  const zero = table(cols, rows, () => 0);
  const [error, pid] = pidBlocks({ kp: 0, ki: 0, kd: 0, tf: 0 });
  if (rows <= cols) {
    const blocks = [error, { ...pid, kp: zero, ki: zero, tune: ['kp', 'ki'] }];
    return { blocks, goals: [tracking(data.frequencies[k] / 6), ROBUSTNESS, noise] };
  }
  return {
    blocks: [error, { name: 'C', type: 'gain', in: ['e'], out: ['u'], k: zero, tune: true }],
    goals: [
      { name: 'load', type: 'gain', from: ['u'], to: ['y'] },
      { ...ROBUSTNESS, from: ['u'], to: ['u'] },
      noise,
    ],
  };
}

export function designOnMeasurements(
  measurements: readonly Measurement[],
  facts: Facts,
  title: string,
  hertz: boolean,
): Design {
  const [first] = measurements;
  const { rows, cols } = first.values[0];
  const { blocks, goals } = rows * cols === 1 ? scalarLoop(first, facts) : matrixLoop(first);
  const plant: Block = { name: 'G', type: 'measured', in: ['u'], out: ['y'] };
  const wide = Object.entries({ r: rows, e: rows, u: cols, y: rows }).filter(([, n]) => n > 1);
  const design = patched<Design>(
    { format: FORMAT, title, blocks: [...blocks, plant], goals },
    {
      widths: unlessEmpty(Object.fromEntries(wide)),
      view: hertz ? { units: { frequency: 'Hz' } } : undefined,
    },
  );
  return withMeasurements(design, plant, measurements, facts);
}
