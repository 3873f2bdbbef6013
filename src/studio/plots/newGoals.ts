// The goals that can be added from a plot. Each starts just clear of the present curves.
import { addGoal } from '../../design/edits';
import type { Goal } from '../../goals/goalType';
import { round } from '../../goals/measurement';
import type { GainSource } from '../../goals/pictures';
import type { Corner } from '../../loop/fields';
import { gainsOf, unlessInvalid } from '../../views/placement';
import { isOneOf, TIME_PLOTS } from '../../views/plotSpec';
import { useDesign } from '../state/designStore';
import { spanOf, valuesIn } from './chart/scale';
import { quantityOf } from './kinds/style';
import type { Subject } from './kinds/subject';
import { titleOf } from './titles';

/** Adds a goal on the loop that the plot shows, and selects it. */
export function addFromPlot({ data: { spec } }: Subject, goal: Goal): void {
  const { edit, select } = useDesign.getState();
  const opened = { ...goal, ...(spec.open.length > 0 && { open: [...spec.open] }) };
  edit((design) => unlessInvalid(() => addGoal(design, opened), design));
  select({ goal: useDesign.getState().design.goals.at(-1)?.name });
}

function envelope(subject: Subject): Goal {
  const { spec, models, extent: [, end] = [0, 1], inputs, outputs } = subject.data;
  const [horizon, settled] = [round(end), round(0.6 * end)];
  const curves = models.flatMap(({ responses = [] }) => responses);
  const square = inputs?.length === outputs?.length;
  const span = (from: number, to: number, cross = false) =>
    spanOf(
      curves
        .filter(({ input, output }) => (square && input !== output) === cross)
        .map(({ times, values }) => valuesIn(times, values, [from, to])),
      [0, 0],
    );
  const [early, late] = [span(0, horizon), span(settled, horizon)];
  const size = Math.max(early[1], 0) - Math.min(early[0], 0) || 1;
  const digit = 10 ** Math.floor(Math.log10(size / 30));
  const side = (k: number): Corner[] => {
    const level = (y: number, room: number) =>
      Number((digit * Math.round((y + (2 * k - 1) * room * size) / digit)).toPrecision(12));
    if (spec.type === 'ramp')
      return [
        [0, level(0, 0.1)],
        [horizon, level(span(0.98 * horizon, horizon)[k], 0.1)],
      ];
    return [
      [0, level(early[k], 0.1)],
      [settled, level(early[k], 0.1)],
      [settled, level(late[k], 0.05)],
    ];
  };
  const source =
    spec.type === 'initial' ? { block: spec.block, state: spec.state } : { from: spec.from };
  const coupling = round(1.2 * Math.max(...span(0, horizon, true).map(Math.abs)));
  const name = titleOf(spec, subject).name.toLowerCase();
  return {
    name,
    type: spec.type,
    ...source,
    to: spec.to,
    horizon,
    upper: side(1),
    lower: side(0),
    ...(coupling > 0 && { coupling }),
  };
}

/** The type and the signals of a goal that limits this gain. */
function gainGoal(source: GainSource, side: 'upper' | 'lower') {
  if (source.kind === 'loop')
    return { type: side === 'upper' ? 'maxLoopGain' : 'minLoopGain', at: source.at };
  if (source.from.join() !== source.to.join())
    return source.kind === 'closed'
      ? { type: 'gain', from: source.from, to: source.to }
      : undefined;
  return { type: 'sensitivity', at: source.from, ...(source.kind === 'complement' && { of: 'T' }) };
}

export interface Offer {
  readonly label: string;
  goal(): Goal;
}

/** The goals that one click adds. */
export function offersOf(subject: Subject): Offer[] {
  const { spec, models } = subject.data;
  const { type, at, block } = spec;
  if (isOneOf(TIME_PLOTS, type)) return [{ label: 'Bound it', goal: () => envelope(subject) }];
  if (type === 'nyquist' || type === 'nichols') {
    return [
      {
        label: 'Limit the peak sensitivity',
        goal: () => ({ name: 'Ms', type: 'sensitivity', at, max: 1.6 }),
      },
      {
        label: 'Require margins',
        goal: () => ({ name: 'margins', type: 'margins', at, gain: 6, phase: 40 }),
      },
    ];
  }
  if (type === 'poles' || type === 'locus') {
    const slowest = Math.max(...models.flatMap(({ poles = [] }) => poles.map(({ re }) => re)));
    const region = {
      minDecay: Number.isFinite(slowest) ? round(0.8 * Math.abs(slowest)) : 0,
      ...(!subject.data.note && { minDamping: 0.3 }),
    };
    const owner = block
      ? { name: `poles of ${block}`, type: 'controllerPoles', block }
      : { name: 'poles', type: 'poles' };
    return [{ label: 'Add a pole region', goal: () => ({ ...owner, ...region }) }];
  }
  return gainsOf(spec).flatMap((source, k) => {
    const [fields, { name }] = [gainGoal(source, 'upper'), quantityOf(source, subject)];
    if (!fields || source.kind === 'loop') return [];
    const peak = () =>
      spanOf(
        models.flatMap(({ gains = [] }) => gains[k].values),
        [1, 1],
      )[1];
    return [
      {
        label: `Limit the peak of ${name}`,
        goal: () => ({ name: `peak of ${name}`, ...fields, max: round(1.15 * peak()) || 1 }),
      },
    ];
  });
}

export interface Drawable {
  readonly label: string;
  readonly slot: string;
  goal(template: Corner[]): Goal;
}

/** The limits that can be drawn on a plot, corner by corner. */
export function drawablesOf(subject: Subject): Drawable[] {
  return gainsOf(subject.data.spec).flatMap((source, k) =>
    (source.kind === 'loop' ? (['lower', 'upper'] as const) : (['upper'] as const)).flatMap(
      (side) => {
        const fields = gainGoal(source, side);
        const name = `${side} limit on ${quantityOf(source, subject).name}`;
        const label = `Draw ${side === 'upper' ? 'an' : 'a'} ${name}`;
        return fields
          ? [{ label, slot: subject.slots[k], goal: (template) => ({ name, ...fields, template }) }]
          : [];
      },
    ),
  );
}
