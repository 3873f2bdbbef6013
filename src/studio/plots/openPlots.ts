// Opening, changing and closing plots, and bringing one into view.
import { create } from 'zustand';
import type { Design } from '../../design/design';
import { Aliases } from '../../views/aliases';
import { defaultPlots, mainSignals } from '../../views/defaultPlots';
import { placeGoal, slots, unlessInvalid } from '../../views/placement';
import { MAX_PLOTS, plotKey, storedPlots, withPlots, type PlotSpec } from '../../views/plotSpec';
import { useDesign } from '../state/designStore';
import type { Wiring } from './kinds/subject';

interface Attention {
  /** The key of the plot to bring into view. A new object asks again. */
  readonly wanted?: { readonly key: string };
  /** The key of the plot that fills the whole area. */
  readonly enlarged?: string;
}

export const useAttention = create<Attention>(() => ({}));

let known: { key: string; wiring: Wiring } | undefined;

/** What the plots need to know of a design's structure. The same object while that stays the same. */
export function wiringOf(design: Design): Wiring {
  const key = JSON.stringify([
    design.widths,
    design.blocks.map((b) => [b.name, b.type, b.in, b.out, b.tune]),
  ]);
  if (known?.key !== key) {
    const aliases = new Aliases(design);
    known = { key, wiring: { aliases, main: mainSignals(design, aliases) } };
  }
  return known.wiring;
}

function plotsOf(design: Design): PlotSpec[] {
  const usual = () => {
    const { aliases } = wiringOf(design);
    return defaultPlots(
      design,
      design.goals.flatMap((goal) => placeGoal(design, goal, aliases)),
      aliases,
    );
  };
  return storedPlots(design) ?? unlessInvalid(usual, []);
}

const changePlots = (change: (specs: PlotSpec[]) => PlotSpec[] | undefined) =>
  useDesign.getState().edit((design) => withPlots(design, change(plotsOf(design))));

const isSame = (a: PlotSpec, b: PlotSpec) => plotKey(a) === plotKey(b);

/** Opens a plot unless it is open, and brings it into view. At the limit it replaces the last. */
export function showPlot(spec: PlotSpec): void {
  if (!plotsOf(useDesign.getState().design).some((open) => isSame(open, spec))) {
    changePlots((specs) => [...specs.slice(0, MAX_PLOTS - 1), spec]);
  }
  const key = plotKey(spec);
  useAttention.setState(({ enlarged }) => ({
    wanted: { key },
    enlarged: enlarged === key ? key : undefined,
  }));
}

export const closePlot = (spec: PlotSpec): void =>
  changePlots((specs) => specs.filter((open) => !isSame(open, spec)));

export function replacePlot(spec: PlotSpec, next: PlotSpec): void {
  changePlots((specs) => specs.map((open) => (isSame(open, spec) ? next : open)));
  if (useAttention.getState().enlarged) useAttention.setState({ enlarged: plotKey(next) });
}

export const moveToFront = (spec: PlotSpec): void => changePlots((specs) => [spec, ...specs]);

export const resetPlots = (): void => changePlots(() => undefined);

/** Shows `spec`, or an open plot that shows the same thing under another name. */
export function showLike(spec: PlotSpec, slot?: string): void {
  const { design } = useDesign.getState();
  const slotsOf = (of: PlotSpec) => unlessInvalid(() => slots(of, wiringOf(design).aliases), []);
  const wanted = slot ?? slotsOf(spec)[0];
  showPlot(plotsOf(design).find((open) => slotsOf(open).includes(wanted)) ?? spec);
}

/** Brings the selected goal's picture into view whenever it is selected or moves to another plot. */
export function followSelectedGoal(): () => void {
  let shown = '';
  return useDesign.subscribe(({ design, selection }, before) => {
    if (selection === before.selection && design.goals === before.design.goals) return;
    const goal = design.goals.find(({ name }) => name === selection.goal);
    const pictures = goal
      ? unlessInvalid(() => placeGoal(design, goal, wiringOf(design).aliases), [])
      : [];
    const [first] = pictures;
    const key = first ? `${goal?.name} ${first.slot}` : '';
    if (key === shown && selection === before.selection) return;
    shown = key;
    // An edit from inside another's notification would reach later listeners before it.
    if (first) queueMicrotask(() => showLike(first.home, first.slot));
  });
}
