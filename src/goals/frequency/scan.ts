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

/** The refined peaks of f that could be nearly active. */
export function scan(f: (frequency: number) => number, nodes: readonly number[]): Maximum[] {
  const values = nodes.map((frequency) => f(frequency));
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
