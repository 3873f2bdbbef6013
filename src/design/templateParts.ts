// The blocks and goals that the templates are made of.
import type { Goal } from '../goals/goalType';
import type { Block } from '../loop/blockType';
import type { MatrixValue } from '../loop/fields';

export const sum = (name: string, inputs: string[], out: string): Block => ({
  name,
  type: 'sum',
  in: inputs,
  out: [out],
});

export const system = (name: string, input: string, out: string, tf: MatrixValue): Block => ({
  name,
  type: 'tf',
  in: [input],
  out: [out],
  tf,
});

export const pi = (
  name: string,
  input: string,
  out: string,
  kp: MatrixValue,
  ki: MatrixValue,
): Block => ({
  name,
  type: 'pid',
  in: [input],
  out: [out],
  kp,
  ki,
  kd: 0,
  tf: 0,
  tune: ['kp', 'ki'],
});

export const ERROR = sum('error', ['r', '-y'], 'e');

/** A step to `peak` at most, which is within 2% of the set-point from `settling` on. */
export const setPoint = (settling: number, peak = 1.1): Goal => ({
  name: 'set-point',
  type: 'step',
  from: ['r'],
  to: ['y'],
  horizon: 4 * settling,
  upper: [
    [0, peak],
    [settling, peak],
    [settling, 1.02],
  ],
  lower: [[settling, 0.98]],
});

/** A step at `from` moves y by `peak` at most, and by `rest` from `settling` on. */
export const load = (from: string, peak: number, settling: number, rest: number): Goal => ({
  name: 'load',
  type: 'step',
  from: [from],
  to: ['y'],
  horizon: 4 * settling,
  upper: [
    [0, peak],
    [settling, peak],
    [settling, rest],
  ],
  lower: [
    [0, -peak],
    [settling, -peak],
    [settling, -rest],
  ],
});

export const peakSensitivity = (at: string, max = 1.6, name = 'Ms'): Goal => ({
  name,
  type: 'gain',
  from: [at],
  to: [at],
  max,
  hard: true,
});

/** Two tanks, or two heaters, that each disturb the other. */
export const COUPLED_PLANT = [
  ['2/((10*s+1)*(s+1))', '0.8/((12*s+1)*(s+1))'],
  ['0.6/((8*s+1)*(s+1))', '1.5/((6*s+1)*(s+1))'],
];
