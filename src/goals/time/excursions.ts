import { range } from '../../linalg/matrix';
import { mergeNodes } from '../../lti/frequency/grid';
import { inputCount, outputCount, type System } from '../../lti/system';
import type { Corner } from '../../loop/fields';
import type { TimeResponse } from '../../loop/timeResponse';
import { localMaxima } from '../../optim/localMaxima';
import { once, type Piece } from '../../optim/pieces';
import type { Finding } from '../measurement';

/** Evenly spaced times join the contacts, so that the solver sees a bulge before it forms. */
const SAMPLES = 24;
const MAX_CONTACTS = 16;

/** A smooth stretch of a limit: an upper one if `sign` is 1, and a lower one if it is −1. */
export interface Fence {
  readonly sign: 1 | -1;
  readonly from: number;
  readonly to: number;
  at(t: number): number;
  /** Times that show its turns, if it is not straight. */
  readonly nodes?: readonly number[];
}

/** The straight stretches of one side of an envelope, up to the horizon. */
export function fencesOf(corners: readonly Corner[] = [], sign: 1 | -1, horizon: number): Fence[] {
  return corners.flatMap(([from, start], i): Fence[] => {
    const [end, finish] = corners[i + 1] ?? [Infinity, start];
    if (from > horizon || end === from) return [];
    const slope = (finish - start) / (end - from);
    return [{ sign, from, to: Math.min(end, horizon), at: (t) => start + slope * (t - from) }];
  });
}

export interface Pairing {
  readonly output: number;
  readonly input: number;
  /** Whether the output should not respond to this input. */
  readonly cross: boolean;
}

/** Every pair of an output and an input. In a square channel, those off the diagonal are cross-couplings. */
export function pairings(system: System): Pairing[] {
  const [outputs, inputs] = [outputCount(system), inputCount(system)];
  return range(inputs).flatMap((input) =>
    range(outputs).map((output) => ({
      output,
      input,
      cross: outputs === inputs && output !== input,
    })),
  );
}

/** The largest excursion of the responses beyond their fences; negative if they stay clear. */
export function largestExcursion(
  response: TimeResponse,
  pairs: readonly Pairing[],
  fences: (pair: Pairing) => readonly Fence[],
  horizon: number,
): Finding {
  const pieces = pairs.flatMap((pair) =>
    fences(pair).flatMap(({ sign, from, to, at, nodes = [] }, index): Piece[] => {
      const { output, input } = pair;
      const curves = response.curves(input);
      // A fence holds up to its end, but not for a jump of the response at that instant.
      const end = to > from && to < horizon ? to * (1 - 1e-12) : to;
      const excess = (t: number) => sign * (curves.at(output, t) - at(t));
      const piece = (t: number, value: number, kind: string): Piece => ({
        value,
        family: `${output} ${input} ${index} ${kind}`,
        position: t,
        gradient: once(() => response.gradient(output, input, t).map((g) => sign * g)),
      });
      const grid =
        nodes.length > 0 ? mergeNodes(curves.nodes(from, end), nodes) : curves.nodes(from, end);
      const contacts = localMaxima(excess, grid, MAX_CONTACTS);
      const samples = range(SAMPLES, 1)
        .map((k) => horizon * (k / (SAMPLES + 1)) ** 1.5)
        .filter((t) => t > from && t < end);
      return [
        ...contacts.map(({ position, value }) => piece(position, value, 'contact')),
        ...samples.map((t) => piece(t, excess(t), `at ${t}`)),
      ];
    }),
  );
  const worst = pieces.reduce((a, b) => (b.value > a.value ? b : a));
  const { value, position: time } = worst;
  return { value, time, pieces, basis: 'sampled', ...(response.note && { detail: response.note }) };
}
