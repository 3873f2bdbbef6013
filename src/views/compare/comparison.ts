import type { Design } from '../../design/design';
import { problemOf } from '../../design/diagnose';
import { Family } from '../../design/family';
import { readDesign } from '../../design/read';
import { analyze } from '../../design/report';
import { NumericalError } from '../../linalg/errors';
import type { ParallelGains } from '../../loop/blocks/pidParts';
import type { Loop } from '../../loop/loop';
import { InputError } from '../../lti/inputError';
import { once } from '../../optim/pieces';
import { Aliases } from '../aliases';
import { mainSignals } from '../defaultPlots';
import { loopMargins, type LoopMargins } from '../loopMargins';
import { scalarPid } from '../pidGains';
import type { OpenPlot, PlotData } from '../plotData';
import { isOneOf, TIME_PLOTS, withPlots } from '../plotSpec';
import type { StepMetrics } from '../siso/stepMetrics';
import { settledStep } from '../siso/stepResponse';
import { timePlot } from '../timePlot';
import { computeViews } from '../views';
import { plantSeenBy, replaceable, termsFor, withGains, withSignalsOf } from './candidates';
import { Reductions } from './reduction';
import { applyRule, type RuleResult } from './rules';
import { comparingOf, RULES, withLoop } from './settings';

/** How one design does. The margins and step responses are those of its first model. */
export interface Score {
  readonly design: Design;
  /** In every model. */
  readonly stable: boolean;
  readonly gains?: ParallelGains;
  readonly margins?: LoopMargins;
  readonly setPoint?: StepMetrics;
  readonly load?: StepMetrics;
  /** The present goals that have a limit, and those of them that it misses. Absent if they do not fit it. */
  readonly goals?: { readonly count: number; readonly missed: readonly string[] };
  readonly plots: readonly PlotData[];
}

export interface Entry {
  readonly name: string;
  readonly kind: 'present' | 'rule' | 'snapshot';
  readonly rule?: RuleResult;
  /** Or why there is none. */
  readonly score: Score | string;
}

export interface Comparison {
  /** The present design, the rules, then the snapshots. */
  readonly entries: readonly Entry[];
  /** The blocks that the rules can tune, the one that they do, and with which terms. */
  readonly blocks: readonly string[];
  readonly block?: string;
  readonly terms: 'PI' | 'PID';
}

function orReason<T>(compute: () => T): T | string {
  try {
    return compute();
  } catch (error) {
    if (error instanceof InputError || error instanceof NumericalError)
      return problemOf(error).message;
    throw error;
  }
}

/** The first model's curves for an open plot. A time response covers that plot's time. */
export function curvesFor({ spec, extent }: OpenPlot, design: Design, loop: Loop): PlotData[] {
  const plots = orReason((): readonly PlotData[] => {
    if (!isOneOf(TIME_PLOTS, spec.type))
      return computeViews(
        withPlots({ ...design, goals: [], models: design.models?.slice(0, 1) }, [spec]),
      ).views.plots;
    const { models, ...rest } = timePlot(spec, [loop.opened(spec.open)], extent?.[1]);
    return [{ spec, ...rest, models: [{ name: '', ...models[0] }] }];
  });
  return typeof plots === 'string' ? [] : plots.filter(({ error }) => !error);
}

function scoreOf(design: Design, block: string | undefined, open: readonly OpenPlot[]): Score {
  const withGoals = orReason(() => analyze(design));
  const fits = typeof withGoals !== 'string';
  const report = fits ? withGoals : analyze({ ...design, goals: [] });
  const family = new Family({ ...design, goals: [] }, 'fixed');
  const loop = family.loop(0);
  const main = mainSignals(design, new Aliases(design));
  const first = (names: readonly string[]) => loop.signals.channels(names).slice(0, 1);
  const stepFrom = (from: readonly string[]) =>
    report.stable && from.length > 0 && main.response.length > 0
      ? settledStep(loop.channel(first(from), first(main.response))).metrics
      : undefined;
  const own = design.blocks.find(({ name }) => name === block);
  const [at] = first(main.loop);
  const limited = report.goals.filter(({ met }) => met !== null);
  const missed = limited.filter(({ met }) => !met).map(({ name }) => name);
  return {
    design,
    stable: report.stable,
    gains: own && scalarPid(own, family),
    margins: at === undefined ? undefined : loopMargins(loop, at),
    setPoint: stepFrom(main.reference),
    load: stepFrom(main.loop.length > 0 ? main.control : []),
    goals: fits ? { count: limited.length, missed } : undefined,
    plots: open.flatMap((plot) => curvesFor(plot, design, loop)),
  };
}

const NO_BLOCK =
  'The rule tunes one PID in a loop, and this controller is not a single-input, single-output block.';

/** The design beside the tuning rules and its snapshots, each with its curves for the plots that are open. */
export function compare(design: Design, open: readonly OpenPlot[]): Comparison {
  const comparing = comparingOf(design);
  const family = new Family(design, 'fixed');
  const blocks = replaceable(family);
  const block = blocks.find(({ name }) => name === comparing.block) ?? blocks.at(0);
  const terms = termsFor(block, comparing);
  const wish = { derivative: terms === 'PID', lambda: comparing.lambda };
  const plant = once(() => block && new Reductions(plantSeenBy(block, family)));
  const score = (of: () => Design, plots = open) =>
    orReason(() => scoreOf(of(), block?.name, plots));
  const rules = RULES.map((name): Entry => {
    const rule = orReason(() => {
      const reductions = plant();
      return reductions ? applyRule(name, reductions, wish) : NO_BLOCK;
    });
    if (typeof rule === 'string' || !block) return { name, kind: 'rule', score: String(rule) };
    return { name, kind: 'rule', rule, score: score(() => withGains(design, block, rule.gains)) };
  });
  const snapshots = comparing.snapshots.map(({ name, loop }): Entry => {
    const stored = () =>
      readDesign(withLoop({ format: design.format, blocks: [], goals: [] }, loop));
    return {
      name,
      kind: 'snapshot',
      score: score(() => withLoop(design, withSignalsOf(design, stored()))),
    };
  });
  const present: Entry = { name: 'This design', kind: 'present', score: score(() => design, []) };
  const names = blocks.map(({ name }) => name);
  return { entries: [present, ...rules, ...snapshots], blocks: names, block: block?.name, terms };
}
