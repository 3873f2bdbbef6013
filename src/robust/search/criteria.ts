// The functions of the uncertain numbers whose highest value is sought.
import { Family } from '../../design/family';
import { Specification } from '../../design/specification';
import { goalType } from '../../goals';
import type { Goal } from '../../goals/goalType';
import { rootPieces } from '../../goals/poleRegion';
import { unmodelled } from '../../loop/blocks/unmodelled';
import { holdsExpressions } from '../../loop/fields';
import { highest, once, type Piece } from '../../optim/pieces';
import { designAt } from './box';
import { isStable, type Landscape, type Site } from './landscape';

export interface Height {
  /** Infinite where a goal has no value, since the loop is unstable. */
  readonly level: number;
  /** Smooth branches, the highest of which is the level. */
  readonly pieces: readonly Piece[];
  readonly frequency?: number;
}

export type Criterion = (site: Site) => Height;

/** The roots whose real parts count as branches of the abscissa. */
const BRANCHES = 6;
/** The step, as a share of its range, by which a goal's own use of a parameter is differentiated. */
const STEP = 1e-6;

/** The largest real part of a closed-loop pole. Of an irrational or measured loop, only its sign is known. */
export const abscissa: Criterion = ({ loop }) => {
  const modes = loop.modes();
  if (modes.system.parts)
    return { level: modes.dynamics.stable() ? -Infinity : Infinity, pieces: [] };
  const roots = modes.dynamics.roots().slice(0, BRANCHES);
  const pieces = rootPieces(modes, roots, 'root', ({ re }) => [re, 1, 0]);
  return { level: highest(pieces), pieces };
};

function heightOf(specification: Specification, { loop }: Site): Height {
  const { pieces, ratio, frequency } = specification.measure([loop], false);
  return { level: pieces.length > 0 ? highest(pieces) : ratio, pieces, frequency };
}

/** A goal's ratio, on which 1 is just met. */
export function goalRatio(landscape: Landscape, written: Goal): Criterion {
  const goal: Goal = { ...written, models: undefined };
  const { variables } = landscape.region;
  const words = Object.entries(goalType(goal).fields)
    .filter(([, field]) => holdsExpressions(field))
    .flatMap(([field]) => String(goal[field] ?? '').split(/[^\p{L}\d_]+/u));
  const named = variables.map(({ block, name }) => block === undefined && words.includes(name));
  const specification = new Specification(landscape.nominal, goal);
  if (!named.includes(true)) return (site) => heightOf(specification, site);

  // The goal itself, in a weight for instance, names uncertain parameters.
  const { design, nominal } = landscape;
  const writtenAt = (values: Float64Array, site: Site) => {
    const { parameters } = designAt(design, landscape.pointAt(values));
    const family = new Family({ ...nominal.design, parameters }, 'fixed');
    return heightOf(new Specification(family, goal), site);
  };
  return (site) => {
    const { level, pieces } = writtenAt(site.values, site);
    const own = once(() =>
      site.values.map((value, k) => {
        const step = named[k] ? STEP * (variables[k].max - variables[k].min) : 0;
        return step && (writtenAt(site.values.with(k, value + step), site).level - level) / step;
      }),
    );
    const whole = (piece: Piece) => once(() => piece.gradient().map((by, k) => by + own()[k]));
    return { level, pieces: pieces.map((piece) => ({ ...piece, gradient: whole(piece) })) };
  };
}

/** A Δ may have stable poles of its own anywhere, so these goals are judged with Δ = 0. */
export const isOnPoles = ({ type }: Goal): boolean => ['poles', 'controllerPoles'].includes(type);

/**
 * Goals that grow without bound as the loop nears an instability that its abscissa cannot show: the
 * gain around each unmodelled block, and the sensitivity at each irrational or measured one.
 */
export const stabilityGauges = ({ nominal }: Landscape): Goal[] =>
  nominal.blocks.flatMap(({ name, type, in: to, out: from, weight }): Goal[] => {
    if (type === unmodelled.type) return [{ name, type: 'gain', from, to, weight }];
    const loop = nominal.loop(0);
    const hasPart = loop.modes().system.parts && loop.block(name).system.parts;
    return hasPart ? [{ name, type: 'gain', from, to: from }] : [];
  });

/** Like `criterion`, but infinite where the loop is unstable, which ends a climb there. */
export const untilUnstable =
  (criterion: Criterion): Criterion =>
  (site) =>
    isStable(site) ? criterion(site) : { level: Infinity, pieces: [] };
