// The two charts of a proof, as panes and lines.
import type { Certificate } from '../../robust/bounds/certificate';
import type { MuBounds } from '../../robust/mu/muBounds';
import { padded, spanOf } from '../plots/chart/scale';
import type { Line, Pane, Range } from '../plots/chart/scene';
import { guide } from '../plots/kinds/style';
import { formatNumber, unit, type Units } from '../units';
import type { Subject } from './subjects';

interface Scene {
  readonly panes: Pane[];
  readonly lines: Line[];
}

/** The steps that reach 0 and ∞ are drawn this factor wide. */
const END = 1.2;

const PROVEN = { pane: 0, name: 'proven', colour: 'accent', width: 2.25 };
const FOUND = {
  pane: 0,
  name: 'worst found',
  colour: 'ink-soft',
  width: 1.5,
  dash: [5, 3],
} as const;

/** Each value held until the next moment. Infinite ones are left out. */
function held(moments: readonly number[], values: readonly number[]) {
  const points = values.flatMap((value, k) =>
    Number.isFinite(value)
      ? [moments[k], moments[k + 1] ?? 1.15 * moments[k]].map((x) => [x, value])
      : [],
  );
  return { x: points.map(([x]) => x), y: points.map(([, y]) => y) };
}

/** The two bounds of one subject over the time of the search. */
export function closingScene(history: readonly Certificate[], subject: Subject): Scene {
  const moments = history.map(({ seconds }) => seconds);
  const bounds = history.map(subject.boundsIn);
  const found = held(
    moments,
    bounds.map((each) => each[each.attained]),
  );
  const proven = held(
    moments,
    bounds.map(({ lower, upper, attained }) => (attained === 'lower' ? upper : lower || NaN)),
  );
  const [least, most] = spanOf([found.y, proven.y], [0, 1]);
  const [bottom, top] = padded([least, most], 0.15);
  const x = {
    name: 'elapsed',
    title: 'Time',
    unit: unit('s'),
    range: [0, 1.15 * Math.max(...moments)] as Range,
  };
  const y = {
    name: 'bound',
    title: subject.unit.symbol ? 'Bound' : '',
    unit: subject.unit,
    range: [least > 0 ? Math.max(bottom, 0) : bottom, top] as Range,
  };
  return {
    panes: [{ x, y, slots: [] }],
    lines: [
      { ...FOUND, ...found },
      { ...PROVEN, ...proven },
    ],
  };
}

/** The staircase that is proven to lie above μ, and the values that μ attains. */
export function muScene({ steps, lower }: MuBounds, units: Units): Scene {
  const [low, high] = [steps[0].band[1] / END, END * steps[steps.length - 1].band[0]];
  const shown = (frequency: number) => Math.min(Math.max(frequency, low), high);
  const top = spanOf([steps.map(({ upper }) => upper), lower.map(({ mu }) => mu)], [0, 1])[1];
  const frequency = (value: number) => units.frequency.format(value);
  const staircase: Line = {
    ...PROVEN,

    x: steps.flatMap(({ band }) => band.map(shown)),
    y: steps.flatMap(({ upper }) => Array<number>(2).fill(upper < Infinity ? upper : NaN)),
    describe: (k) => {
      const { band, upper } = steps[k >> 1];
      return `μ < ${formatNumber(upper * 1.005)} from ${band.map(frequency).join(' to ')}`;
    },
  };
  const attained: Line = {
    pane: 0,
    name: 'attained',
    colour: 'ink-faint',
    symbol: 'dot',
    x: lower.map((point) => shown(point.frequency)),
    y: lower.map(({ mu }) => mu),
    describe: (k) => `μ ≥ ${formatNumber(lower[k].mu)} at ${frequency(lower[k].frequency)}`,
  };
  const x = {
    name: 'μ frequency',
    title: 'Frequency',
    unit: units.frequency,
    log: true,
    range: [low, high] as Range,
  };
  const y = {
    name: 'μ',
    title: 'μ',
    unit: units.plain,
    range: [0, 1.1 * (top > 0.4 ? Math.max(top, 1) : top)] as Range,
  };
  const limit = guide(
    0,
    [
      [low, 1],
      [high, 1],
    ],
    { colour: 'violation' },
  );
  return { panes: [{ x, y, slots: [] }], lines: [limit, attained, staircase] };
}
