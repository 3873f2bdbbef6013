import { rootDerivatives } from '../loop/derivatives';
import { required } from '../loop/fields';
import { defineGoal } from './goalType';
import { measureRegion, REGION_FIELDS } from './poleRegion';

export const controllerPoles = defineGoal({
  type: 'controllerPoles',
  label: 'Controller poles',
  summary: "Keeps a block's own poles stable and damped. Integrators built into it are exempt.",
  group: 'Stability',
  fields: { block: required('block', 'Block'), ...REGION_FIELDS },
  create: ({ controller }) => ({ block: controller, minDamping: 0.3 }),
  reading: ({ minDecay = 0 }) => ({ label: 'Largest real part', unit: 'rate', limit: -minDecay }),
  prepare: (goal, context) => ({
    frequencies: [],
    evaluate(loop) {
      const channel = loop.block(goal.block);
      const roots = channel.dynamics
        .roots()
        .filter(
          (root) =>
            root.re !== 0 ||
            root.im !== 0 ||
            rootDerivatives(channel, root).re.some((g) => Math.abs(g) > 1e-12),
        );
      return measureRegion(channel, roots, roots[0]?.re ?? -Infinity, goal, context.frequency());
    },
  }),
  pictures: ({ block, minDecay = 0, minDamping, maxFrequency }) => [
    { kind: 'poles', block, minDecay, minDamping, maxFrequency },
  ],
});
