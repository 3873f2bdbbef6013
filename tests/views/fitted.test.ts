import { expect, test } from 'vitest';
import { Engine } from '../../workers/engine';
import { generate, sourceOf } from '../../src/io/export';
import { dataFields } from '../../src/io/responses/measuredPlant';
import { plotSpec, withPlots } from '../../src/views/plotSpec';
import { singleLoop, withBlocks } from '../designs';
import { logSpaced, sampled } from '../lti/sampling';

const data = dataFields(sampled('1/((s+1)*(s+3))', logSpaced(0.01, 100, 60)));
const looped = (k) =>
  withBlocks(singleLoop(undefined, { type: 'gain', k, tune: true }), {
    G: { type: 'measured', ...data },
  });

test('the pole map of a measured loop comes from a fit, follows the gain, and says so', async () => {
  for (const k of [2, 5]) {
    const design = withPlots(looped(k), [plotSpec('poles', { from: ['r'], to: ['y'] })]);
    const [plot] = (await new Engine().inspect(design, false))['views'].plots;
    expect(plot.note).toMatch(/rational fit of G \(order 2, error/);
    expect(plot.models[0].poles[0]).toEqual({
      re: expect.closeTo(-2, 3),
      im: expect.closeTo(Math.sqrt(k - 1), 3),
    });
  }
});

test('exported code holds only the controller, and says what its figures rest on', () => {
  const source = sourceOf(looped(2), {});
  expect(source.loop.split.blocks.map(({ name }) => name)).toEqual(['error', 'C']);
  expect(source.assessment).toMatchObject({ stable: true, exact: false });
  expect(generate(source, 'c').text.replace(/\n \*/g, '')).toContain('on a rational fit of G');
});
