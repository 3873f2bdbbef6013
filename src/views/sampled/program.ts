// One sample of the controller as a list of statements, which every language prints and the studio runs.
import { NumericalError } from '../../linalg/errors';
import { solve } from '../../linalg/lu';
import { add, diagonal, multiply, range, select, tabulate } from '../../linalg/matrix';
import type { Matrix } from '../../linalg/matrix';
import { svd } from '../../linalg/svd';
import { InputError } from '../../lti/inputError';
import { factorOf, nonZero, term } from './equations';
import type { DelayLine, Equations, Linear, Variable } from './equations';
import { linearController } from './recurrence';
import { limitOn, type Sampling } from './settings';

/** Stands for no limit: every language and precision can hold it. */
const UNLIMITED = 1e30;

export type Statement =
  | { readonly kind: 'comment'; readonly text: string }
  | { readonly kind: 'read' | 'write'; readonly line: DelayLine }
  | {
      /** `manual` assigns only in manual mode. */
      readonly kind: 'set' | 'manual' | 'atMost' | 'atLeast';
      readonly target: Variable;
      readonly value: Linear;
    };

export interface Program {
  readonly variables: readonly Variable[];
  readonly lines: readonly DelayLine[];
  readonly statements: readonly Statement[];
  /** How many integrators are kept from winding up. */
  readonly guarded: number;
}

const set = (target: Variable, value: Linear): Statement => ({ kind: 'set', target, value });
const comment = (text: string): Statement => ({ kind: 'comment', text });

/** The states that are in no loop of their own block, and lose next to nothing in a tracking time. */
function integrators({ increments }: Equations, A: Matrix, tracking: number): number[] {
  const states = [...increments.keys()];
  const reads = (a: Variable, b: Variable) => increments.get(a)?.some(({ of }) => of === b);
  return range(states.length).filter(
    (k) =>
      Math.abs(A.data[k * A.cols + k]) < 0.01 * tracking &&
      !states.some((x) => x !== states[k] && reads(x, states[k]) && reads(states[k], x)),
  );
}

/**
 * How to change the integrators so that the raw outputs change by given amounts once the other
 * states have settled. Integrators share the work equally, whatever their units.
 */
function trackingGains(equations: Equations, tracking: number): Map<Variable, number[]> {
  const { A, C, lags } = linearController(equations, true);
  const own = integrators(equations, A, tracking);
  if (own.length === 0) return new Map();
  const [rest, rows] = [range(A.rows).filter((k) => !own.includes(k)), range(C.rows)];
  let G = select(C, rows, own);
  try {
    const rates = add(A, diagonal(lags.map((lag) => Number(lag > 0))), -1);
    const settled = solve(select(rates, rest, rest), select(rates, rest, own));
    G = add(G, multiply(select(C, rows, rest), settled), -1);
  } catch (error) {
    if (!(error instanceof NumericalError)) throw error;
  }
  const sizes = own.map((_, j) => Math.hypot(...rows.map((i) => G.data[i * G.cols + j])) || 1);
  const { U, sigma, V } = svd(
    tabulate(G.rows, G.cols, (i, j) => G.data[i * G.cols + j] / sizes[j]),
  );
  const kept = range(sigma.length).filter((k) => sigma[k] > 1e-8);
  const inverse = (j: number, i: number) =>
    kept.reduce((sum, k) => sum + (V.data[j * V.cols + k] * U.data[i * U.cols + k]) / sigma[k], 0);
  const states = [...equations.increments.keys()];
  return new Map(own.map((k, j) => [states[k], rows.map((i) => inverse(j, i) / sizes[j])]));
}

/**
 * Limits output k. In manual mode an offset takes up the gap between the output and what the
 * blocks ask; back in automatic it fades as fast as the integrators take it over.
 */
function limiter(
  equations: Equations,
  k: number,
  sampling: Sampling,
  T: Variable,
  share: Variable,
) {
  const { limited, raw, channel } = equations.outputs[k];
  const [low, high] = [
    limitOn(sampling.min, k) ?? -UNLIMITED,
    limitOn(sampling.max, k) ?? UNLIMITED,
  ];
  if (!(low < high)) {
    throw new InputError(`The lower limit of ${channel} must lie below its upper limit.`);
  }
  const setting = (prefix: string, note: string, value: number) =>
    equations.declare('setting', prefix, channel, `${channel}: ${note}`, value);
  const manual = setting('manual', 'its value in manual mode', 0);
  const [min, max] = [setting('min', 'lower limit', low), setting('max', 'upper limit', high)];
  const rate = setting(
    'rate',
    'largest change per time unit',
    limitOn(sampling.rate, k) ?? UNLIMITED,
  );
  const offset = equations.declare('state', 'offset', channel);
  const [target, excess] = ['next', 'excess'].map((p) => equations.declare('local', p, channel));
  const statements: Statement[] = [
    comment('Rate limit, manual mode and output limits'),
    set(target, [term(raw), term(offset)]),
    { kind: 'atMost', target, value: [term(limited), term(rate, 1, T)] },
    { kind: 'atLeast', target, value: [term(limited), term(rate, -1, T)] },
    { kind: 'manual', target, value: [term(manual)] },
    { kind: 'atMost', target, value: [term(max)] },
    { kind: 'atLeast', target, value: [term(min)] },
    set(limited, [term(target)]),
    set(excess, [term(limited), term(raw, -1)]),
    comment('Bumpless transfer'),
    { kind: 'manual', target: offset, value: [term(excess)] },
    set(offset, [term(offset), term(offset, -1, share)]),
  ];
  return { statements, excess };
}

/** x += change. In single precision, what the sum rounds away is carried to the next sample (Kahan). */
function accumulate(equations: Equations, x: Variable, change: Variable, carried: boolean) {
  if (!carried) return [set(x, [term(x), term(change)])];
  const carry = equations.declare('state', 'carry', x.name);
  return [
    set(change, [term(change), term(carry)]),
    set(carry, [term(x)]),
    set(x, [term(x), term(change)]),
    set(carry, [term(carry), term(x, -1), term(change)]),
  ];
}

/** Leaves out locals and constants that nothing reads, about which compilers warn. */
function pruned(all: readonly Statement[], variables: readonly Variable[]) {
  const read = new Set<Variable | undefined>();
  const needed = (v: Variable) => read.has(v) || (v.role !== 'local' && v.role !== 'constant');
  const statements = all.toReversed().filter((statement) => {
    if (statement.kind === 'comment') return true;
    if ('line' in statement) {
      const { source, reading } = statement.line;
      return statement.kind === 'write' ? read.add(source) : needed(reading);
    }
    if (!needed(statement.target)) return false;
    statement.value.forEach(({ of, times }) => read.add(of).add(times));
    return true;
  });
  return { statements: statements.reverse(), variables: variables.filter(needed) };
}

/** The equations with limits, manual mode, and anti-windup by back-calculation. */
export function programOf(
  equations: Equations,
  sampling: Sampling & { readonly sampleTime: number; readonly trackingTime: number },
): Program {
  const tracking = -Math.expm1(-sampling.sampleTime / sampling.trackingTime);
  const gains = trackingGains(equations, tracking);
  if (sampling.antiWindup === false) gains.clear();
  const T = equations.declare('constant', 'SAMPLE', 'TIME', undefined, sampling.sampleTime);
  const share = equations.declare('constant', 'TRACKING', 'RATE', 'per sample', tracking);
  const limiters = equations.outputs.map((_, k) => limiter(equations, k, sampling, T, share));
  const outputs = equations.ordered().flatMap((variable) => {
    const k = equations.outputs.findIndex(({ limited }) => limited === variable);
    return k < 0
      ? set(variable, equations.definitions.get(variable) ?? [])
      : limiters[k].statements;
  });
  const updates = [...equations.increments].map(([x, terms]) => {
    const change = equations.declare('local', 'step', x.name);
    const tracked = (gains.get(x) ?? []).map((gain, k) => term(limiters[k].excess, gain, share));
    return {
      compute: set(change, nonZero([...terms, ...tracked])),
      apply: accumulate(equations, x, change, sampling.precision === 'float'),
    };
  });
  const { lines } = equations;
  const guarded = [...gains.values()].filter((row) => row.some((gain) => gain !== 0)).length;
  const heading = guarded > 0 ? 'New states, with anti-windup' : 'New states';
  const all: Statement[] = [
    ...lines.map((line) => ({ kind: 'read', line }) as const),
    ...outputs,
    ...(updates.length + lines.length > 0 ? [comment(heading)] : []),
    ...updates.map(({ compute }) => compute),
    ...lines.map((line) => ({ kind: 'write', line }) as const),
    ...updates.flatMap(({ apply }) => apply),
  ];
  const most = sampling.precision === 'float' ? 3e38 : Number.MAX_VALUE;
  const numbers = all
    .flatMap((s) => ('value' in s ? s.value : []))
    .flatMap((t) => [factorOf(t), t.of.value]);
  if (!numbers.every((number) => Math.abs(number) <= most)) {
    throw new InputError(
      'A coefficient or a limit is too large for this precision. Choose other units.',
    );
  }
  return { ...pruned(all, equations.variables), lines, guarded };
}
