// Complete designs to start from, one for each classic structure.
import { FORMAT, type Design } from './design';
import {
  COUPLED_PLANT,
  ERROR,
  load,
  peakSensitivity,
  pi,
  setPoint,
  sum,
  system,
} from './templateParts';

export interface Template {
  readonly id: string;
  readonly label: string;
  readonly summary: string;
  readonly design: Design;
}

export const EMPTY_DESIGN: Design = { format: FORMAT, title: 'Untitled', blocks: [], goals: [] };

const template = (
  id: string,
  label: string,
  summary: string,
  design: Omit<Design, 'format'>,
): Template => ({
  id,
  label,
  summary,
  design: { format: FORMAT, title: label, ...design },
});

export const TEMPLATES: readonly Template[] = [
  template('single-loop', 'Single loop', 'A PI controller on a lag with dead time.', {
    blocks: [ERROR, pi('C', 'e', 'u', 1, 0.1), system('G', 'u', 'y', 'exp(-2*s)/(10*s+1)')],
    goals: [setPoint(20), peakSensitivity('y')],
  }),
  template(
    'two-degrees-of-freedom',
    'Two degrees of freedom',
    'Feedback rejects the load, and a filter shapes the set-point response.',
    {
      blocks: [
        {
          name: 'F',
          type: 'leadLag',
          in: ['r'],
          out: ['rf'],
          k: 1,
          lead: 2,
          lag: 4,
          tune: ['lead', 'lag'],
        },
        sum('error', ['rf', '-y'], 'e'),
        pi('C', 'e', 'u', 2, 0.3),
        sum('input', ['u', 'd'], 'v'),
        system('G', 'v', 'y', 'exp(-s)/(10*s+1)'),
      ],
      goals: [setPoint(12, 1.05), load('d', 0.25, 20, 0.02), peakSensitivity('y')],
    },
  ),
  template('cascade', 'Cascade', 'A fast inner loop takes its set-point from a slow outer one.', {
    blocks: [
      sum('outer', ['r', '-y'], 'e1'),
      pi('C1', 'e1', 'r2', 1, 0.1),
      sum('inner', ['r2', '-y2'], 'e2'),
      pi('C2', 'e2', 'u', 1, 0.5),
      system('G2', 'u', 'y2', 'exp(-0.2*s)/(2*s+1)'),
      system('G1', 'y2', 'y', 'exp(-s)/(12*s+1)'),
    ],
    goals: [
      setPoint(15),
      load('u', 0.05, 25, 0.01),
      peakSensitivity('y', 1.6, 'outer Ms'),
      { ...peakSensitivity('y2', 1.4, 'inner Ms'), open: ['y'] },
    ],
  }),
  template(
    'feedforward',
    'Feedforward',
    'A measured disturbance is countered before it reaches the output.',
    {
      blocks: [
        ERROR,
        pi('C', 'e', 'ufb', 1, 0.1),
        sum('input', ['ufb', '-uff'], 'u'),
        system('G', 'u', 'yu', 'exp(-s)/(10*s+1)'),
        sum('output', ['yu', 'yd'], 'y'),
        {
          name: 'F',
          type: 'leadLag',
          in: ['d'],
          out: ['uff'],
          k: 0.5,
          lead: 5,
          lag: 5,
          tune: true,
          bounds: { lag: { min: 1 } },
        },
        system('Gd', 'd', 'yd', '0.8*exp(-s)/((5*s+1)*(s+1))'),
      ],
      goals: [setPoint(12), load('d', 0.08, 20, 0.02), peakSensitivity('y')],
    },
  ),
  template(
    'smith-predictor',
    'Smith predictor',
    'A model of the plant takes a long dead time out of the loop.',
    {
      blocks: [
        sum('error', ['r', '-d'], 'e'),
        sum('predictor', ['e', '-y0'], 'ep'),
        pi('C', 'ep', 'u', 1, 0.2),
        system('G', 'u', 'y', 'exp(-11*s)/((5*s+1)*(s+1))'),
        system('model', 'u', 'y0', '1/(6*s+1)'),
        { name: 'delay', type: 'delay', in: ['y0'], out: ['ym'], time: 11 },
        sum('mismatch', ['y', '-ym'], 'd'),
      ],
      goals: [setPoint(35), peakSensitivity('y', 2)],
    },
  ),
  template(
    'decentralised-mimo',
    'Decentralised MIMO',
    'One PI controller for each loop of a coupled plant.',
    {
      widths: { r: 2, e: 2, u: 2, y: 2 },
      blocks: [
        ERROR,
        { name: 'split', type: 'demux', in: ['e'], out: ['e1', 'e2'] },
        pi('C1', 'e1', 'u1', 1, 0.1),
        pi('C2', 'e2', 'u2', 1, 0.1),
        { name: 'join', type: 'mux', in: ['u1', 'u2'], out: ['u'] },
        system('G', 'u', 'y', COUPLED_PLANT),
      ],
      goals: [{ ...setPoint(20, 1.15), coupling: 0.2 }, peakSensitivity('y')],
    },
  ),
  template('full-mimo', 'Full MIMO', 'A PI controller with matrix gains decouples the loops.', {
    widths: { r: 2, e: 2, u: 2, y: 2 },
    blocks: [
      ERROR,
      pi(
        'C',
        'e',
        'u',
        [
          [1, 0],
          [0, 1],
        ],
        [
          [0.1, 0],
          [0, 0.1],
        ],
      ),
      system('G', 'u', 'y', COUPLED_PLANT),
    ],
    goals: [{ ...setPoint(12), coupling: 0.05 }, peakSensitivity('y')],
  }),
  template(
    'mixed-sensitivity',
    'Mixed sensitivity',
    'Weights on S, KS and T, and one H∞ norm to bring below 1.',
    {
      blocks: [
        ERROR,
        {
          name: 'K',
          type: 'ss',
          in: ['e'],
          out: ['u'],
          A: [
            [-0.01, 0],
            [0, -10],
          ],
          B: [[1], [1]],
          C: [[0.2, 0]],
          D: 0.5,
          tune: true,
        },
        system('G', 'u', 'y', '4/((s+1)*(s+2))'),
        system('W1', 'e', 'z1', '(0.5*s+1)/(s+0.01)'),
        { name: 'W2', type: 'gain', in: ['u'], out: ['z2'], k: 0.1 },
        system('W3', 'y', 'z3', '(s+2)/(0.05*s+6)'),
      ],
      goals: [{ name: 'gamma', type: 'gain', from: ['r'], to: ['z1', 'z2', 'z3'], max: 1 }],
    },
  ),
  template(
    'loop-shaping',
    'Loop shaping',
    'W1 gives the loop its shape, and the coprime margin ε is made as large as it can be.',
    {
      blocks: [
        ERROR,
        { ...pi('C', 'e', 'u', 1, 0.2), kd: 0.5, tf: 0.1, tune: true },
        system('G', 'u', 'y', '1/(s*(s+1))'),
      ],
      goals: [
        {
          name: 'robustness',
          type: 'coprime',
          input: ['u'],
          output: ['y'],
          w1: '(3*s+0.6)/s',
          w2: 1,
          minMargin: 0.35,
        },
      ],
    },
  ),
  template(
    'standard-plant',
    'Standard plant',
    'Any problem as a plant P with a controller K from y to u.',
    {
      widths: { w: 2, z: 2 },
      blocks: [
        {
          name: 'P',
          type: 'ss',
          in: ['w', 'u'],
          out: ['z', 'y'],
          A: [
            [0, 1],
            [-1, -0.2],
          ],
          B: [
            [0, 0, 0],
            [1, 0, 1],
          ],
          C: [
            [1, 0],
            [0, 0],
            [1, 0],
          ],
          D: [
            [0, 0, 0],
            [0, 0, 0.5],
            [0, 0.1, 0],
          ],
        },
        { name: 'K', type: 'ss', in: ['y'], out: ['u'], A: -5, B: 1, C: 20, D: -4, tune: true },
      ],
      goals: [{ name: 'gamma', type: 'gain', from: ['w'], to: ['z'], max: 1 }],
    },
  ),
];
