// The plots of an uncertain design: its nominal loop, its worst cases and a sample of the rest.
import type { Design } from '../../design/design';
import { freeName } from '../../design/edits';
import { modelsOf } from '../../design/models';
import { closedLoops, type Report } from '../../design/report';
import { describeScenario, scenarioKey, type Point, type Scenario } from '../../design/uncertainty';
import { createRandom } from '../../linalg/random';
import { familyAt, unmodelledBlocks } from '../../robust/search/box';
import { Landscape } from '../../robust/search/landscape';
import { withWorstCases } from '../../robust/search/report';
import { GLANCE, THOROUGH } from '../../robust/search/survey';
import { worstCases, type WorstCases } from '../../robust/search/worstCases';
import { unlessDegenerate } from '../../tuning/trial';
import { Aliases } from '../aliases';
import { placeGoal, slots } from '../placement';
import type { ModelData, TimeCurve } from '../plotData';
import { isOneOf, TIME_PLOTS, type PlotSpec } from '../plotSpec';
import { computeViews, type NamedLoop, type Views } from '../views';

/** Loops with more states than this get a third of the samples. */
const LARGE = 40;
/** The factor by which an unstable response may exceed the stable ones. */
const BEHIND = 3;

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

/** The scenarios' loops, each once and under a name of its own. Those without a meaning are left out. */
function loopsOf(design: Design, scenarios: readonly Scenario[]): Map<string, NamedLoop> {
  const loops = new Map<string, NamedLoop>();
  for (const scenario of scenarios) {
    if (loops.has(scenarioKey(scenario))) continue;
    const loop = unlessDegenerate(() => closedLoops(familyAt(design, scenario))[0]);
    const name = freeName(describeScenario(scenario, 3), [...loops.values()]);
    if (loop) loops.set(scenarioKey(scenario), { name, loop });
  }
  return loops;
}

/** Ends each growing response once it has left the stable ones behind, before it fills the plot with bars. */
function curtailed(models: readonly ModelData[]): ModelData[] {
  const peak = models
    .flatMap(({ stable, responses = [] }) => (stable ? responses : []))
    .reduce((most, { values }) => values.reduce((a, y) => Math.max(a, Math.abs(y)), most), 0);
  const cut = (curve: TimeCurve) => {
    const end = curve.values.findIndex((y) => Math.abs(y) > BEHIND * peak) + 1 || undefined;
    return { ...curve, times: curve.times.slice(0, end), values: curve.values.slice(0, end) };
  };
  return models.map((model) =>
    model.stable || !model.responses || peak === 0
      ? model
      : { ...model, responses: model.responses.map(cut) },
  );
}

/** The models with their roles, the nominal ones first. The last `count` are scenarios. */
function cast(models: readonly ModelData[], count: number, bold?: string): ModelData[] {
  const own = Math.max(models.length - count, 0);
  const [nominal, scenarios] = [models.slice(0, own), models.slice(own)];
  const as = (role: ModelData['role'], list: ModelData[]) =>
    list.map((model) => ({ ...model, role }));
  return curtailed([
    ...as('nominal', nominal),
    ...as(
      'worst',
      scenarios.filter(({ name }) => name === bold),
    ),
    ...as(
      'sample',
      scenarios.filter(({ name }) => name !== bold),
    ),
  ]);
}

/** As `computeViews`, with a report on the worst cases found. A search that is not `thorough` suits a drag. */
export function uncertainViews(
  design: Design,
  thorough: boolean,
  hints: readonly Point[] = [],
): { report: Report; views: Views } {
  const effort = thorough ? THOROUGH : GLANCE;
  const worst = worstCases(design, { hints, effort, checked: thorough });
  const loops = loopsOf(design, [worst.abscissa, ...worst.goals, ...samplesOf(design)]);
  const { report, views } = computeViews(design, [...loops.values()]);
  // The poles of a Δ's samples lie anywhere, and must not stretch the frequency axes.
  const framing = unmodelledBlocks(design).length > 0 ? computeViews(design).views : views;
  const aliases = new Aliases(design);
  const plots = views.plots.map((plot, k) => {
    const bold = loops.get(scenarioKey(worstFor(plot.spec, design, worst, aliases)));
    const { extent } = isOneOf(TIME_PLOTS, plot.spec.type) ? plot : framing.plots[k];
    return { ...plot, extent, models: cast(plot.models, loops.size, bold?.name) };
  });
  return { report: withWorstCases(report, worst), views: { ...views, plots } };
}
