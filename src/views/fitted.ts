// Views that need states, for designs with measured or irrational blocks. Load it on demand.
import type { Design } from '../design/design';
import { Family } from '../design/family';
import { tunedNumbers, withTunedNumbers } from '../design/tunedNumbers';
import { fittedTwin, type TwinFit } from '../design/twin';
import { parametersOf } from '../design/wiringEdits/references';
import { hasTuning } from '../loop/blockType';
import { lacksRoots, type PlotData } from './plotData';
import { withPlots } from './plotSpec';
import { computeViews, type Views } from './views';

export interface Fitted {
  readonly design: Design;
  /** Such as "a rational fit of G (order 4, error 0.5%)". Absent if the design has states already. */
  readonly basis?: string;
}

function describe(fits: readonly TwinFit[]): string {
  const blocks = [...new Set(fits.map(({ block }) => block))].map((name) => {
    const own = fits.filter(({ block }) => block === name);
    const [order, error] = (['order', 'error'] as const).map((key) =>
      Math.max(...own.map((fit) => fit[key])),
    );
    return `${name} (order ${order}, error ${Number((100 * error).toPrecision(2))}%)`;
  });
  return `a rational fit of ${blocks.join(' and ')}`;
}

/** The last twin, which serves every iterate of a run. */
let last: { key: string; twin: Design; fits: TwinFit[] } | undefined;

/** The design, with fits in the place of any blocks that have no states. */
export function withStates(design: Design): Fitted {
  const { members } = new Family({ ...design, goals: [] }, 'tuned');
  if (members.every(({ whole }) => whole.initial.parts.length === 0)) return { design };
  const fixed = design.blocks.filter((block) => !hasTuning(block));
  const used = fixed.flatMap((block) => parametersOf(design, block));
  const key = JSON.stringify([
    design.blocks.map((block) => (fixed.includes(block) ? block : block.name)),
    used.map((name) => design.parameters?.[name].value),
    design.models,
    design.widths,
  ]);
  if (last?.key !== key) last = { key, ...fittedTwin(design) };
  const { twin, fits } = last;
  const blocks = withTunedNumbers(twin, tunedNumbers(design)).blocks;
  const models = twin.models && { models: twin.models };
  return { design: { ...design, blocks, ...models }, basis: describe(fits) };
}

/** Draws the pole maps and root loci that could not be drawn from a fit, and says so. */
export function withFittedRoots(design: Design, views: Views): Views {
  const wanted = views.plots.filter(lacksRoots);
  const { design: twin, basis } = withStates(design);
  if (!basis) return views;
  const specs = wanted.map(({ spec }) => spec);
  const drawn = computeViews(withPlots({ ...twin, goals: [] }, specs)).views.plots;
  const note = `Approximate: from ${basis}.`;
  const redrawn = (plot: PlotData) => {
    const found = drawn[wanted.indexOf(plot)];
    return found && !found.error ? { ...found, note } : plot;
  };
  return { ...views, plots: views.plots.map(redrawn) };
}
