import type { Design } from '../../design/design';
import type { Point } from '../../design/uncertainty';
import { boxOf, unmodelledBlocks } from './box';
import { QUICK } from './survey';
import { worstCases } from './worstCases';

/** What the worst case would be if one parameter, or one block's dynamics, were known. Plain data. */
export interface Influence {
  readonly name: string;
  readonly stable: boolean;
  /** The worst value found then: of the goal, or without one of the spectral abscissa. */
  readonly value: number;
  /** The share of the way from the worst case to the nominal one that this gains, from 0 to 1. */
  readonly share: number;
}

/** The design with a parameter at its nominal value, or with an unmodelled block's Δ all but zero. */
function knowing(design: Design, name: string, isBlock: boolean): Design {
  const { parameters = {}, blocks } = design;
  if (!isBlock)
    return { ...design, parameters: { ...parameters, [name]: { value: parameters[name].value } } };
  return {
    ...design,
    blocks: blocks.map((block) =>
      block.name === name ? { ...block, weight: `1e-12*(${block.weight})` } : block,
    ),
  };
}

/** Which uncertainties matter most to a goal or, without one, to stability. The greatest comes first. */
export function influences(
  design: Design,
  goal: string | undefined,
  hints: readonly Point[],
): Influence[] {
  const focused: Design = { ...design, goals: design.goals.filter(({ name }) => name === goal) };
  const search = (each: Design) => {
    const { stable, abscissa, goals } = worstCases(each, { effort: QUICK, hints, checked: false });
    return {
      stable,
      value: (goals.at(0) ?? abscissa).value,
      level: goals.at(0)?.ratio ?? (abscissa.value || (stable ? 0 : 1)),
    };
  };
  const sources = [
    ...boxOf(design).map(({ name }) => [name, false] as const),
    ...unmodelledBlocks(design).map(({ name }) => [name, true] as const),
  ];
  const worst = search(focused).level;
  const nominal = search(
    sources.reduce((each, [name, isBlock]) => knowing(each, name, isBlock), focused),
  ).level;
  return sources
    .map(([name, isBlock]) => {
      const { level, ...found } = search(knowing(focused, name, isBlock));
      const gained =
        worst === Infinity ? Number(level < worst) : (worst - level) / (worst - nominal);
      const varies = worst - nominal > 1e-6 * Math.abs(nominal);
      return { name, ...found, share: varies ? Math.min(Math.max(gained, 0), 1) : 0 };
    })
    .sort((a, b) => b.share - a.share);
}
