// The modes of an eigenstructure block: what is stored, which numbers are tuned, and how they are edited.
import * as z from 'zod/mini';
import { createRandom } from '../../linalg/random';
import { LIMITS } from '../../lti/limits';

/** [low, high]. */
export type Interval = [number, number];

/** Where a pole may move. That of a real pole has `im` = [0, 0]. */
export interface Box {
  readonly re: Interval;
  readonly im: Interval;
}

/** An entry of an eigenvector: free (`null`), fixed, or tuned within a range. */
export type Entry<T = number> = null | number | { readonly value: T; readonly range: Interval };

/** A real pole or a complex pair, with the wishes for its eigenvector. `T` stands for a tuned number. */
export interface Mode<T = number> {
  /** [re, im]. A positive imaginary part stands for a conjugate pair. */
  readonly pole: [T | number, T | number];
  /** Without a box the pole is fixed. */
  readonly box?: Box;
  /** An entry for each state and then for each control. Those left out are free. */
  readonly real?: Entry<T>[];
  readonly imaginary?: Entry<T>[];
  /** Where the entries leave a choice, the mode's controls are as near to these as possible. */
  readonly direction?: (T | number)[];
}

export type DirectedMode<T> = Mode<T> & { readonly direction: (T | number)[] };

export type Part = 'real' | 'imaginary';

const interval = z.tuple([z.number(), z.number()]).check(z.refine(([low, high]) => low <= high));
const entries = z.optional(
  z.array(z.union([z.null(), z.number(), z.strictObject({ value: z.number(), range: interval })])),
);

export const MODES_SCHEMA: z.ZodMiniType<Mode[]> = z
  .array(
    z.strictObject({
      pole: z.tuple([z.number(), z.number().check(z.gte(0))]),
      box: z.optional(z.strictObject({ re: interval, im: interval })),
      real: entries,
      imaginary: entries,
      direction: z.optional(z.array(z.number())),
    }),
  )
  .check(z.maxLength(LIMITS.states));

/** The modes of a validated block; none unless it is an eigenstructure block. */
export function modesOf(block: {
  readonly type: string;
  readonly modes?: unknown;
}): readonly Mode[] {
  return block.type === 'eigenstructure' ? ((block.modes as Mode[] | undefined) ?? []) : [];
}

/** The real vectors that make up the mode's eigenvector. There are as many as it has poles. */
export const partsOf = (mode: Mode): Part[] =>
  mode.pole[1] > 0 ? ['real', 'imaginary'] : ['real'];

export const poleCount = (modes: readonly Mode[]): number => modes.flatMap(partsOf).length;

const clamp = (value: number, [low, high]: Interval): number =>
  Math.min(Math.max(value, low), high);
const including = (value: number, [low, high]: Interval): Interval => [
  Math.min(low, value),
  Math.max(high, value),
];
const sorted = ([a, b]: Interval): Interval => including(a, [b, b]);

/** The mode with this box, and its pole moved into it. A real pole stays real, and a pair stays a pair. */
export function withBox(mode: Mode, box: Box): Mode {
  const re = sorted(box.re);
  const [low, high] = sorted(box.im);
  const floor = Math.min(
    mode.pole[1],
    0.01 * Math.max(Math.abs(high), Math.abs(re[0])) || Infinity,
  );
  const im: Interval =
    mode.pole[1] === 0
      ? [0, 0]
      : [low > 0 ? low : floor, high > 0 ? Math.max(high, low > 0 ? 0 : floor) : floor];
  return { ...mode, box: { re, im }, pole: [clamp(mode.pole[0], re), clamp(mode.pole[1], im)] };
}

/** The mode with this pole, and its box widened to hold it. A real pole stays real, and a pair stays a pair. */
export function withPole(mode: Mode, [re, height]: [number, number]): Mode {
  const im = mode.pole[1] === 0 ? 0 : Math.abs(height) || mode.pole[1];
  const moved: Mode = { ...mode, pole: [re, im] };
  return mode.box
    ? { ...moved, box: { re: including(re, mode.box.re), im: including(im, mode.box.im) } }
    : moved;
}

/** The mode with one entry of its eigenvector changed. */
export function withEntry(mode: Mode, part: Part, row: number, entry: Entry): Mode {
  const { [part]: old = [], ...rest } = mode;
  const list = Array.from({ length: Math.max(old.length, row + 1) }, (_, i) =>
    i === row ? entry : (old[i] ?? null),
  );
  while (list.at(-1) === null) list.pop();
  return { ...rest, pole: mode.pole, ...(list.length > 0 && { [part]: list }) };
}

/** The entries that are not free. */
export const wishesOf = (mode: Mode): Entry[] =>
  partsOf(mode)
    .flatMap((part) => mode[part] ?? [])
    .filter((entry) => entry !== null);

/** Whether the entries leave more open than the eigenvector's scale, which does not affect the gain. */
function hasChoice(mode: Mode, controls: number): boolean {
  const wishes = wishesOf(mode);
  const parts = partsOf(mode).length;
  const zeroRows = (part: Part) =>
    mode[part]?.flatMap((entry, row) => (entry === 0 ? row : [])).join() ?? '';
  const scales = wishes.some((entry) => entry !== 0)
    ? 0
    : zeroRows('real') === zeroRows('imaginary')
      ? parts
      : 1;
  return wishes.length + scales < parts * controls;
}

/** Mostly one control, a different one for each mode in turn, and a little of all so that none is missed. */
function plainDirection(index: number, controls: number, parts: number): number[] {
  const random = createRandom(index);
  return Array.from(
    { length: parts * controls },
    (_, k) => Number(k === index % controls) + 0.1 * (1 + random.uniform()),
  );
}

export const GROUPS = ['poles', 'entries', 'directions'] as const;
export type Group = (typeof GROUPS)[number];

/** Replaces every number that can be tuned, always in the same order. */
function mapTuned<T>(
  modes: readonly Mode[],
  controls: number,
  replace: (group: Group, value: number, range: Interval) => T,
): DirectedMode<T>[] {
  const within = (group: Group, value: number, range: Interval) =>
    replace(group, clamp(value, range), range);
  const coordinate = (value: number, range: Interval = [value, value]) =>
    range[0] === range[1] ? range[0] : within('poles', value, range);
  const entry = (given: Entry): Entry<T> => {
    if (given === null || typeof given === 'number') return given;
    const { value, range } = given;
    return range[0] === range[1] ? range[0] : { value: within('entries', value, range), range };
  };
  return modes.map((mode, index) => {
    const { pole, box, real, imaginary } = mode;
    const parts = partsOf(mode).length;
    const direction =
      mode.direction?.length === parts * controls
        ? mode.direction
        : plainDirection(index, controls, parts);
    return {
      pole: [coordinate(pole[0], box?.re), parts === 1 ? 0 : coordinate(pole[1], box?.im)],
      ...(box && { box }),
      ...(real && { real: real.map(entry) }),
      ...(imaginary && parts === 2 && { imaginary: imaginary.map(entry) }),
      direction: hasChoice(mode, controls)
        ? direction.map((value) => replace('directions', value, [-Infinity, Infinity]))
        : direction,
    };
  });
}

export interface TunedNumber {
  readonly value: number;
  readonly range: Interval;
}

/** The numbers that can be tuned, for a block with this many controls. */
export function tunedNumbers(
  modes: readonly Mode[],
  controls: number,
): Record<Group, TunedNumber[]> {
  const found: Record<Group, TunedNumber[]> = { poles: [], entries: [], directions: [] };
  mapTuned(modes, controls, (group, value, range) => found[group].push({ value, range }));
  return found;
}

/** The modes with `number(group, k)` in the place of the k-th of that group's `tunedNumbers`. */
export function withNumbers<T>(
  modes: readonly Mode[],
  controls: number,
  number: (group: Group, k: number) => T,
): DirectedMode<T>[] {
  const counts = { poles: 0, entries: 0, directions: 0 };
  return mapTuned(modes, controls, (group) => number(group, counts[group]++));
}
