import { describe, expect, it } from 'vitest';
import launcher from '../../public/examples/launcher.json';
import rcam from '../../public/examples/rcam.json';
import { Family } from '../../src/design/family';
import { readDesign } from '../../src/design/read';
import { analyze } from '../../src/design/report';
import { complex } from '../../src/linalg/complex';
import { modesOf } from '../../src/loop/eigenstructure/modes';
import { findMode } from '../../src/lti/frequency/modes';
import { tune } from '../../src/tuning/tune';

/** Checks the loop itself: it has each mode's pole, inside its box, with the zeros in its eigenvector. */
function expectModesKept(design) {
  const { dynamics } = new Family(design, 'fixed').loop(0).modes();
  for (const { pole, box, real } of design.blocks.flatMap(modesOf)) {
    [box.re, box.im].forEach(([low, high], axis) => {
      expect(pole[axis]).toBeGreaterThanOrEqual(low);
      expect(pole[axis]).toBeLessThanOrEqual(high);
    });
    const { root, right } = findMode(dynamics.pencil, complex(...pole));
    expect(Math.hypot(root.re - pole[0], root.im - pole[1])).toBeLessThan(1e-7);
    const sizes = right.re.map((re, i) => Math.hypot(re, right.im[i]));
    real.forEach(
      (entry, i) => entry === 0 && expect(sizes[i] / Math.max(...sizes)).toBeLessThan(1e-8),
    );
  }
}

describe.each([
  ['launcher', launcher],
  ['RCAM', rcam],
])('the %s', (_, file) => {
  const design = readDesign(file);
  const plain = analyze(design).goals;

  it.each([[[0]], [[1]], [[2]], [[0, 1, 2]]])(
    'beats plain assignment in the norms %j',
    (chosen) => {
      const tuned = tune(
        { ...design, goals: chosen.map((k) => design.goals[k]) },
        { starts: 1 },
      ).design;
      const { stable, goals } = analyze(tuned);
      expect(stable).toBe(true);
      chosen.forEach((k, i) => expect(goals[i].value).toBeLessThan(0.99 * plain[k].value));
      expectModesKept(tuned);
    },
  );
});
