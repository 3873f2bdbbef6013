// The peaks of a criterion on a grid, for loops without dead time.
import { modalResponse } from '../../lti/frequency/modalResponse';
import type { FrequencyResponse } from '../../lti/frequency/response';
import type { Complex } from '../../linalg/complex';
import { localMaxima, type Maximum } from '../../optim/localMaxima';
import type { Criterion } from './criterion';

/** Peaks below this share of the highest cannot become active in one step. */
export const NEARLY_ACTIVE = 0.25;
export const MAX_PEAKS = 16;
/** A grid fitted to the poles shows at least this share of a peak's height. */
const SHOWN = 0.7;

/** Where the samples bend by more than this share of the highest, a peak is plain to see. */
const FLAT = 0.02;

/**
 * Samples f at the nodes, and halves the intervals in which, judged by its bends nearby, it could rise above
 * the highest sample. Tuning flattens a response, and would otherwise learn to hide a hump between two nodes.
 */
function sample(f: (frequency: number) => number, nodes: readonly number[]): [number[], number[]] {
  const values = nodes.map((frequency) => f(frequency));
  const top = values.reduce((a, b) => Math.max(a, b));
  const last = nodes.length - 1;
  const bend = (i: number) =>
    Math.abs(values[Math.abs(i - 1)] - 2 * values[i] + values[i < last ? i + 1 : i - 1]);
  const [at, found] = [[nodes[0]], [values[0]]];
  for (let i = 0; i < last; i++) {
    const slack = 0.5 * Math.max(bend(i), bend(i + 1));
    const doubtful = slack > 1e-7 * Math.abs(top) && slack < FLAT * Math.abs(top);
    if (doubtful && Math.max(values[i], values[i + 1]) + slack > top) {
      at.push((nodes[i] + nodes[i + 1]) / 2);
      found.push(f(at[at.length - 1]));
    }
    at.push(nodes[i + 1]);
    found.push(values[i + 1]);
  }
  return [at, found];
}

/** The refined peaks of f that could be nearly active. */
export function scan(f: (frequency: number) => number, grid: readonly number[]): Maximum[] {
  const [nodes, values] = sample(f, grid);
  const top = values.reduce((a, b) => Math.max(a, b));
  const floor = top > 0 ? SHOWN * NEARLY_ACTIVE * top : -Infinity;
  const isPeak = (value: number, i: number) =>
    value >= floor &&
    (i === 0 || value > values[i - 1]) &&
    (i === values.length - 1 || value >= values[i + 1]);
  return localMaxima(
    f,
    nodes,
    Math.min(MAX_PEAKS, Math.max(1, values.filter(isPeak).length)),
    values,
  );
}

/** Whether a modal sum would be quicker than exact values at so many nodes. */
export function suitsModalScan(
  { pencil, direct }: FrequencyResponse,
  poles: number,
  nodes: number,
): boolean {
  const saving = (pencil.size * (Math.min(direct.rows, direct.cols) + 1)) / direct.data.length;
  return pencil.size >= 20 && saving > 1.5 && nodes > 1.5 * poles;
}

/**
 * As `scan`, but the peaks are located on a modal sum. Their values are exact. Undefined unless the sum
 * agrees with the exact response at each of them, and at a few other nodes.
 */
export function modalScan(
  criterion: Criterion,
  response: FrequencyResponse,
  poles: readonly Complex[],
  nodes: readonly number[],
): Maximum[] | undefined {
  const sum = modalResponse(response, poles);
  if (!sum) return undefined;
  const rough = (frequency: number) => criterion.value(sum(frequency), frequency);
  const exact = (frequency: number) => criterion.value(response.at(frequency), frequency);
  const located = scan(rough, nodes);
  const peaks = located.map((peak) => ({ ...peak, value: exact(peak.position) }));
  const tolerance = 1e-5 * Math.abs(peaks[0].value);
  const samples = [0, 0.25, 0.5, 0.75].map((share) => nodes[Math.floor(share * nodes.length)]);
  const agrees =
    peaks.every(({ value }, k) => Math.abs(value - located[k].value) <= tolerance) &&
    samples.every((frequency) => Math.abs(rough(frequency) - exact(frequency)) <= 100 * tolerance);
  return agrees ? peaks : undefined;
}
