import type { Design } from '../design/design';
import { Family } from '../design/family';
import { closedLoops, reportOn, type Report } from '../design/report';
import { NumericalError } from '../linalg/errors';
import type { Loop } from '../loop/loop';
import { InputError } from '../lti/inputError';
import { Aliases } from './aliases';
import { defaultPlots } from './defaultPlots';
import { gainPlot } from './gainPlot';
import { gridNodes } from './gridNodes';
import { loopPlot } from './loopPlot';
import { placeGoal, slots, type Placed } from './placement';
import type { PlotData, Plotted } from './plotData';
import { isOneOf, LOOP_PLOTS, storedPlots, TIME_PLOTS, type PlotSpec } from './plotSpec';
import { locusPlot, polePlot } from './rootPlots';
import { timePlot } from './timePlot';

const MAX_MODELS = 24;

/** What the open plots show for one design. Plain data. */
export interface Views {
  readonly plots: readonly PlotData[];
  /** How many of the design's models are left out. */
  readonly modelsLeftOut: number;
}

const horizonsOf = (pictures: readonly Placed[]) =>
  pictures.flatMap(({ picture }) => (picture.kind === 'time' ? [picture.horizon] : []));

const frequenciesOf = (pictures: readonly Placed[]) =>
  pictures
    .flatMap(({ picture }) =>
      picture.kind === 'gain'
        ? [...picture.bands.flat(), ...(picture.template ?? []).map(([at]) => at)]
        : [],
    )
    .filter((at): at is number => Boolean(at));

function requireSignals({ type, from, to, at }: PlotSpec, { signals }: Loop): void {
  const lists = isOneOf(LOOP_PLOTS, type) ? [at] : type === 'initial' ? [to] : [from, to];
  if (type !== 'poles' && lists.some((list) => list.length === 0)) {
    throw new InputError('Choose the signals to plot.');
  }
  const [first, second] = signals.channels(at);
  if (second !== undefined && type !== 'bode') {
    throw new InputError(`This plot needs a scalar signal. Choose one channel, such as ${first}.`);
  }
}

/** Computes plots, and shares the work between those that show the same loop. */
function plotter(loops: readonly Loop[], pictures: readonly Placed[], aliases: Aliases) {
  const scalarLoops = new Map<string, Plotted>();
  const marks = frequenciesOf(pictures);
  return (spec: PlotSpec): Plotted => {
    const { type, at, open } = spec;
    requireSignals(spec, loops[0]);
    const opened = loops.map((loop) => loop.opened(open));
    if (isOneOf(TIME_PLOTS, type)) {
      const [slot] = slots(spec, aliases);
      const own = horizonsOf(pictures.filter((placed) => placed.slot === slot));
      // A plot without a goal shares the time axis of the first that has one.
      return timePlot(spec, opened, own.length > 0 ? Math.max(...own) : horizonsOf(pictures)[0]);
    }
    if (type === 'poles') return polePlot(spec, opened);
    const channels = aliases.signals.channels(at);
    if (type === 'locus') return locusPlot(channels[0], opened);
    if (!isOneOf(LOOP_PLOTS, type) || channels.length > 1) return gainPlot(spec, opened, marks);
    const key = JSON.stringify([channels, open]);
    const plotted = scalarLoops.get(key) ?? loopPlot(channels[0], opened, marks);
    scalarLoops.set(key, plotted);
    return plotted;
  };
}

export interface NamedLoop {
  readonly name: string;
  readonly loop: Loop;
}

/**
 * The report on a design and the data of its open plots, from one compilation. The loops in `more`
 * are plotted after the design's models.
 */
export function computeViews(
  design: Design,
  more: readonly NamedLoop[] = [],
): { report: Report; views: Views } {
  const family = new Family(design, 'fixed');
  const loops = closedLoops(family);
  const report = reportOn(family, loops);
  const aliases = new Aliases(design);
  const pictures = design.goals.flatMap((goal) => placeGoal(design, goal, aliases));
  const all = loops.map((loop, k) => ({ loop, name: family.members[k].name }));
  const urgency = (k: number) => Number(k === 0 || !loops[k].modes().dynamics.stable());
  const kept = [...all.keys()].sort((a, b) => urgency(b) - urgency(a)).slice(0, MAX_MODELS);
  const shown = [...all.filter((_, k) => kept.includes(k)), ...more];
  const plot = plotter(
    shown.map(({ loop }) => loop),
    pictures,
    aliases,
  );
  const plots = (storedPlots(design) ?? defaultPlots(design, pictures, aliases)).map(
    (spec): PlotData => {
      try {
        const plotted = plot(spec);
        const { models, ...rest } = plotted;
        const nodes =
          design.view?.gridNodes === true &&
          gridNodes(
            plotted,
            isOneOf(LOOP_PLOTS, spec.type),
            slots(spec, aliases),
            pictures,
            report,
          );
        return {
          spec,
          ...rest,
          ...(nodes && { nodes }),
          models: models.map((model, k) => ({ name: shown[k].name, ...model })),
        };
      } catch (error) {
        if (!(error instanceof InputError || error instanceof NumericalError)) throw error;
        return {
          spec,
          models: [],
          error: error.message.replace(/^./, (first) => first.toUpperCase()),
        };
      }
    },
  );
  return { report, views: { plots, modelsLeftOut: all.length - kept.length } };
}
