import { nyquistContour, SQUEEZE, type ContourPoint } from '../../../views/nyquistContour';
import { formatComplex } from '../chart/figure';
import { padded, spanOf } from '../chart/scale';
import type { Line, Mark, Pane } from '../chart/scene';
import { circle, guide, modelStyle, nodeDots } from './style';
import { limitsOf, type PlotKind } from './subject';

const LEAST_RADIUS = 1.7;

type Part = 'squeezed' | 'main' | 'tail';

/** The tail is what a dead time goes on winding about the origin, from its first full turn inside the unit circle. */
function partsOf(points: readonly ContourPoint[]): Part[] {
  const inside = points.findLastIndex(({ re, im }) => Math.hypot(re, im) >= 1);
  const { phase = 0 } = points[Math.max(inside, 0)] ?? {};
  return points.map((point, k) =>
    point.squeezed
      ? 'squeezed'
      : k > inside && Math.abs(point.phase - phase) > 2 * Math.PI
        ? 'tail'
        : 'main',
  );
}

/** Arrows along a contour, evenly spaced by length, on it and on its mirror image. */
function arrows(points: readonly ContourPoint[], spacing: number, colour: string): Mark[] {
  const marks: Mark[] = [];
  let travelled = 0.5 * spacing;
  points.slice(1).forEach((to, k) => {
    const from = points[k];
    travelled += Math.hypot(to.re - from.re, to.im - from.im) || 0;
    if (travelled < spacing || marks.length >= 8 || Math.hypot(to.re, to.im) < 0.25 * spacing)
      return;
    travelled = 0;
    marks.push({ pane: 0, at: [from.re, from.im], towards: [to.re, to.im], colour });
    marks.push({ pane: 0, at: [to.re, -to.im], towards: [from.re, -from.im], colour: 'ghost' });
  });
  return marks;
}

export const nyquist: PlotKind = {
  panes(subject): Pane[] {
    const { data, units, slots } = subject;
    const disks = limitsOf(subject, 'disk').map(({ picture }) => picture);
    const radius = Math.max(
      LEAST_RADIUS,
      ...disks.map((disk) => Math.min(1.04 * (disk.radius - disk.centre), 12)),
    );
    const points = data.models.flatMap(({ loop }) => (loop ? nyquistContour(loop, radius) : []));
    const rims = disks.map((disk) => Math.max(disk.centre - disk.radius, -radius));
    const across = spanOf([points.map(({ re }) => re), rims, [-1.3, 1]], [-1, 1]);
    const [, top] = spanOf(
      [
        points.map(({ im }) => Math.abs(im)),
        disks.map((disk) => Math.min(disk.radius, radius)),
        [1],
      ],
      [0, 1],
    );
    const axis = (title: string, range: typeof across) => ({
      name: title,
      title,
      unit: units.plain,
      range: padded(range, 0.04),
    });
    return [
      { x: axis('Real', across), y: axis('Imaginary', [-top, top]), square: true, slots, radius },
    ];
  },
  draw({ data, units, slots }, [{ pane, x, y }]) {
    const room = Math.min(x.range[1] - x.range[0], y.range[1] - y.range[0]) / 2;
    const radius = Math.max(pane.radius ?? LEAST_RADIUS, (0.9 * room) / SQUEEZE);
    const marks: Mark[] = [];
    const lines = data.models.flatMap((model, index): Line[] => {
      const points = model.loop ? nyquistContour(model.loop, radius) : [];
      const style = { pane: 0, x: points.map(({ re }) => re), ...modelStyle(model, index, 'loop') };
      const parts = partsOf(points);
      const part = (wanted: Part, sign = 1) =>
        points.map(({ im }, k) =>
          parts[k] === wanted || parts[k - 1] === wanted ? sign * im : NaN,
        );
      const describe = (k: number) =>
        `${points[k].squeezed ? 'Not to scale' : formatComplex(points[k].re, points[k].im)} at ${units.frequency.format(points[k].frequency)}`;
      const named = { ...style, name: 'L', slot: slots[0], describe };
      const positive: Line[] = [
        { ...named, y: part('main') },
        { ...named, y: part('tail'), width: 0.75, minor: true },
        {
          ...style,
          y: part('squeezed'),
          width: 1.25,
          ...(index > 0 ? { opacity: 0.1 } : { dash: [4, 4], opacity: 0.7 }),
        },
      ];
      if (index > 0) return positive;
      marks.push(
        ...arrows(
          points.filter((_, k) => parts[k] !== 'tail'),
          1.3 * Math.min(room, radius),
          style.colour,
        ),
      );
      if (model.loop?.gains[0] === Infinity) {
        marks.push({
          pane: 0,
          at: [points[0].re - (points[0].re > 0 ? 0.2 * radius : 0), 0.09 * radius],
          text: '∞',
          colour: 'ink-faint',
        });
      }
      const faint = { ...style, width: 1, opacity: 0.22 };
      return [
        ...positive,
        { ...faint, y: part('main', -1) },
        { ...faint, y: part('squeezed', -1), dash: [4, 4] },
      ];
    });
    const guides = [
      guide(0, circle(0, 1), { dash: [2, 3] }),
      guide(0, [[-1, 0]], { symbol: 'cross', colour: 'ink', width: 1.5 }),
    ];
    const dots = (data.nodes ?? []).flatMap(({ gains, phases }) => {
      const along = (part: (angle: number) => number) =>
        gains.map((gain, k) => (phases && gain <= radius ? gain * part(phases[k]) : NaN));
      return phases ? nodeDots(0, along(Math.cos), along(Math.sin)) : [];
    });
    return { lines: [...guides, ...lines.reverse(), ...dots], marks };
  },
};
