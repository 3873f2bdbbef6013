import { range } from '../../linalg/matrix';
import { requireStates } from '../../lti/irrational/part';
import { approximate } from '../../lti/pade';
import { fromStateSpace, internalCount, type System } from '../../lti/system';

const MAX_PATHS = 500_000;
const PADE_ORDER = 10;

/** Adds gain · column(t − delay) to a row of [ẋ; y], from a column of [x; u]. */
export interface Path {
  readonly row: number;
  readonly col: number;
  readonly gain: number;
  readonly delay: number;
}

export interface Retimed {
  readonly states: number;
  /** None between two states has a delay. */
  readonly paths: readonly Path[];
  /** False if the dead times had to be approximated. */
  readonly exact: boolean;
}

/** Every path through the dead times; undefined if they form a loop among themselves. */
function pathsOf(system: System): Path[] | undefined {
  const { states: n, delays, matrix } = system;
  const outer = (k: number) => (k < n ? k : k - delays.length);
  const isDelay = (k: number) => k >= n && k < internalCount(system);
  const paths: Path[] = [];
  const pending = range(matrix.cols)
    .filter((col) => !isDelay(col))
    .map((col) => ({ col, via: col, gain: 1, delay: 0, depth: 0 }));
  for (const { col, via, gain: before, delay, depth } of pending) {
    if (depth > delays.length || pending.length + paths.length > MAX_PATHS) return undefined;
    for (let row = 0; row < matrix.rows; row++) {
      const gain = before * matrix.data[row * matrix.cols + via];
      if (gain === 0) continue;
      if (!isDelay(row)) paths.push({ row: outer(row), col: outer(col), gain, delay });
      else pending.push({ col, via: row, gain, delay: delay + delays[row - n], depth: depth + 1 });
    }
  }
  return paths;
}

/** For each state, how far to run it ahead so that it reads the states before it without delay. */
function leadsOf(n: number, paths: readonly Path[]): number[] {
  const neighbours = range(n).map((): [number, number][] => []);
  for (const { row, col, delay } of paths) {
    if (row >= n || col >= n) continue;
    neighbours[col].push([row, delay]);
    neighbours[row].push([col, -delay]);
  }
  const leads: number[] = [];
  for (const root of range(n)) {
    if (leads[root] !== undefined) continue;
    const group = new Map([[root, 0]]);
    for (const [state, lead] of group) {
      for (const [next, delay] of neighbours[state])
        if (!group.has(next)) group.set(next, lead + delay);
    }
    const soonest = paths.reduce(
      (least, { row, col, delay }) =>
        row < n ? least : Math.min(least, delay + (group.get(col) ?? Infinity)),
      Infinity,
    );
    for (const [state, lead] of group) leads[state] = lead - (soonest < Infinity ? soonest : 0);
  }
  return leads;
}

/**
 * Moves all dead time to the inputs and outputs, by giving each state a clock of its own. That
 * fails where a dead time lies in a loop of the plant itself, or where two paths with different
 * dead times join the same states. Padé approximations then stand in.
 */
export function retimed(system: System): Retimed {
  requireStates(system, 'The sampled loop');
  const n = system.states;
  const found = pathsOf(system);
  const leads = leadsOf(n, found ?? []);
  const slack = 1e-12 * Math.max(0, ...system.delays);
  const paths = (found ?? []).map((path) => {
    const delay = path.delay - (leads[path.row] ?? 0) + (leads[path.col] ?? 0);
    return { ...path, delay: Math.abs(delay) <= slack ? 0 : delay };
  });
  const fits = ({ row, col, delay }: Path) => (row < n && col < n ? delay === 0 : delay >= 0);
  if (found && paths.every(fits)) return { states: n, paths, exact: true };
  return { ...retimed(fromStateSpace(approximate(system, PADE_ORDER))), exact: false };
}
