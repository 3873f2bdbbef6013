import { expect, test } from 'vitest';
import { layOut, pathOf } from '../../src/studio/plots/chart/frame';
import { kindOf } from '../../src/studio/plots/kinds';
import { newPlot, OFFERED } from '../../src/studio/plots/newPlots';
import { wiringOf } from '../../src/studio/plots/openPlots';
import { unitsOf } from '../../src/studio/units';
import { slots } from '../../src/views/placement';
import { withPlots } from '../../src/views/plotSpec';
import { computeViews } from '../../src/views/views';
import { feedbackDesign } from '../views/support';

test.each([
  '0',
  '2',
  '-0.5',
  '1/s^2',
  '1/(s-30)',
  '1/(s^2+1)',
  's/(s+1)',
  '(1-s)/(1+s)/2',
  '0.5*exp(-s)',
  '3*exp(-s)',
  '1e4*exp(-s)/s',
  'exp(-1e-9*s)/(s+1)',
  '1e15/((1e10*s+1)*(s+1)*(1e-10*s+1))',
  '1e-12/(s+1)^12',
])('every plot of the loop %s has usable axes and curves', (plant) => {
  const design = feedbackDesign(plant);
  const wiring = wiringOf(design);
  const specs = OFFERED.map(([type]) => newPlot(type, wiring));
  for (const data of computeViews(withPlots(design, specs)).views.plots) {
    const { spec } = data;
    expect(data.error, spec.type).toBeUndefined();
    const subject = {
      ...wiring,
      data,
      slots: slots(spec, wiring.aliases),
      limits: [],
      assigned: [],
      units: unitsOf(design),
    };
    const frames = layOut(kindOf(spec).panes(subject), { width: 600, height: 400 }, {});
    for (const { axis } of frames.flatMap(({ x, y }) => [x, y])) {
      const [low, high] = axis.range;
      expect(
        low > (axis.log ? 0 : -Infinity) && low < high && high < Infinity,
        `${spec.type}: ${axis.name} ${axis.range}`,
      ).toBe(true);
    }
    for (const { pane, x, y } of kindOf(spec).draw(subject, frames).lines) {
      expect(pathOf(frames[pane], x, y), spec.type).not.toMatch(/NaN|Infinity/);
      expect(x.length, spec.type).toBeLessThan(30_000);
    }
  }
});
