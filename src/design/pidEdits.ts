import { InputError } from '../lti/inputError';
import { toParallel, toStandard, type PidBlock } from '../loop/blocks/pidParts';
import type { ParallelGains } from '../loop/blocks/pidParts';
import type { Block } from '../loop/blockType';
import type { MatrixValue } from '../loop/fields';
import { compact, table } from '../loop/shapes';
import { isSubtracted, signalName } from '../loop/signals';
import type { Design } from './design';
import { patched, unlessEmpty, type Patch } from './edits';
import { isTuned, withoutLimits } from './tuneEdits';

export const PID_TERMS = ['P', 'PI', 'PD', 'PID'] as const;
export type PidTerms = (typeof PID_TERMS)[number];
export type PidForm = NonNullable<PidBlock['form']>;

/** The names of the proportional, integral, derivative and filter numbers in each form. */
const NAMES = { parallel: ['kp', 'ki', 'kd', 'tf'], standard: ['kp', 'ti', 'td', 'n'] } as const;
const GAINS = ['kp', 'ki', 'kd'] as const;

const namesOf = (block: PidBlock) => NAMES[block.form ?? 'parallel'];
const weightsOf = (block: PidBlock) => (block.type === 'pid2' ? ['b', 'c'] : []);
const rowsOf = (value: MatrixValue = 0) => (Array.isArray(value) ? value : [[value]]);
const isZero = (value?: MatrixValue) => rowsOf(value).every((row) => row.every((k) => k === 0));

export const pidNames = (block: PidBlock): string[] => [...namesOf(block), ...weightsOf(block)];
const tunedNames = (block: PidBlock) => pidNames(block).filter((name) => isTuned(block, name));

export function termsOf(block: PidBlock): PidTerms {
  const [, integral, derivative] = namesOf(block);
  const hasI = isTuned(block, integral) || !isZero(block.ki);
  const hasD = isTuned(block, derivative) || !isZero(block.kd);
  return PID_TERMS[Number(hasI) + 2 * Number(hasD)];
}

/** The names of the numbers that the block's terms use. */
export function usedNames(block: PidBlock): string[] {
  const [kp, integral, derivative, filter] = namesOf(block);
  const terms = termsOf(block);
  const [b, c] = weightsOf(block);
  const used = [kp, terms.includes('I') && integral];
  const more = terms.includes('D') ? [derivative, filter, b, c] : [b];
  return [...used, ...more].filter((name) => typeof name === 'string');
}

/** Adds or removes terms. A new term starts small, for a loop that crosses over near `frequency`. */
export function withTerms(block: PidBlock, terms: PidTerms, frequency: number): Patch {
  const [, integral, derivative, filter] = namesOf(block);
  const comes = (term: string) => terms.includes(term) && !termsOf(block).includes(term);
  const tidy = (value: number) => Number(value.toPrecision(2));
  const fromKp = (factor: number) =>
    compact(
      rowsOf(block.kp).map((row) => row.map((k) => (typeof k === 'number' ? tidy(k * factor) : 0))),
    );
  const gone = [
    ...(terms.includes('I') ? [] : [integral]),
    ...(terms.includes('D') ? [] : [derivative, filter, 'c']),
  ];
  const fresh: string[] = [...(comes('I') ? [integral] : []), ...(comes('D') ? [derivative] : [])];
  const tuned = tunedNames(block);
  const stays = (name: string) => tuned.includes(name) && !gone.includes(name);
  const next = pidNames(block).filter((name) => stays(name) || fresh.includes(name));
  const limits = withoutLimits(block, gone);
  const pattern = block.mask?.kp;
  const masks = fresh.map((name) => [name, pattern]);
  return {
    ...limits,
    ...(pattern && { mask: { ...Object(limits.mask), ...Object.fromEntries(masks) } }),
    ...(!terms.includes('I') && { ki: 0 }),
    ...(!terms.includes('D') && { kd: 0 }),
    ...(comes('I') && { ki: fromKp(frequency / 5) }),
    ...(comes('D') && { kd: fromKp(0.2 / frequency), tf: block.tf || tidy(0.02 / frequency) }),
    tune: tuned.length > 0 ? unlessEmpty(next) : undefined,
  };
}

/** The gains, if each is one plain number. */
export function plainGains({ kp, ki = 0, kd = 0, tf = 0 }: PidBlock): ParallelGains | undefined {
  const plain = [kp, ki, kd, tf].every((value) => typeof value === 'number');
  return plain ? ({ kp, ki, kd, tf } as ParallelGains) : undefined;
}

/** The same controller in the other form. Locks carry over; bounds that change meaning do not. */
export function withForm(block: PidBlock, form: PidForm): Patch {
  if (form === 'standard' && !plainGains(block)?.kp) {
    throw new InputError('The standard form needs plain numbers, and a Kp other than 0.');
  }
  const from: readonly string[] = namesOf(block);
  return {
    ...withoutLimits(block, from.slice(1)),
    form: form === 'standard' ? form : undefined,
    tune: unlessEmpty(tunedNames(block).map((name) => NAMES[form][from.indexOf(name)] ?? name)),
  };
}

/** Sets one of kp, ti, td and n, and keeps the other three. */
export function withStandardGain(gains: ParallelGains, name: string, value: number): Patch {
  if (name === 'kp' && value === 0) throw new InputError('In standard form Kp cannot be 0.');
  if (name !== 'kp' && !(value > 0 || (name === 'td' && value === 0))) {
    throw new InputError('It must be above 0.');
  }
  const changed = toParallel({ ...toStandard(gains), [name]: value });
  return { ...changed, ...(changed.kd === 0 && { tf: gains.tf }) };
}

export const isDiagonal = ({ mask }: PidBlock): boolean =>
  mask?.kp?.every((row, i) => row.every((free, j) => i === j || free === 0)) ?? false;

/** A diagonal MIMO PID has zeros off the diagonal, which its masks keep there. */
export function withDiagonal(block: PidBlock, rows: number, cols: number, on: boolean): Patch {
  if (!on) return { mask: withoutLimits(block, GAINS).mask };
  const pattern = table(rows, cols, (i, j) => Number(i === j));
  const cleared = GAINS.filter((name) => Array.isArray(block[name])).map((name) => [
    name,
    rowsOf(block[name]).map((row, i) => row.map((k, j) => (i === j ? k : 0))),
  ]);
  const masks = Object.fromEntries(GAINS.map((name) => [name, pattern]));
  return { ...Object.fromEntries(cleared), mask: { ...block.mask, ...masks } };
}

/** The sum that makes a one-degree PID's error from a set-point and a measurement. */
const errorSumOf = ({ blocks }: Design, block: Block): Block | undefined =>
  blocks.find(
    (sum) =>
      sum.type === 'sum' &&
      block.in.length === 1 &&
      sum.out.includes(block.in[0]) &&
      sum.in.length === 2 &&
      sum.in.filter(isSubtracted).length === 1,
  );

function toTwoDegrees(design: Design, block: PidBlock, sum: Block): Design {
  const [error] = block.in;
  const inputs = sum.in.toSorted((a, b) => Number(isSubtracted(a)) - Number(isSubtracted(b)));
  const tuned = tunedNames(block);
  const changed = patched(block, {
    type: 'pid2',
    in: inputs.map(signalName),
    b: 1,
    c: 0,
    ...(tuned.length > 0 && {
      tune: [...tuned, 'b'],
      bounds: { ...block.bounds, b: { min: 0, max: 1 } },
    }),
  });
  const blocks = design.blocks.map((other) => (other === block ? changed : other));
  const mentions = [...blocks.map((b) => b.in), ...design.goals.flatMap(Object.values)].flat();
  const needed = mentions.some((name) => signalName(String(name)).replace(/\[\d+]$/, '') === error);
  return { ...design, blocks: needed ? blocks : blocks.filter((other) => other !== sum) };
}

function toOneDegree(design: Design, block: PidBlock): Design {
  const inputs = [block.in[0], `-${block.in[1]}`];
  const taken = new Set(design.blocks.flatMap((b) => [b.name, ...b.in.map(signalName), ...b.out]));
  const free = (name: string, k = 1): string => {
    const candidate = k > 1 ? `${name}${k}` : name;
    return taken.has(candidate) ? free(name, k + 1) : candidate;
  };
  const existing = design.blocks.find(
    (b) => b.type === 'sum' && b.in.length === 2 && inputs.every((name) => b.in.includes(name)),
  );
  const sum = existing ?? { name: free('error'), type: 'sum', in: inputs, out: [free('e')] };
  const changed = patched(block, {
    ...withoutLimits(block, ['b', 'c']),
    type: 'pid',
    in: sum.out,
    b: undefined,
    c: undefined,
    tune: unlessEmpty(tunedNames(block).filter((name) => name !== 'b' && name !== 'c')),
  });
  const width = design.widths?.[block.in[0]];
  return {
    ...design,
    ...(width && { widths: { ...design.widths, [sum.out[0]]: width } }),
    blocks: design.blocks.flatMap((b) => (b !== block ? b : existing ? changed : [sum, changed])),
  };
}

export const canSwitchDegrees = (design: Design, block: Block): boolean =>
  block.type === 'pid2' ? block.in.length === 2 : errorSumOf(design, block) !== undefined;

/** Turns a PID on an error into one on [r, y] with set-point weights, or back. */
export function switchDegrees(design: Design, name: string): Design {
  const block = design.blocks.find((candidate) => candidate.name === name) as PidBlock | undefined;
  if (!block || !canSwitchDegrees(design, block)) return design;
  const sum = block.type === 'pid' && errorSumOf(design, block);
  return sum ? toTwoDegrees(design, block, sum) : toOneDegree(design, block);
}
