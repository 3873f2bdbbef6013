// Which variable plays which part of a model.
import type { Variable } from './variables';

/** For each kind of model, its parts. The `optional` ones are zero if left out. */
export const KINDS = {
  ss: { label: 'State space', required: ['A', 'B', 'C'], optional: ['D'] },
  tf: { label: 'Transfer function', required: ['Numerator', 'Denominator'], optional: [] },
  generalised: {
    label: 'Generalised plant',
    required: ['A', 'B1', 'B2', 'C1', 'C2'],
    optional: ['D11', 'D12', 'D21', 'D22'],
  },
} as const;

export type Kind = keyof typeof KINDS;

export interface Picks {
  readonly kind: Kind;
  /** The name of the variable for each part. */
  readonly parts: Readonly<Record<string, string | undefined>>;
}

export const partsOf = (kind: Kind): string[] => [...KINDS[kind].required, ...KINDS[kind].optional];

const OTHER_NAMES: Record<string, string[] | undefined> = {
  Numerator: ['numerator', 'num', 'n', 'b'],
  Denominator: ['denominator', 'den', 'd', 'a'],
  B2: ['b2', 'bu', 'b'],
  C2: ['c2', 'cy', 'c'],
  B1: ['b1', 'bw'],
  C1: ['c1', 'cz'],
};

/** `sys.A` is "a", and `num{1}` is "num". */
export const plainName = (name: string): string =>
  name
    .replace(/\{\d+\}/g, '')
    .replace(/.*\./, '')
    .toLowerCase();

type Listed = Pick<Variable, 'name'>;

/** Picks by name. The parts may share an ending, as in Ap, Bp, Cp. */
export function picksFor(kind: Kind, matrices: readonly Listed[]): Picks {
  const namesOf = (part: string) => OTHER_NAMES[part] ?? [part.toLowerCase()];
  const byName = new Map(matrices.toReversed().map(({ name }) => [plainName(name), name]));
  const find = (part: string, ending: string) =>
    namesOf(part)
      .map((name) => byName.get(name + ending))
      .find(Boolean);
  const { required } = KINDS[kind];
  const endings = [...byName.keys()].reverse().flatMap((name) =>
    namesOf(required[0])
      .filter((start) => name.startsWith(start))
      .map((start) => name.slice(start.length)),
  );
  const ending = ['', ...endings].find((end) => required.every((part) => find(part, end))) ?? '';
  return {
    kind,
    parts: Object.fromEntries(partsOf(kind).map((part) => [part, find(part, ending)])),
  };
}

export function guessPicks(matrices: readonly Listed[]): Picks {
  const all = (['generalised', 'ss', 'tf'] as const).map((kind) => picksFor(kind, matrices));
  return all.find(({ kind, parts }) => KINDS[kind].required.every((part) => parts[part])) ?? all[1];
}
