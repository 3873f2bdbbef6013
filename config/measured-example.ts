// Writes the gallery's measured example, whose sweeps are simulated:
//   node config/run.js config/measured-example.ts
import { writeFileSync } from 'node:fs';
import type { Design } from '../src/design/design';
import { formatDesign } from '../src/design/text';
import { withMeasurements } from '../src/io/responses/measuredPlant';
import { complex, exponential, over, plus, times } from '../src/linalg/complex';
import { range } from '../src/linalg/matrix';
import { createRandom } from '../src/linalg/random';
import { scalar } from '../src/lti/fit/data';

const HZ = 2 * Math.PI;
const random = createRandom(1);
const frequencies = range(180).map((k) => Number((HZ * 2 * 500 ** (k / 179)).toPrecision(4)));

/** From force in N to position in mm: a mass, one flexible mode, the amplifier's delay and 0.5% of noise. */
function sweep(name: string, mass: number, mode: number) {
  const values = frequencies.map((w) => {
    const flexible = over(complex(-0.6), complex(mode ** 2 - w ** 2, 0.08 * mode * w));
    const exact = times(plus(complex(-1 / w ** 2), flexible), exponential(complex(0, -4e-4 * w)));
    const noise = complex(1 + 0.0035 * random.normal(), 0.0035 * random.normal());
    const { re, im } = times(times(exact, noise), complex(1000 / mass));
    return scalar(complex(Number(re.toPrecision(4)), Number(im.toPrecision(4))));
  });
  return { name, frequencies, values };
}

const plant = { name: 'G', type: 'measured', in: ['u'], out: ['y'] };
const pid = { kp: 25, ki: 300, kd: 0.5, tf: 0.001, tune: ['kp', 'ki', 'kd'] };
const notch = { frequency: 170 * HZ, depth: 0.1, damping: 0.5, tune: ['frequency', 'depth'] };
const draft: Design = {
  format: 1,
  title: 'Positioning stage, from two sweeps',
  notes:
    'The sweeps are simulated, not measured: a mass with a flexible mode, a delay of 0.4 ms and 0.5% of noise, once empty and once loaded. The tuner sees only the samples. Force is in N and position in mm.',
  blocks: [
    { name: 'error', type: 'sum', in: ['r', '-y'], out: ['e'] },
    { name: 'C', type: 'pid', in: ['e'], out: ['v'], ...pid },
    { name: 'N', type: 'notch', in: ['v'], out: ['u'], ...notch },
    plant,
  ],
  goals: [
    { name: 'stiffness', type: 'gain', from: ['u'], to: ['y'], weight: '(s+40)/s', max: 0.01 },
    { name: 'Ms', type: 'gain', from: ['y'], to: ['y'], max: 1.8, hard: true },
  ],
  view: { units: { frequency: 'Hz' } },
};
const sweeps = [sweep('empty', 5, 180 * HZ), sweep('loaded', 6, 162 * HZ)];
const design = withMeasurements(draft, plant, sweeps, { integrators: 2, unstablePoles: 0 });
writeFileSync('public/examples/measured-stage.json', formatDesign(design));
