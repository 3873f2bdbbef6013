import type { Design } from '../design/design';
import { signalRoles } from '../design/roles';
import type { Aliases } from './aliases';
import { withHomes, type Placed } from './placement';
import { distinctPlots, plotSpec, type PlotSpec } from './plotSpec';

const USUAL_COUNT = 4;
const MOST_BY_DEFAULT = 6;
/** More limits than this crowd the Bode plot, and their gains get plots of their own as well. */
const MOST_LIMITS_TOGETHER = 3;

/** The signals that a new plot starts with. */
export interface MainSignals {
  readonly reference: readonly string[];
  /** What should follow the reference. */
  readonly response: readonly string[];
  readonly control: readonly string[];
  readonly output: readonly string[];
  /** Whether the loop has a controller apart from the plant, and so a load and an effort. */
  readonly controlled: boolean;
  /** Where to break the main loop: at its narrower side. Empty if there is no loop. */
  readonly loop: readonly string[];
}

export function mainSignals(design: Design, aliases: Aliases): MainSignals {
  const { reference, control, output } = signalRoles(design);
  const tracked = aliases.comparators.find((sum) => sum.reference === reference[0])?.output;
  const width = (names: readonly string[]) => aliases.signals.indices(names).length;
  const [loop = []] = [output, control]
    .filter((names) => names.length > 0 && names.every((name) => aliases.looped().has(name)))
    .sort((a, b) => width(a) - width(b));
  const controlled = loop.length > 0 && control.join() !== output.join();
  return { controlled, reference, response: tracked ? [tracked] : output, control, output, loop };
}

/** The plots of a design whose user has chosen none: the usual four, and those that its goals need. */
export function defaultPlots(
  design: Design,
  pictures: readonly Placed[],
  aliases: Aliases,
): PlotSpec[] {
  const { reference: from, response: to, loop: at } = mainSignals(design, aliases);
  const active = pictures.filter(({ goal }) => !goal.off);
  const connected = from.length > 0 && to.length > 0;
  const time = active.find(({ picture }) => picture.kind === 'time')?.home;
  const [first, second] = aliases.signals.channels(at);
  const nyquist = first === undefined ? [] : [plotSpec('nyquist', { at: [first] })];
  const gain = connected ? [plotSpec('gain', { from, to })] : [];
  const usual = [
    ...(time ? [time] : connected ? [plotSpec('step', { from, to })] : []),
    ...(second === undefined ? nyquist : []),
    ...(at.length > 0 ? [plotSpec('bode', { at })] : gain),
    plotSpec('poles', { from, to }),
  ];
  const limits = active.filter(({ picture }) => picture.kind === 'gain');
  const apart =
    limits.length > MOST_LIMITS_TOGETHER
      ? limits.filter(({ home }) => home.type !== 'bode').map(({ home }) => home)
      : [];
  const needed = distinctPlots([...withHomes(usual, active, aliases), ...apart]).slice(
    0,
    MOST_BY_DEFAULT,
  );
  if (second === undefined) return needed;
  // A multivariable loop has no one Nyquist curve: its first channel's stands in only to fill the grid.
  const [top, ...rest] =
    needed.length < USUAL_COUNT ? distinctPlots([...needed, ...nyquist]) : needed;
  const [map] = rest.splice(1, 1);
  return [top, map, ...rest];
}
