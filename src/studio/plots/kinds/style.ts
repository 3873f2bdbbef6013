// One colour and one name for each quantity, in every plot.
import type { GainSource } from '../../../goals/pictures';
import { unlessInvalid } from '../../../views/placement';
import type { ModelData } from '../../../views/plotData';
import type { Colour, Line, Point } from '../chart/scene';
import type { Wiring } from './subject';

const ROLE_COLOURS = { L: 'loop', S: 'sensitivity', T: 'response' };
const CHANNEL_COLOURS = 5;
const ROLE_STYLES = {
  nominal: { width: 1.25, opacity: 1 },
  sample: { width: 1, opacity: 0.22 },
  worst: { width: 3, opacity: 1 },
};

export const DASHES: readonly (Point | undefined)[] = [undefined, [6, 3], [2, 3], [10, 3]];

export const listed = (names: readonly string[]): string => names.join(', ');

export const channelName = (from: readonly string[], to: readonly string[]): string =>
  `${listed(from)} → ${listed(to)}`;

/** The colour and the short name of a gain, or of the time response of the same channel. */
export function quantityOf(
  source: GainSource,
  { aliases, main }: Wiring,
): { colour: Colour; name: string } {
  const role = unlessInvalid(() => aliases.gain(source, []).role, 'other');
  if (role !== 'other' || source.kind === 'loop') {
    const name = role === 'other' ? 'L' : role;
    return { colour: ROLE_COLOURS[name], name };
  }
  const isControl = (names: readonly string[]) =>
    main.controlled && listed(names) === listed(main.control);
  const name = channelName(source.from, source.to);
  if (source.kind === 'complement') return { colour: 'sensitivity', name: `error of ${name}` };
  return {
    colour: isControl(source.to) ? 'effort' : isControl(source.from) ? 'disturbance' : 'response',
    name,
  };
}

/** The first channel has the quantity's colour, and the others have their own. */
export const channelColour = (first: Colour, channel: number): Colour =>
  channel === 0 ? first : `channel-${((channel - 1) % CHANNEL_COLOURS) + 1}`;

/** The first model or else the worst case stands out from its family, and an unstable one is red. */
export function modelStyle(
  { name, stable, role }: ModelData,
  index: number,
  colour: Colour,
): Pick<Line, 'colour' | 'width' | 'opacity' | 'model'> {
  return {
    model: name,
    colour: stable ? colour : 'violation',
    ...(index > 0 && { width: 1.25, opacity: stable ? 0.45 : 0.9 }),
    ...(role && ROLE_STYLES[role]),
  };
}

/** The nodes of a certificate's grid. */
export const nodeDots = (pane: number, x: ArrayLike<number>, y: ArrayLike<number>): Line => ({
  ...guide(pane, [], { colour: 'limit', symbol: 'dot', width: x.length > 150 ? 0.25 : 1.75 }),
  x,
  y,
});

export const guide = (pane: number, points: readonly Point[], more: Partial<Line> = {}): Line => ({
  pane,
  x: points.map(([x]) => x),
  y: points.map(([, y]) => y),
  colour: 'line-strong',
  width: 1,
  ...more,
});

export const degrees = (radians: number): number => (radians * 180) / Math.PI;

/** `count` + 1 points on a circle about a real `centre`, anticlockwise from its right. */
export const circle = (centre: number, radius: number, count = 96): Point[] =>
  Array.from({ length: count + 1 }, (_, k) => {
    const angle = (2 * Math.PI * k) / count;
    return [centre + radius * Math.cos(angle), radius * Math.sin(angle)];
  });
