import { InputError, within } from '../lti/inputError';
import { rescaled } from '../optim/pieces';
import type { GoalContext, Measurement } from './goalType';

/** A figure with its pieces, before it is compared with a limit. */
export type Finding = Omit<Measurement, 'ratio' | 'met'>;

/** A norm against its `max`. Without one it is only minimised, on the scale 1. */
export function atMost(finding: Finding, max: number | undefined): Measurement {
  return {
    ...finding,
    ratio: finding.value / (max ?? 1),
    met: max === undefined ? null : finding.value <= max,
    pieces: rescaled(finding.pieces, 1 / (max ?? 1)),
  };
}

/** A margin, which is the reciprocal of a norm, against its `min`. */
export function reciprocalAtLeast(norm: Finding, min: number | undefined): Measurement {
  return { ...atMost(norm, min === undefined ? undefined : 1 / min), value: 1 / norm.value };
}

/** The worst of several measurements of one goal, with the pieces of all. */
export function worstOf<M extends Measurement>(parts: readonly M[]): M {
  if (parts.length === 1) return parts[0];
  const worst = parts.reduce((a, b) => (b.ratio > a.ratio ? b : a));
  const doubtful = parts.find(({ verification }) => verification?.verified === false);
  return {
    ...worst,
    ...(doubtful && { verification: doubtful.verification }),
    met: parts.some(({ met }) => met === false) ? false : worst.met,
    basis: parts.some(({ basis }) => basis === 'sampled') ? 'sampled' : 'exact',
    pieces: parts.flatMap(({ pieces }, k) => rescaled(pieces, 1, 0, `${k} `)),
  };
}

export const inField = <T>(field: string, action: () => T): T =>
  within(`field "${field}"`, { field }, action);

/** The number of scalars in a field that lists signals. Throws if one of them does not exist. */
export const widthOf = (
  field: string,
  names: readonly string[],
  { signals }: GoalContext,
): number => inField(field, () => signals.indices(names).length);

type Ports = { readonly from: readonly string[]; readonly to: readonly string[] };

/** Checks a goal's `from` and `to`, and returns them. */
export function portsOf({ from, to }: Ports, context: GoalContext, square = false): Ports {
  const [inputs, outputs] = [widthOf('from', from, context), widthOf('to', to, context)];
  if (!square || inputs === outputs) return { from, to };
  throw new InputError(
    `"from" has width ${inputs} and "to" has width ${outputs}. This goal needs them equal.`,
    { field: 'to' },
  );
}

/** Checks a goal's `at`, and returns the ports of the sensitivity there. */
export function portsAt(at: readonly string[], context: GoalContext): Ports {
  widthOf('at', at, context);
  if (new Set(context.signals.indices(at)).size === context.signals.indices(at).length) {
    return { from: at, to: at };
  }
  throw new InputError('"at" names a signal twice. List each once.', { field: 'at' });
}

/** A number with two significant digits, for the defaults of a new goal. */
export const round = (value: number): number => Number(value.toPrecision(2));
