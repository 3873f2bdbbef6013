import { unlessInvalid } from '../../views/placement';
import { isOneOf, LOOP_PLOTS, plotSpec, type PlotSpec, type PlotType } from '../../views/plotSpec';
import type { Wiring } from './kinds/subject';

/** The types that a user can choose. An initial-state response comes only with its goal. */
export const OFFERED: readonly (readonly [PlotType, hint: string])[] = [
  ['step', 'Between any signals'],
  ['impulse', ''],
  ['ramp', ''],
  ['bode', 'L, S and T, with the margins'],
  ['nyquist', ''],
  ['nichols', ''],
  ['gain', 'Singular values between any signals'],
  ['gang', 'S, T, load and effort'],
  ['poles', 'Of the loop or of one block'],
  ['locus', 'Poles as the loop gain varies'],
];

/** A plot of a type, with the signals of `like` where they fit and the main ones otherwise. */
export function newPlot(
  type: PlotType,
  { main, aliases }: Wiring,
  like = plotSpec(type),
): PlotSpec {
  const or = (own: readonly string[], usual: readonly string[]) => (own.length > 0 ? own : usual);
  const { open } = like;
  if (type === 'gang') return plotSpec(type, { from: main.control, to: main.output, open });
  if (!isOneOf(LOOP_PLOTS, type)) {
    const { from, to } = like.type === 'gang' ? plotSpec(type) : like;
    return plotSpec(type, { from: or(from, main.reference), to: or(to, main.response), open });
  }
  const at = or(like.at, or(main.loop, main.output));
  const first = unlessInvalid(() => aliases.signals.channels(at), [...at]).slice(0, 1);
  return plotSpec(type, { at: type === 'bode' ? at : first, open });
}
