import { range, tabulate } from '../../linalg/matrix';
import * as dual from '../../lti/dual';
import { constant, isConstant, isZero, MINUS_ONE, ONE, ZERO, type Dual } from '../../lti/dual';
import { InputError } from '../../lti/inputError';
import {
  amplify,
  mix,
  sum,
  sumEach,
  type Circuit,
  type Signal,
} from '../../lti/realisation/circuit';
import { rowReduce } from '../../lti/realisation/minimal';
import type { Block, NumberField, NumberValues, Size, StartContext } from '../blockType';
import { choice, optional, type Scalar } from '../fields';
import { compact, matrixOf, scalarField, table } from '../shapes';

export const PID_FIELDS = {
  kp: optional('matrix', 'Kp'),
  ki: optional('matrix', 'Ki'),
  kd: optional('matrix', 'Kd'),
  tf: optional('scalar', 'Tf', { unit: 'time', help: 'Time constant of the derivative filter.' }),
  form: choice(['parallel', 'standard'], 'Form', {
    help: 'In standard form, "tune" and "bounds" name kp, ti, td and n.',
  }),
};

export type PidBlock = Block<typeof PID_FIELDS>;

export interface ParallelGains {
  readonly kp: number;
  readonly ki: number;
  readonly kd: number;
  readonly tf: number;
}

/** kp · (1 + 1/(ti·s) + td·s/(td/n·s + 1)). Without integral action `ti` is infinite. */
export interface StandardGains {
  readonly kp: number;
  readonly ti: number;
  readonly td: number;
  readonly n: number;
}

const USUAL_N = 10;

export const toStandard = ({ kp, ki, kd, tf }: ParallelGains): StandardGains => ({
  kp,
  ti: ki === 0 ? Infinity : kp / ki,
  td: kd === 0 ? 0 : kd / kp,
  n: kd === 0 ? USUAL_N : kd / kp / tf,
});

export const toParallel = ({ kp, ti, td, n }: StandardGains): ParallelGains => ({
  kp,
  ki: kp / ti,
  kd: kp * td,
  tf: td / n,
});

function standardNumbers(block: PidBlock, size: Size): Record<string, NumberField> {
  const [kp, ki, kd, tf] = [block.kp, block.ki, block.kd, block.tf].map((value) => value ?? 0);
  const plain =
    typeof kp === 'number' &&
    typeof ki === 'number' &&
    typeof kd === 'number' &&
    typeof tf === 'number';
  if (!plain || size.outputs > 1 || (kp === 0 && (ki !== 0 || kd !== 0))) {
    throw new InputError(
      'the standard form needs single numbers and a "kp" other than 0. Use the parallel form.',
      { field: 'form' },
    );
  }
  if (kd !== 0 && !(tf > 0)) throw unfiltered(kd, kp);
  const { ti, td, n } = toStandard({ kp, ki, kd, tf });
  return {
    kp: scalarField(kp),
    ti: scalarField(ti, ti > 0),
    td: scalarField(td, td >= 0),
    n: scalarField(n, n > 0),
  };
}

/** The numbers of a PID that acts on an error of width `size.inputs`. */
export function pidNumbers(block: PidBlock, size: Size): Record<string, NumberField> {
  if (block.form === 'standard') return standardNumbers(block, size);
  const gains = (field: 'kp' | 'ki' | 'kd') => ({
    entries: matrixOf(field, block[field] ?? 0, size.outputs, size.inputs),
  });
  return {
    kp: gains('kp'),
    ki: gains('ki'),
    kd: gains('kd'),
    tf: scalarField(block.tf ?? 0, true),
  };
}

export function storePid(block: PidBlock, numbers: Record<string, Scalar[][]>) {
  const fields = Object.fromEntries(Object.entries(numbers).map(([k, v]) => [k, compact(v)]));
  if (block.form !== 'standard') return fields;
  const { kp, ti, td, n, ...weights } = fields;
  const gains = toParallel({ kp: Number(kp), ti: Number(ti), td: Number(td), n: Number(n) });
  return { ...weights, ...gains };
}

function unfiltered(kd: number, kp: number): InputError {
  const tf = Number((Math.abs(kd / kp) / 100).toPrecision(1));
  const offer = tf > 0 && Number.isFinite(tf) ? tf : 0.01;
  return new InputError(
    `a derivative term needs a filter, or the block is improper. Set "tf" above 0, for example to ${offer}.`,
    { field: 'tf' },
    { label: `Add a derivative filter (Tf = ${offer})`, fields: { tf: offer } },
  );
}

/** gains = after · before, with as few channels between as the gains allow. */
function factorise(gains: Dual[][]): { before: Dual[][]; after: Dual[][] } {
  const [rows, cols] = [gains.length, gains[0].length];
  if (rows * cols > 1 && gains.flat().every(isConstant)) {
    const sizes = gains.map((row) => Math.max(...row.map((k) => Math.abs(k.value))) || 1);
    const { reduced, pivots } = rowReduce(
      tabulate(rows, cols, (i, j) => gains[i][j].value / sizes[i]),
    );
    return {
      before: table(pivots.length, cols, (k, j) => constant(reduced.data[k * cols + j])),
      after: gains.map((row) => pivots.map((j) => row[j])),
    };
  }
  const usedRows = range(rows).filter((i) => !gains[i].every(isZero));
  const usedCols = range(cols).filter((j) => !gains.every((row) => isZero(row[j])));
  const pick = (a: number, b: number) => (a === b ? ONE : ZERO);
  return usedCols.length <= usedRows.length
    ? {
        before: usedCols.map((j) => range(cols).map((k) => pick(j, k))),
        after: gains.map((row) => usedCols.map((j) => row[j])),
      }
    : {
        before: usedRows.map((i) => gains[i]),
        after: range(rows).map((i) => usedRows.map((k) => pick(i, k))),
      };
}

function parallelGains(numbers: Record<string, Dual[][]>) {
  if (!numbers.ti) return { kp: numbers.kp, ki: numbers.ki, kd: numbers.kd, tf: numbers.tf[0][0] };
  const [kp, ti, td, n] = ['kp', 'ti', 'td', 'n'].map((name) => numbers[name][0][0]);
  const ki = ti.value === Infinity ? ZERO : dual.divide(kp, ti);
  return { kp: [[kp]], ki: [[ki]], kd: [[dual.multiply(kp, td)]], tf: dual.divide(td, n) };
}

/** The output of a PID whose three terms each have an error signal of their own. */
export function pidOutput(
  circuit: Circuit,
  numbers: Record<string, Dual[][]>,
  errors: Record<'proportional' | 'integral' | 'derivative', readonly Signal[]>,
): Signal[] {
  const { kp, ki, kd, tf } = parallelGains(numbers);
  const integral = factorise(ki);
  const sums = circuit.integrate(integral.before.length, () =>
    mix(integral.before, errors.integral),
  );

  const derivative = factorise(kd);
  if (derivative.before.length > 0 && !(tf.value > 0)) {
    const [d, p] = [kd, kp].map((gains) => Math.max(...gains.flat().map((k) => Math.abs(k.value))));
    throw unfiltered(d, p);
  }
  const unsmoothed = mix(derivative.before, errors.derivative);
  const rates = (smoothed: Signal[]) =>
    smoothed.map((x, k) =>
      amplify(dual.divide(ONE, tf), sum(unsmoothed[k], amplify(MINUS_ONE, x))),
    );
  const slopes = rates(circuit.integrate(unsmoothed.length, rates));

  return sumEach(
    mix(kp, errors.proportional),
    mix(integral.after, sums),
    mix(derivative.after, slopes),
  );
}

/** A PID with the proportional gain `kp`, and integral and derivative corners around the frequency. */
export function pidStart(
  kp: StartContext['gain'],
  { frequency, random }: StartContext,
): NumberValues {
  const ti = 10 ** (1.5 * random.uniform()) / frequency;
  const td = 10 ** (-1.5 * random.uniform()) / frequency;
  const times = (factor: number) => kp.map((row) => row.map((k) => k * factor));
  const filter = { tf: [[td / USUAL_N]], n: [[USUAL_N]] };
  return { kp, ki: times(1 / ti), kd: times(td), ti: [[ti]], td: [[td]], ...filter };
}
