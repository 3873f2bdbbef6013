// Local maximisation over a box. Minimising the negative of a maximum is a min-min program, in which
// it is enough to follow one active branch at a time (Apkarian, Dao and Noll, section V).
import { Descent } from '../../optim/descent';
import { once, successor, type Piece } from '../../optim/pieces';
import { NOWHERE, type Point as ProgramPoint } from '../../optim/program';
import { unlessDegenerate } from '../../tuning/trial';
import type { Criterion, Height } from './criteria';
import type { Landscape, Site } from './landscape';
import type { Region } from './region';

export interface Summit extends Site, Height {}

/** A climb that comes this close to an earlier summit, in coordinates from −1 to 1, ends there. */
const SAME_SUMMIT = 0.02;

export const measured = (criterion: Criterion, site?: Site): Summit | undefined =>
  site && unlessDegenerate(() => ({ ...site, ...criterion(site) }));

export const topPiece = ({ pieces }: Height): Piece | undefined =>
  pieces.reduce<Piece | undefined>((a, b) => (a && a.value >= b.value ? a : b), undefined);

/** The largest difference in any coordinate. */
export function separation(region: Region, a: Site, b: Site): number {
  const [x, y] = [a, b].map(({ values }) => region.coordinates(values));
  return x.reduce((most, value, k) => Math.max(most, Math.abs(value - y[k])), 0);
}

/**
 * What is minimised for a level, and its derivative. Above `unit` it is the reciprocal, in which the
 * sharp peak of a norm near instability is a smooth bowl.
 */
const depth = (level: number, unit: number): [number, number] =>
  level <= unit ? [-level / unit, -1 / unit] : [unit / level - 2, -unit / level ** 2];

export interface Route {
  /** Summits that are known already. */
  readonly earlier?: readonly Summit[];
  /** A branch at the start to follow, in place of whichever is highest. */
  readonly branch?: Piece;
  /** A climb ends after so many steps, or when two in a row gain less than this share of the level. */
  readonly steps?: number;
  readonly tolerance?: number;
}

/**
 * Climbs from `start` to a local maximum within `region`, or until the level is infinite, and
 * returns the highest point on the way.
 */
export function climb(
  landscape: Landscape,
  criterion: Criterion,
  start: Summit,
  region = landscape.region,
  { earlier = [], branch, steps = 60, tolerance = 1e-7 }: Route = {},
): Summit {
  const x = region.coordinates(start.values);
  let best = start;
  let lead = branch ?? topPiece(start);
  if (x.length === 0 || !lead) return start;
  const unit = Math.abs(lead.value) || 1;
  const programPoint = (piece: Piece, { values }: Site): ProgramPoint => {
    const [value, slope] = depth(piece.value, unit);
    const gradient = once(() => region.slopes(piece.gradient(), values).map((g) => slope * g));
    return { ...NOWHERE, objective: [{ value, gradient, family: 'lead', position: 0 }] };
  };
  const evaluate = (at: Float64Array) => {
    const summit = best.level < Infinity && measured(criterion, landscape.at(region.values(at)));
    if (!summit || !lead) return NOWHERE;
    if (summit.level > best.level) best = summit;
    const piece = branch ? successor(lead, summit.pieces) : topPiece(summit);
    if (piece && piece.value > lead.value) lead = piece;
    return piece ? programPoint(piece, summit) : NOWHERE;
  };
  const isKnown = (other: Summit) =>
    other.level >= best.level && separation(region, other, best) < SAME_SUMMIT;
  const first = programPoint(lead, start);
  const height = () => lead?.value ?? NaN;
  unlessDegenerate(() => {
    const program = { lower: x.map(() => -1), upper: x.map(() => 1), floor: 1e-4, evaluate };
    const search = new Descent(program, x, first);
    for (let step = 0, idle = 0; step < steps && idle < 2; step++) {
      const before = height();
      if (search.step() !== 'moved' || earlier.some(isKnown)) break;
      idle = height() - before > tolerance * Math.abs(before) ? 0 : idle + 1;
    }
  });
  return best;
}
