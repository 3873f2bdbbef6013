// What a round is for: first stability, then the hard goals, then the soft ones.
import { range } from '../../linalg/matrix';
import type { Brief, Candidate } from './brief';
import { levelAt, type Demand } from './demands';
import type { Aim } from './formulation';

/** Hard goals are kept this far inside their limits, so that a solver's tolerance cannot undo "met". */
const CLEARANCE = 2e-5;
/** The ratio to which missed hard goals are lowered before the soft ones are taken up. */
const INSIDE = 0.9;

const indicesOf = (demands: readonly Demand[], test: (demand: Demand) => unknown) =>
  range(demands.length).filter((k) => test(demands[k]));

/** The spectral abscissa of all loops, down to a modest decay. */
export const stabilising = ({ demands, frequencies }: Brief, { abscissa }: Candidate): Aim => ({
  lowered: indicesOf(demands, ({ goal }) => !goal),
  held: new Map(),
  floor: -Math.max(abscissa, frequencies[0]) / 2,
});

/** Nothing if the controller leaves nothing to wish for. */
export function aimFrom(brief: Brief, from: Candidate): Aim | undefined {
  if (!from.stable) return stabilising(brief, from);
  const { demands, leastDecay } = brief;
  const where = (test: (demand: Demand) => unknown) => indicesOf(demands, test);
  const guards = where(({ goal }) => !goal);
  const [hard, soft] = [where(({ goal }) => goal?.hard), where(({ goal }) => goal && !goal.hard)];
  const missed = from.hard > 1;
  const [lowered, met] = missed ? [hard, []] : [soft, hard];
  if (lowered.length === 0) return undefined;

  const ratioOf = (k: number) => (met.includes(k) ? 1 - CLEARANCE : missed ? from.hard : from.soft);
  const provesStable = (k: number, model: number) => {
    const { kind, partial, model: own } = demands[k];
    const decays = kind === 'abscissa' && levelAt(demands[k], ratioOf(k)) < 0;
    return own === model && !partial && (kind === 'hInfinity' || kind === 'h2' || decays);
  };
  const needed = guards.filter(
    (k) =>
      demands[k].partial || ![...lowered, ...met].some((i) => provesStable(i, demands[k].model)),
  );
  const held = new Map([
    ...met.map((k) => [k, levelAt(demands[k], 1 - CLEARANCE)] as const),
    ...needed.map((k) => [k, -10 * leastDecay] as const),
  ]);
  return { lowered, held, ...(missed && { floor: INSIDE }) };
}

/** How much better `after` is than `before`, as a share. Infinite if it reaches the next stage. */
export function meritOf({ leastDecay }: Brief, before: Candidate, after: Candidate): number {
  if (!before.stable) {
    const size = Math.abs(before.abscissa) + leastDecay;
    return after.stable ? Infinity : (before.abscissa - after.abscissa) / size;
  }
  if (before.hard > 1) return after.hard > 1 ? 1 - after.hard / before.hard : Infinity;
  return (before.soft - after.soft) / (Math.abs(before.soft) || 1);
}
