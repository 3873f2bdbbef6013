import { complex, modulus, type Complex } from '../../../linalg/complex';
import { formatNumber } from '../../units';
import { formatComplex } from '../chart/figure';
import { isInside } from '../chart/frame';
import { padded, spanOf } from '../chart/scale';
import type { Line, Mark } from '../chart/scene';
import { modelStyle } from './style';
import { limitsOf, type Content, type PlotKind, type Subject } from './subject';

/** A root this much faster than all slower ones is left off the map at first. */
const FAR_FASTER = 5;
const DOMINANT_WITH_DELAY = 7;
const DOMINANT_IN_FAMILY = 3;

/** The slow roots, up to the first wide gap after the first few. */
function dominant(roots: readonly Complex[], most: number): Complex[] {
  const sorted = roots.toSorted((a, b) => modulus(a) - modulus(b));
  const sizes = sorted.map(modulus);
  const gap = sizes.findIndex(
    (size, k) =>
      k >= Math.max(2, sizes.length / 3) &&
      size > FAR_FASTER * sizes[k - 1] &&
      sizes[k - 1] > 1e-3 * size,
  );
  return sorted.slice(0, Math.min(gap < 0 ? Infinity : gap, most));
}

/** The points that the map must hold. */
function landmarks(subject: Subject): Complex[] {
  const { data, assigned } = subject;
  const poles = data.models.flatMap(({ poles: all = [] }, k) => [
    ...dominant(all, k > 0 ? DOMINANT_IN_FAMILY : data.note ? DOMINANT_WITH_DELAY : Infinity),
    ...all.filter(({ re }) => re >= 0).slice(0, 8),
  ]);
  const reach = 2 * Math.max(0, ...poles.map(modulus));
  const others = data.models
    .slice(0, 1)
    .flatMap(({ zeros = [], locus }) => [
      ...zeros,
      ...(locus?.branches.map(([start]) => start) ?? []),
    ]);
  const regions = limitsOf(subject, 'poles').flatMap(
    ({ picture: { minDecay, maxFrequency = 0 } }) => [
      complex(-1.3 * minDecay),
      complex(-maxFrequency, maxFrequency),
    ],
  );
  const boxes = assigned.flatMap(({ modes }) =>
    modes.map(({ box, pole }) => (box ? complex(box.re[0], box.im[1]) : complex(...pole))),
  );
  const roots = [...poles, ...others.filter((root) => modulus(root) <= reach)];
  // Boxes need room to be dragged, so stable roots far beyond them are left off.
  const limit = 2 * Math.max(0, ...boxes.map(modulus)) || Infinity;
  return [...roots.filter((root) => root.re >= 0 || modulus(root) <= limit), ...regions, ...boxes];
}

const describeRoot = ({ re, im }: Complex, { units }: Content) =>
  im === 0
    ? formatComplex(re, im)
    : `${formatComplex(re, im)}: ${units.frequency.format(Math.hypot(re, im))}, damping ${formatNumber(-re / Math.hypot(re, im), 2)}`;

const plane = (roots: readonly Complex[]) => ({
  pane: 0,
  x: roots.map(({ re }) => re),
  y: roots.map(({ im }) => im),
});

export const roots: PlotKind = {
  panes(subject) {
    const points = landmarks(subject);
    const [left, right] = spanOf([points.map(({ re }) => re), [0]], [-1, 0]);
    const width = right - left || 1;
    const top = Math.max(0.3 * width, ...points.map(({ im }) => Math.abs(im)));
    const { rate: unit } = subject.units;
    const beyond = subject.data.spec.type === 'locus' ? 0.3 : 0.08;
    return [
      {
        x: {
          name: 'real',
          title: 'Real',
          unit,
          range: padded([right - width, right + 0.06 * width], beyond),
        },
        y: { name: 'imaginary', title: 'Imaginary', unit, range: padded([-top, top], beyond) },
        slots: subject.slots,
      },
    ];
  },
  draw(subject, [frame]) {
    const { data, slots } = subject;
    const lines = data.models.flatMap((model, index): Line[] => {
      const { poles = [], zeros = [], locus } = model;
      const markers = (
        list: readonly Complex[],
        name: string,
        symbol: Line['symbol'],
        colour: string,
      ): Line[] => {
        const style = modelStyle({ ...model, stable: true }, index, colour);
        const describe = (k: number) => describeRoot(list[k], subject);
        return list.length > 0
          ? [
              {
                ...plane(list),
                width: 1.75,
                ...style,
                name,
                symbol,
                describe,
                minor: symbol !== 'cross',
                ...(symbol === 'cross' && { slot: slots[0] }),
              },
            ]
          : [];
      };
      const branches = (locus?.branches ?? []).map((branch): Line => ({
        ...plane(branch),
        width: 1.5,
        ...modelStyle({ ...model, stable: true }, index, 'loop'),
        name: 'locus',
        minor: true,
        describe: (k) =>
          `gain × ${formatNumber(locus?.factors[k] ?? 1)}: ${describeRoot(branch[k], subject)}`,
      }));
      const starts = locus?.branches.map(([start]) => start) ?? [];
      return [
        ...markers(
          poles.filter(({ re }) => re >= 0),
          'unstable',
          'cross',
          'violation',
        ),
        ...markers(
          poles.filter(({ re }) => re < 0),
          'poles',
          'cross',
          data.spec.block ? 'effort' : 'response',
        ),
        ...markers(zeros, 'zeros', 'ring', locus ? 'loop' : 'response'),
        ...markers(starts, 'open loop', 'dot', 'loop').map((line) => ({ ...line, width: 3 })),
        ...branches,
      ];
    });
    const poles = data.models.flatMap((model) => model.poles ?? []);
    const hidden = poles.filter(({ re, im }) => !isInside(frame, [re, im])).length;
    const at = [frame.x.range[0], frame.y.value(frame.y.from - 11)] as const;
    const marks: Mark[] =
      hidden > 0 ? [{ pane: 0, at, text: `${hidden} more off the plot`, colour: 'ink-faint' }] : [];
    return { lines: lines.reverse(), marks };
  },
};
