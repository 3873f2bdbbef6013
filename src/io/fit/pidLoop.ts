// Makes a fitted model the plant of a design.
import { FORMAT, type Design, type Parameter } from '../../design/design';
import { patched } from '../../design/edits';
import type { Goal } from '../../goals/goalType';
import { round } from '../../goals/measurement';
import type { Block } from '../../loop/blockType';
import { envelopeOfLimits } from '../../views/stepLimits';
import { expressionOf, formOf, type ParameterName } from './forms';
import { estimatesOf, type FittedModel } from './model';

/** The model as an expression in parameters that carry its confidence ranges. `taken` names are avoided. */
export function plantOf(model: FittedModel, taken: readonly string[] = []) {
  const estimates = estimatesOf(model.parameters);
  let suffix = '';
  for (let k = 2; estimates.some(([name]) => taken.includes(name + suffix)); k++) suffix = `_${k}`;
  const parameters: Record<string, Parameter> = Object.fromEntries(
    estimates.map(([name, { value, range }]) => [
      name + suffix,
      { value, range: [range[0], range[1]] },
    ]),
  );
  return { tf: expressionOf(model.type, (name) => name + suffix), parameters };
}

export const setPointGoal = (settlingTime: number, overshoot = 10): Goal => ({
  name: 'set-point',
  type: 'step',
  from: ['r'],
  to: ['y'],
  horizon: round(3 * settlingTime),
  ...envelopeOfLimits({ settlingTime: round(settlingTime), overshoot, band: 2, final: 1 }),
});

export const peakGoal = (name: string, to: string, max: number): Goal => ({
  name,
  type: 'gain',
  from: ['y'],
  to: [to],
  max,
  hard: true,
});

export const ROBUSTNESS = peakGoal('Ms', 'y', 1.6);

/** A PID on the error, with its derivative filter fixed. */
export const pidBlocks = (gains: Record<'kp' | 'ki' | 'kd' | 'tf', number>): Block[] => [
  { name: 'error', type: 'sum', in: ['r', '-y'], out: ['e'] },
  { name: 'C', type: 'pid', in: ['e'], out: ['u'], ...gains, tune: ['kp', 'ki', 'kd'] },
];

const tidy = (value: number) => Number(value.toPrecision(4));

type Value = (name: ParameterName) => number;

/**
 * Internal model control: the PID cancels the lags, and leaves a loop that is an integrator with
 * the dead time θ, closing with a time constant of at least 1.5 θ. That meets the hard goals made
 * here, and the envelope asks the tuner for a little more speed.
 */
function settlingLoop(value: Value) {
  const [K, wn, Tz] = [value('K'), value('wn'), value('Tz')];
  const a1 = wn ? (2 * value('zeta')) / wn : value('T') + value('T1') + value('T2');
  const a2 = wn ? wn ** -2 : value('T1') * value('T2');
  const delay = value('L') + 2 * Math.max(-Tz, 0);
  // Without dead time, nothing but the actuator limits the speed: ask for four times the plant's.
  const closing = Math.max(1.5 * delay, a1 / 4, Math.sqrt(a2) / 2);
  const tf = round(Math.max(closing / 8, a2 > 0 ? Tz : 0));
  const ki = 1 / (K * (closing + delay));
  const kp = a2 > 0 ? ki * (a1 - tf) : ki * a1;
  const kd = a2 > 0 ? ki * a2 - kp * tf : 0;
  const noise = 3 * Math.max(Math.abs(kp + kd / tf), Math.abs(kp), 1 / Math.abs(K));
  return {
    blocks: pidBlocks({ kp: tidy(kp), ki: tidy(ki), kd: tidy(kd), tf }),
    goals: [
      setPointGoal(2 * delay + 2.5 * closing),
      ROBUSTNESS,
      peakGoal('noise gain', 'u', round(noise)),
    ],
  };
}

/**
 * Skogestad's SIMC rule. Two integrators in the loop force an overshoot on a PID that acts on the
 * error, so the set-point is weighted. A bound on the response to a load keeps the integral action.
 */
function integratingLoop(value: Value, shortest: number) {
  const [K, T, Tz] = [value('K'), value('T'), value('Tz')];
  const delay = value('L') + 2 * Math.max(-Tz, 0);
  const closing = Math.max(1.8 * delay, T / 2, Tz, shortest);
  const [time, tf] = [closing + delay, round(Math.max(closing / 8, Tz))];
  const [gain, ti, td] = [1 / (K * time), 4 * time, Math.max(T - tf, 0)];
  const [kp, ki, kd] = [gain * (1 + td / ti), gain / ti, gain * td].map(tidy);
  const [settling, peak] = [round(12 * time), round(1.3 * Math.abs(K) * time)];
  const side = (sign: number) => [
    [0, sign * peak],
    [settling, sign * peak],
    [settling, sign * round(peak / 10)],
  ];
  const setPoint = setPointGoal(settling);
  const controller = { kp, ki, kd, tf, b: 0.5, c: 0, tune: ['kp', 'ki', 'kd', 'b'] };
  return {
    blocks: [{ name: 'C', type: 'pid2', in: ['r', 'y'], out: ['u'], ...controller }],
    goals: [
      setPoint,
      { ...setPoint, name: 'load', from: ['u'], upper: side(1), lower: side(-1) },
      ROBUSTNESS,
      peakGoal('noise gain', 'u', round(3 * Math.abs(kp + kd / tf))),
    ],
  };
}

/** Keeps each gain that starts with the plant's sign from changing it, which few controllers allow. */
function keepingSigns(block: Block, K: number): Block {
  const gains = ['kp', 'ki', 'kd'].filter((name) => Number(block[name]) * K >= 0);
  if (gains.length === 0) return block;
  const side = K > 0 ? { min: 0 } : { max: 0 };
  return patched(block, { bounds: Object.fromEntries(gains.map((name) => [name, side])) });
}

/** A PID loop around a fitted model, with goals that suit it and gains from which to tune. */
export function designFor(model: FittedModel, source: string, timeUnit: string): Design {
  const value: Value = (name) => model.parameters[name]?.value ?? 0;
  const { label, shape } = formOf(model.type);
  const { blocks, goals } = shape.integrates
    ? integratingLoop(value, model.duration / 100)
    : settlingLoop(value);
  const { tf, parameters } = plantOf(model);
  const notes = [
    `${label} model fitted to ${source}, with a fit of ${model.fit.toFixed(1)}%.`,
    "The parameters' ranges are 95% confidence ranges.",
    ...model.warnings,
  ];
  return {
    format: FORMAT,
    title: `PID for ${source}`,
    notes: notes.join(' '),
    timeUnit,
    parameters,
    blocks: [
      ...blocks.map((block) => keepingSigns(block, value('K'))),
      { name: 'G', type: 'tf', in: ['u'], out: ['y'], tf },
    ],
    goals,
  };
}
