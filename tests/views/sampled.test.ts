import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parseDesign } from '../../src/design/text';
import { complex } from '../../src/linalg/complex';
import { FrequencyResponse } from '../../src/lti/frequency/response';
import { fromStateSpace, toStateSpace } from '../../src/lti/system';
import { Simulator } from '../../src/lti/time/simulate';
import { controllerBlocks } from '../../src/views/sampled/controllerBlocks';
import { discretise } from '../../src/views/sampled/discretise';
import { heldPlant } from '../../src/views/sampled/heldPlant';
import { implement } from '../../src/views/sampled/implementation';
import { growth } from '../../src/views/sampled/matched';
import { assess, previewStep } from '../../src/views/sampled/preview';
import { ring } from '../../src/views/sampled/recurrence';
import { METHODS, samplingOf } from '../../src/views/sampled/settings';
import { simulate } from '../../src/views/sampled/simulation';
import { eigenvaluesDecay, neverWinds, transferFunction } from '../../src/views/sampled/unitCircle';
import { lone, readCase, responseAt, singleLoop, systemOf, withBlocks } from '../designs';

const example = (name) =>
  parseDesign(readFileSync(new URL(`../../public/examples/${name}.json`, import.meta.url)));
const tf = (expression) => systemOf(lone({ type: 'tf', tf: expression }));
const discrete = (system, method, sampleTime, prewarp = 0) =>
  discretise(toStateSpace(system), { method, sampleTime, prewarp });
const PID = { type: 'pid', kp: 2, ki: 0.1, kd: 3, tf: 0.5 };
const PLANT = 'exp(-5.3*s)/(20*s+1)';

function onCircle(system, angle) {
  const { re, im } = new FrequencyResponse(fromStateSpace(system)).evaluate(
    growth(complex(0, angle)),
  );
  return [...re].map((value, k) => [value, im[k]]);
}

function expectClose(found, wanted, tolerance) {
  const [a, b] = [found, wanted].map((list) => [...list].flat());
  expect(a).toHaveLength(b.length);
  const gap = a.reduce((most, value, k) => Math.max(most, Math.abs(value - b[k])), 0);
  expect(gap).toBeLessThanOrEqual(tolerance * Math.max(...b.map(Math.abs)));
}

describe('discretisation', () => {
  test('matched poles and zeros keep the DC gain', () => {
    const { A, B, C, D } = discrete(tf('(s+2)/(s+3)'), 'matched', 0.1);
    const pole = 1 + A.data[0];
    expect(pole).toBeCloseTo(0.7408182206817179, 14);
    expect(D.data[0]).toBeCloseTo(0.953211070343266, 14);
    expect(C.data[0] * B.data[0] - D.data[0] * pole).toBeCloseTo(-0.7804232174644113, 14);
  });

  test('matching keeps an integrator’s gain, and puts all but one infinite zero at −1', () => {
    const system = tf('5*(s+1)/(s*(s^2+2*s+9)*(s+4))');
    const found = discrete(system, 'matched', 0.1);
    expectClose(onCircle(found, 1e-7), responseAt(system, 1e-6), 1e-6);
    expectClose(
      onCircle(found, Math.PI).map(([re]) => 1 + re),
      [1],
      1e-14,
    );
    expect(found.D.data[0]).toBe(0);
  });

  test('Tustin is exact at the prewarping frequency, and backward Euler is its substitution', () => {
    const block = {
      type: 'ss',
      A: [
        [-1, 2, 0.5],
        [-3, -1, 1],
        [0.2, 1, -4],
      ],
      B: [
        [1, 0],
        [0, 2],
        [1, 1],
      ],
      C: [
        [1, 0, 1],
        [0, 3, 1],
      ],
      D: [
        [0, 1],
        [0, 0],
      ],
    };
    const system = systemOf(lone(block, { widths: { u: 2, y: 2 } }));
    expectClose(onCircle(discrete(system, 'tustin', 0.4, 5), 2), responseAt(system, 5), 1e-13);
    const s = complex((1 - Math.cos(2)) / 0.4, Math.sin(2) / 0.4);
    const { re, im } = new FrequencyResponse(system).evaluate(s);
    const wanted = [...re].map((value, k) => [value, im[k]]);
    expectClose(onCircle(discrete(system, 'backward-euler', 0.4), 2), wanted, 1e-13);
  });

  test.each(METHODS)(
    '%s gives a PID term by term what it gives its transfer function',
    (method) => {
      const blocks = [PID, { type: 'tf', tf: '2+0.1/s+3*s/(0.5*s+1)' }];
      const [a, b] = blocks.map((block) => {
        const { loop } = implement(singleLoop(PLANT, block), {
          method,
          sampleTime: 0.3,
          prewarp: 1,
          block: ['C'],
        });
        return [0.01, 1, 3].map(transferFunction(loop.controller)).map(({ re, im }) => [re, im]);
      });
      expectClose(a, b, 1e-12);
    },
  );
});

describe('the held plant', () => {
  const chain = (...tfs) => ({
    format: 1,
    blocks: tfs.map((tf, k) => ({
      name: `G${k}`,
      type: 'tf',
      tf,
      in: [k ? `v${k}` : 'u'],
      out: [k + 1 < tfs.length ? `v${k + 1}` : 'y'],
    })),
    goals: [],
  });
  const { program } = implement(singleLoop('1/(s+1)', { type: 'gain', k: 0 }), { sampleTime: 1 });
  const stepped = (plant, count) =>
    simulate(plant, { ...program, statements: [], variables: [] }, 1, count).plant[0];

  test.each([
    ['exp(-0.73*s)/(s^2+s+2)'],
    ['exp(-0.6*s)*(s+3)/(s+1)'],
    ['exp(-0.13*s)/(s+1)', 'exp(-0.31*s)/(s*(s+2))', 'exp(-0.05*s)'],
    ['exp(-0.1*s)/(s+1)+2*exp(-0.95*s)/(s+3)', '1/(s-0.2)'],
  ])('has the continuous step response at the samples: %s', (...tfs) => {
    const system = systemOf(chain(...tfs));
    const plant = heldPlant(system, { sampleTime: 0.2, controls: 0, delay: 0 });
    const curves = new Simulator(system, 8, 1e-11).step(0);
    const found = stepped(plant, 30);
    expect(plant.exact).toBe(true);
    expectClose(
      found,
      found.map((_, k) => curves.at(0, 0.2 * k + 1e-12)),
      1e-9,
    );
  });

  test('says when it had to approximate a dead time', () => {
    const system = systemOf(singleLoop('exp(-0.5*s)/(s+1)'), 'r', 'y');
    const plant = heldPlant(system, { sampleTime: 0.2, controls: 0, delay: 0 });
    expect(plant.exact).toBe(false);
    expect(stepped(plant, 30)[20]).toBeCloseTo(new Simulator(system, 8).step(0).at(0, 4), 4);
  });
});

describe('the sampled loop', () => {
  test('of an integrator has the closed-form margins', () => {
    // L = T/(z − 1) has the gain margin 2/T; with half a sample of delay, L = T(z + 1)/(2z(z − 1)).
    const marginsWith = (delay) =>
      assess(implement(singleLoop('1/s'), { sampleTime: 0.5, delay })).margins.sampled;
    expect(marginsWith(0).gainMargins).toEqual([
      { frequency: 2 * Math.PI, ratio: expect.closeTo(4, 10) },
    ]);
    expect(marginsWith(0).phaseMargins[0].degrees).toBeCloseTo(
      90 - (Math.asin(0.25) * 180) / Math.PI,
      9,
    );
    expect(marginsWith(0).Ms).toBeCloseTo(4 / 3, 9);
    expect(marginsWith(0.25).gainMargins).toEqual([
      { frequency: expect.closeTo(Math.PI, 9), ratio: expect.closeTo(4, 9) },
    ]);
  });

  test.each([1, 0.1, 0.004])(
    'loses stability at its gain margin, sampled every %d',
    (sampleTime) => {
      const scaled = (k) =>
        implement(singleLoop(`${k}*${PLANT}`, PID), { sampleTime, delay: 0.37 * sampleTime });
      const ratio = Math.min(...assess(scaled(1)).margins.sampled.gainMargins.map((m) => m.ratio));
      expect([0.9999, 1.0001].map((k) => scaled(k * ratio).loop.stable())).toEqual([true, false]);
    },
  );

  test('is stable by winding exactly when it is by eigenvalues', () => {
    const between = (min, max) =>
      fc.integer({ min: 1000 * min, max: 1000 * max }).map((k) => k / 1000);
    const verdicts = new Set();
    const agree = (kp, ki, delay, damping) => {
      const design = singleLoop(`exp(-${delay}*s)/(s^2+${damping}*s+1)`, { type: 'pid', kp, ki });
      const { loop } = implement(design, { sampleTime: 0.25 });
      const closed = ring(loop.plant(), loop.controller);
      verdicts.add(eigenvaluesDecay(closed));
      expect(neverWinds(closed, [])).toBe(eigenvaluesDecay(closed));
    };
    fc.assert(
      fc.property(between(0.01, 1), between(0, 0.2), between(0.1, 6), between(0.01, 2), agree),
      { seed: 1, numRuns: 40 },
    );
    expect(verdicts.size).toBe(2);
  });

  test('does not call a cancelled integrator stable', () => {
    const design = singleLoop('exp(-3*s)*s/(s+1)^2', { type: 'pid', kp: 0.1, ki: 0.1 });
    for (const sampleTime of [0.5, 0.01])
      expect(implement(design, { sampleTime }).loop.stable()).toBe(false);
  });

  test.each([
    ['first-pid', ['error', 'C']],
    ['aircraft-observer', ['K']],
    ['fault-tolerant-feedforward', ['error', 'C', 'F', 'drive']],
    ['launcher', ['error', 'I', 'K']],
    ['tower-filter', ['F', 'error', 'W2', 'K']],
  ])('finds the controller of %s', (name, blocks) => {
    expect(controllerBlocks(example(name))).toEqual(blocks);
  });

  test.each(
    ['smith', 'tower-exact-delay'].flatMap((name) => METHODS.map((method) => [name, method])),
  )('of %s approaches the continuous one by %s', (name, method) => {
    const design = readCase(name);
    const suggested = implement(design, { method }).suggestedSampleTime;
    const { stable, exact, margins } = assess(
      implement(design, { method, sampleTime: suggested / 13 }),
    );
    expect([stable, exact]).toEqual([true, true]);
    expect(margins.sampled.Ms / margins.continuous.Ms).toBeCloseTo(1, 1.5);
  });

  test('is not stable with a growing mode outside the loop', () => {
    const hidden = {
      type: 'ss',
      tf: undefined,
      A: [
        [-1, 0],
        [1, 2],
      ],
      B: [[1], [0]],
      C: [[1, 0]],
      D: 0,
    };
    expect(implement(withBlocks(singleLoop('1'), { G: hidden }), {}).loop.stable()).toBe(false);
  });

  test('names the models in which sampling breaks the loop', () => {
    const design = singleLoop('1/s', undefined, [], {
      models: [{ name: 'slow' }, { name: 'fast', blocks: { G: { tf: '5/s' } } }],
    });
    expect(assess(implement(design, { sampleTime: 0.5 }))).toMatchObject({
      stable: false,
      continuousStable: true,
      unstableModels: ['fast'],
    });
  });
});

describe('the simulation', () => {
  const respond = (sampling, design = singleLoop(PLANT, PID)) =>
    previewStep(implement(design, { sampleTime: 0.5, horizon: 200, ...sampling }));
  const peak = ({ sampled }) => Math.max(...sampled.responses[0].values);

  test('is exact between the samples', () => {
    const { times, values } = respond(
      { sampleTime: 1, delay: 0.25, horizon: 1 },
      singleLoop('1/(s+1)'),
    ).sampled.responses[0];
    expect(times).toHaveLength(17);
    expectClose(
      values,
      times.map((t) => -Math.expm1(-Math.max(t - 0.25, 0))),
      1e-13,
    );
  });

  test('keeps the output and its rate within their limits', () => {
    const u = [...respond({ min: [-0.1], max: [1.2], rate: [0.2] }).sampled.controls[0].values];
    expect(Math.max(...u)).toBe(1.2);
    expect(Math.max(...u.slice(1).map((value, k) => Math.abs(value - u[k])))).toBeCloseTo(0.1, 12);
  });

  test.each([
    ['a PID', singleLoop(PLANT, PID)],
    ['a transfer function', singleLoop(PLANT, { type: 'tf', tf: '(2*s+0.1)/(s*(0.5*s+1))' })],
    ['a Smith predictor', readCase('smith')],
  ])('overshoots less with anti-windup in %s', (_, design) => {
    const [guarded, wound] = [true, false].map((antiWindup) =>
      respond({ max: [1.1], antiWindup }, design),
    );
    expect(peak(guarded) - 1).toBeLessThan(0.7 * (peak(wound) - 1));
    expect(guarded.sampled.responses[0].values.at(-1)).toBeCloseTo(1, 2);
  });
});

test('bad settings are refused with their cure, and unreadable stored ones are ignored', () => {
  const refused = (sampling) => expect(() => implement(singleLoop(PLANT, PID), sampling));
  refused({ sampleTime: 1, prewarp: 4 }).toThrow(/below the Nyquist frequency/);
  refused({ min: [2], max: [1] }).toThrow(/lower limit of u/);
  refused({ block: ['X'] }).toThrow(/no block "X"/);
  expect(() => assess(implement(singleLoop(PLANT, PID), { sampleTime: 1e-6 }))).toThrow(
    /longer sample time/,
  );
  const view = { sampling: { sampleTime: -1, method: 'zoh', max: 'high' } };
  expect(JSON.stringify(samplingOf({ view }))).toBe('{"method":"zoh"}');
});
