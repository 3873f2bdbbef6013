// Makes a plant of the picked variables.
import { join, tabulate, toRows, type Matrix } from '../../linalg/matrix';
import { counted, InputError } from '../../lti/inputError';
import { LIMITS } from '../../lti/limits';
import { realModalForm } from './modalForm';
import { KINDS, plainName, type Picks } from './picks';
import type { Numbers, Variable } from './variables';

export interface Plant {
  /** The type and the numbers of its block. */
  readonly fields: { readonly type: 'ss' | 'tf' } & Readonly<Record<string, unknown>>;
  /** The widths of the control and the measurement, and in a generalised plant of w and z. */
  readonly widths: {
    readonly u: number;
    readonly y: number;
    readonly w?: number;
    readonly z?: number;
  };
  readonly summary: string;
  readonly notes: readonly string[];
}

type Parts = Record<string, Numbers | undefined>;

const MOST_SIGNALS = 200;

const realPart = ({ rows, cols, re }: Numbers): Matrix =>
  tabulate(rows, cols, (i, j) => re[j * rows + i]);

/** A part, which must have this size. A part that is left out, empty or a single 0 is zero. */
function sized(parts: Parts, name: string, rows: number, cols: number): Numbers {
  const part = parts[name];
  if (part?.rows === rows && part.cols === cols) return part;
  if (!part || (name.startsWith('D') && part.re.length <= 1 && !part.re[0])) {
    return { rows, cols, re: new Float64Array(rows * cols) };
  }
  throw new InputError(
    `${name} is ${part.rows}×${part.cols}, but must be ${rows}×${cols}. Pick another variable.`,
  );
}

function requireSizes(states: number, ...widths: number[]): void {
  if (states > LIMITS.states)
    throw new InputError(
      `A has ${states} states; the limit is ${LIMITS.states}. Reduce the model first.`,
    );
  if (Math.max(...widths) <= MOST_SIGNALS) return;
  throw new InputError(
    `The model has more than ${MOST_SIGNALS} inputs or outputs, which is the limit.`,
  );
}

const ssFields = (matrices: Record<string, Matrix>) => ({
  type: 'ss' as const,
  ...Object.fromEntries(Object.entries(matrices).map(([name, matrix]) => [name, toRows(matrix)])),
});

function stateSpace(parts: Parts): Plant {
  const [n = 0, u = 0, y = 0] = [parts.A?.rows, parts.B?.cols, parts.C?.rows];
  requireSizes(n, u, y);
  const [A, B, C] = [sized(parts, 'A', n, n), sized(parts, 'B', n, u), sized(parts, 'C', y, n)];
  const complex = A.im ?? B.im ?? C.im;
  const real = complex
    ? realModalForm(A, B, C)
    : { A: realPart(A), B: realPart(B), C: realPart(C) };
  return {
    fields: ssFields({ ...real, D: realPart(sized(parts, 'D', y, u)) }),
    widths: { u, y },
    summary: `${counted(n, 'state')}, ${counted(u, 'input')} and ${counted(y, 'output')}.`,
    notes: complex
      ? ['The complex modal form has been made real. The transfer function is the same.']
      : [],
  };
}

function generalised(parts: Parts): Plant {
  const [n = 0, w = 0, u = 0] = [parts.A?.rows, parts.B1?.cols, parts.B2?.cols];
  const [z = 0, y = 0] = [parts.C1?.rows, parts.C2?.rows];
  requireSizes(n, w, u, z, y);
  const part = (name: string, rows: number, cols: number) =>
    realPart(sized(parts, name, rows, cols));
  return {
    fields: ssFields({
      A: part('A', n, n),
      B: join([[part('B1', n, w), part('B2', n, u)]]),
      C: join([[part('C1', z, n)], [part('C2', y, n)]]),
      D: join([
        [part('D11', z, w), part('D12', z, u)],
        [part('D21', y, w), part('D22', y, u)],
      ]),
    }),
    widths: { w, u, z, y },
    summary: `${counted(n, 'state')}, ${counted(u, 'control')} and ${counted(y, 'measurement')}; ${counted(w, 'disturbance')} and ${counted(z, 'performance output')}.`,
    notes: [],
  };
}

/** The coefficients, in descending powers, from the first that is not zero. */
function coefficients(parts: Parts, name: string): number[] {
  const { rows = 0, cols = 0, re = [] } = parts[name] ?? {};
  if (Math.min(rows, cols) > 1)
    throw new InputError(
      `${name} is ${rows}×${cols}, but must be a vector. Pick another variable.`,
    );
  const first = re.findIndex(Boolean);
  if (first < 0) throw new InputError(`${name} is zero. Pick another variable.`);
  if (re.length - first <= LIMITS.degree + 1) return [...re.slice(first)];
  throw new InputError(`${name} has a degree above ${LIMITS.degree}, which is the limit.`);
}

const polynomial = (numbers: readonly number[]) =>
  numbers
    .flatMap((value, k) => {
      const power = numbers.length - 1 - k;
      return value === 0
        ? []
        : [`${value}${power > 1 ? `*s^${power}` : power ? '*s' : ''}`.replace(/^(-?)1\*/, '$1')];
    })
    .join('+')
    .replaceAll('+-', '-');

function transferFunction(parts: Parts): Plant {
  const [above, below] = ['Numerator', 'Denominator'].map((name) => coefficients(parts, name));
  if (above.length > below.length) {
    throw new InputError(
      `The numerator has degree ${above.length - 1} and the denominator ${below.length - 1}. Are they swapped?`,
    );
  }
  return {
    fields: { type: 'tf', tf: `(${polynomial(above)})/(${polynomial(below)})` },
    widths: { u: 1, y: 1 },
    summary: `A transfer function of order ${below.length - 1}.`,
    notes: [],
  };
}

function partsPicked(variables: readonly Variable[], { kind, parts }: Picks): Parts {
  const found: Parts = {};
  for (const [part, name] of Object.entries(parts)) {
    const numbers = (found[part] = variables.find((variable) => variable.name === name)?.numbers);
    if (
      numbers?.re.some((x) => !Number.isFinite(x)) ||
      numbers?.im?.some((x) => !Number.isFinite(x))
    ) {
      throw new InputError(`${name} holds NaN or Inf. Mend it, or pick another variable.`);
    }
    if (numbers?.im && (kind !== 'ss' || part === 'D'))
      throw new InputError(`${name} is complex. Save a real model.`);
  }
  const missing = KINDS[kind].required.filter((part) => !found[part]?.re.length);
  if (missing.length > 0)
    throw new InputError(`Pick a variable that is not empty for ${missing.join(', ')}.`);
  return found;
}

export function plantFrom(variables: readonly Variable[], picks: Picks): Plant {
  const build = { ss: stateSpace, tf: transferFunction, generalised }[picks.kind];
  const plant = build(partsPicked(variables, picks));
  const sampling = variables.find(
    ({ name, numbers }) =>
      /^(ts|dt)$/.test(plainName(name)) && numbers?.re.length === 1 && numbers.re[0] !== 0,
  );
  if (!sampling) return plant;
  const note = `The file has a sample time, ${sampling.name}, but the model is read as continuous. If it is discrete, convert it first with d2c.`;
  return { ...plant, notes: [...plant.notes, note] };
}
