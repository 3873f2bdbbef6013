// The plots of an uncertain design: its nominal loop, its worst cases and a sample of the rest.
import type { Design } from '../../design/design';
import { modelsOf } from '../../design/models';
import type { Report } from '../../design/report';
import { describeScenario, type Point, type Scenario } from '../../design/uncertainty';
import { createRandom } from '../../linalg/random';
import { familyAt } from '../../robust/search/box';
import { Landscape } from '../../robust/search/landscape';
import { withWorstCases } from '../../robust/search/report';
import { QUICK, THOROUGH } from '../../robust/search/survey';
import { worstCases, type WorstCases } from '../../robust/search/worstCases';
import { unlessDegenerate } from '../../tuning/trial';
import { Aliases } from '../aliases';
import { placeGoal, slots } from '../placement';
import type { PlotSpec } from '../plotSpec';
import { computeViews, type NamedLoop, type Views } from '../views';

/** Loops with more states than this get a third of the samples. */
const LARGE = 40;

/** The same corners and inner points every time, shared among the models. Each Δ has its full size. */
function samplesOf(design: Design): Scenario[] {
  const landscape = new Landscape(design);
  const { region, centre } = landscape;
  const third = centre.loop.modes().system.states > LARGE ? 2 : 6;
  const random = createRandom(0);
  const corners = region.corners(third + 2, random);
  const inner = region.spread(2 * third + 2 - corners.length, random).map((values) =>
    values.map((value, k) => {
      const { block, name } = region.variables[k];
      return block !== undefined && name === 'gain' ? Math.sign(value) : value;
    }),
  );
  return [...corners, ...inner].map((values, k) => ({
    point: landscape.pointAt(values),
    model: design.models?.[k % modelsOf(design).length]?.name,
  }));
}

/** The case that a plot shows boldly: that of its own worst goal or, if it has none, of the design's. */
function worstFor(spec: PlotSpec, design: Design, worst: WorstCases, aliases: Aliases): Scenario {
  const own = slots(spec, aliases);
  const isDrawn = (name: string) =>
    design.goals.some(
      (goal) =>
        goal.name === name &&
        placeGoal(design, goal, aliases).some(({ slot }) => own.includes(slot)),
    );
  const ranked = worst.stable ? worst.goals.toSorted((a, b) => b.ratio - a.ratio) : [];
  const showsPoles = spec.type === 'poles' || spec.type === 'locus';
  const drawn = ranked.find(({ name }) => isDrawn(name));
  return drawn ?? (showsPoles ? undefined : ranked.at(0)) ?? worst.abscissa;
}

/** As `computeViews`, with a report on the worst cases found. A search that is not `thorough` suits a drag. */
export function uncertainViews(
  design: Design,
  thorough: boolean,
  hints: readonly Point[] = [],
): { report: Report; views: Views } {
  const worst = worstCases(design, {
    hints,
    effort: thorough ? THOROUGH : QUICK,
    checked: thorough,
  });
  const names = new Map<string, string>();
  const keyOf = ({ point, model }: Scenario) => JSON.stringify([point, model]);
  const loops = [worst.abscissa, ...worst.goals, ...samplesOf(design)].flatMap(
    (scenario): NamedLoop | never[] => {
      if (names.has(keyOf(scenario))) return [];
      const told = describeScenario(scenario, 3);
      const name = [...names.values()].includes(told) ? `${told} (${names.size + 1})` : told;
      names.set(keyOf(scenario), name);
      const loop = unlessDegenerate(() => familyAt(design, scenario).loop(0));
      return loop && unlessDegenerate(() => loop.modes()) ? { name, loop } : [];
    },
  );
  const { report, views } = computeViews(design, loops);
  const aliases = new Aliases(design);
  const plots = views.plots.map((plot) => {
    const bold = names.get(keyOf(worstFor(plot.spec, design, worst, aliases)));
    const nominal = plot.models.length - loops.length;
    const roleOf = (name: string, k: number) =>
      k < nominal ? 'nominal' : name === bold ? 'worst' : 'sample';
    const models = plot.models.map(
      (model, k) => ({ ...model, role: roleOf(model.name, k) }) as const,
    );
    // Earlier curves are drawn over later ones.
    const rank = ({ role }: (typeof models)[number]) =>
      ['nominal', 'worst', 'sample'].indexOf(role);
    return { ...plot, models: models.sort((a, b) => rank(a) - rank(b)) };
  });
  return { report: withWorstCases(report, worst), views: { ...views, plots } };
}
