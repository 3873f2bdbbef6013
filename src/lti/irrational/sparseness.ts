import { complex } from '../../linalg/complex';
import { mergeNodes } from '../frequency/grid';
import { Pencil } from '../frequency/pencil';
import { wrapped } from '../frequency/polygon';
import type { System } from '../system';

/** From one sample to the next, the return difference may turn by this much and no more. */
const SAFE_TURN = Math.PI / 3;

/**
 * The stretches on which measured samples lie too far apart to count encirclements. Between two
 * samples, the rest of the loop is held at one frequency and the measurement alone steps on: if
 * that turns det(I − ΔM) far, the true curve might pass the origin on either side.
 */
export function sparseStretches(system: System): [number, number][] {
  const { parts = [] } = system;
  const samples = parts.flatMap(({ part }) => part.measured ?? []);
  if (samples.length === 0) return [];
  let read = 0;
  const held = parts.map(({ part, ...rest }) => ({
    ...rest,
    part: part.measured ? { ...part, at: () => part.at(complex(0, read)) } : part,
  }));
  // One pencil for each end, since a pencil keeps its factors while s stays the same.
  const pencils = [0, 1].map(() => new Pencil({ ...system, parts: held }));
  const stretches: [number, number][] = [];
  mergeNodes(samples, []).reduce((from, to) => {
    const [before, after] = [from, to].map((at, end) => {
      read = at;
      return pencils[end].logDeterminant(complex(0, Math.sqrt(from * to))).im;
    });
    const last = stretches.at(-1);
    if (Math.abs(wrapped(after - before)) <= SAFE_TURN) return to;
    if (last && from < 1.2 * last[1]) last[1] = to;
    else stretches.push([from, to]);
    return to;
  });
  return stretches;
}
