// Small systems on which other control tools went wrong or misled.
import { expect, test } from 'vitest';
import { diagnose } from '../../src/design/diagnose';
import { FrequencyResponse } from '../../src/lti/frequency/response';
import { toStateSpace } from '../../src/lti/system';
import { loopMargins } from '../../src/views/loopMargins';
import { ScalarResponse } from '../../src/views/siso/scalarResponse';
import { spectrum } from '../../src/views/siso/spectrum';
import { settledStep } from '../../src/views/siso/stepResponse';
import { sweep } from '../../src/views/siso/sweep';
import { trueZeros } from '../../src/views/siso/zeros';
import pitfalls from './pitfalls.json';
import { alone, block, designOf, expectNear, feedback, feedbackDesign } from './support';
import { gainMargins, loopOf, phaseMargins, sortedRoots } from './support';

const polesOf = ({ system }) => sortedRoots(spectrum(toStateSpace(system).A));

function sampleAt(system, frequency) {
  const response = new ScalarResponse(alone(system).system);
  return response.at(
    frequency,
    sweep(response).nodes.findLast((node) => node.frequency <= frequency),
  );
}

test.each(['downwardGainMargin', 'negativePhaseMargin', 'unstableWithGainMargin'])(
  'margins: %s',
  (name) => {
    const { system, right } = pitfalls[name];
    const loop = feedback(system);
    const margins = loopMargins(loop, 'y');
    expectNear(
      phaseMargins(margins),
      right.gain_crossovers.map(({ w, pm_deg }) => [w, pm_deg]),
    );
    expectNear(
      gainMargins(margins),
      right.phase_crossovers.map(({ w, gm }) => [w, gm]),
    );
    expectNear(polesOf(loop.modes()), right.closed_loop_poles);
    expect(margins.stable).toBe(right.closed_loop_stable);
    expect(margins.encirclements + margins.openLoopUnstablePoles).toBe(
      right.closed_loop_unstable_poles,
    );
    expectNear(margins.Ms, right.Ms ?? Infinity);
  },
);

test('the arcs of a triple integrator count as encirclements', () => {
  const { system, right } = pitfalls.tripleIntegrator;
  expect(loopMargins(feedback(system), 'y')).toMatchObject({
    stable: false,
    openLoopUnstablePoles: right.open_loop_rhp_poles,
    axisPoles: right.axis_pole_frequencies,
    encirclements: right.clockwise_encirclements,
  });
  expectNear(polesOf(feedback(system).modes()), right.closed_loop_poles);
});

test('the phase of a dead time stays continuous', () => {
  const { system, right } = pitfalls.delayPhase;
  expectNear(
    right.w.map((w) => (sampleAt(system, w).phase * 180) / Math.PI),
    right.phase_deg,
  );
});

test('a negative gain has a phase of −180°', () => {
  expect(sampleAt(pitfalls.negativeGain.system, 3)).toMatchObject({ gain: 0.5, phase: -Math.PI });
});

test.each([
  'negativeNonMinimumPhase',
  'directFeedthrough',
  'inverseResponse',
  'stiff',
  'commonFactor',
])('step metrics: %s', (name) => {
  const { system, right } = pitfalls[name];
  const { curves, metrics } = settledStep(alone(system));
  expectNear([metrics.initial, metrics.final], [right.initial_value, right.final_value]);
  expectNear(
    [metrics.rise, metrics.settlingTime],
    [right.t10, right.t90, right.settling_time_2pct],
    1e-5,
  );
  expect(metrics.overshoot).toBeCloseTo(right.overshoot_pct, 5);
  expect(metrics.undershoot).toBeCloseTo(right.undershoot_pct, 5);
  if (right.peak_time === null) return expect(metrics.peak).toBeUndefined();
  // Two of these peaks are flat to 1e-11 over a few thousandths of their time.
  expectNear(
    [metrics.peak.value, curves.at(0, right.peak_time)],
    [right.peak_value, right.peak_value],
  );
  expectNear(metrics.peak.time, right.peak_time, right.overshoot_pct > 1 ? 1e-6 : 5e-3);
});

test('feedback round an unstable plant leaves no unstable mode behind', () => {
  const { system, right } = pitfalls.unstablePlant;
  const channel = feedback(system).channel(['r'], ['y']);
  expectNear(polesOf(channel), right.closed_loop_poles);
  expectNear(settledStep(channel, 50).curves.at(0, 50), right.y_at_50, 1e-7);
});

test('an ideal PID is refused with a filter, which approaches the ideal loop as it shrinks', () => {
  const { system, right } = pitfalls.idealPid;
  const ideal = { type: 'pid', kp: 1, ki: 1, kd: 1, tf: 0 };
  const [{ cure }] = diagnose(feedbackDesign(system, ideal));
  expect(diagnose(feedbackDesign(system, { ...ideal, ...cure.fields }))).toEqual([]);
  for (const tf of [cure.fields.tf / 100, cure.fields.tf / 1e4]) {
    const channel = feedback(system, { ...ideal, tf }).channel(['r'], ['y']);
    const { curves, metrics } = settledStep(channel);
    expectNear(polesOf(channel).slice(1), right.closed_loop_poles, 10 * tf);
    expectNear(
      [curves.at(0, 10 * tf), metrics.final],
      [right.initial_value, right.final_value],
      20 * tf,
    );
  }
});

test('a loop closes correctly when both blocks have direct feedthrough', () => {
  const { system, right } = pitfalls.bothDirect;
  const design = designOf([
    { name: 'error', type: 'sum', in: ['r', '-m'], out: ['e'] },
    block('G', system, 'e', 'y'),
    block('H', { A: -3, B: 1, C: 1, D: 0.5 }, 'y', 'm'),
  ]);
  const channel = loopOf(design).channel(['r'], ['y']);
  const response = new FrequencyResponse(channel.system);
  const values = right.w.map((w) => [response.at(w).re[0], response.at(w).im[0]]);
  const { initial, final } = settledStep(channel).metrics;
  expectNear([values, initial, final], [right.response_re_im, right.D, right.dc_gain]);
});

test('a state-space model gets no invented zeros', () => {
  const { system, right } = pitfalls.noZeros;
  expect(trueZeros(alone(system).system)).toEqual([]);
  expectNear(polesOf(alone(system)), right.poles);
});
