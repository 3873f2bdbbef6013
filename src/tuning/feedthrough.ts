import type { Design } from '../design/design';
import { Family, givenValues } from '../design/family';
import { modelsOfGoal } from '../design/specification';
import { h2, passesImpulses } from '../goals/h2';
import { ss } from '../loop/blocks/ss';
import { hasType, type Block } from '../loop/blockType';
import { table } from '../loop/shapes';
import { unlessDegenerate } from './trial';

/**
 * The design as a family to tune, with each entry of a state-space block's D held at zero if any other value
 * would make an H2 goal infinite. No descent could find that one value.
 */
export function familyToTune(design: Design): Family {
  const family = new Family(design, 'tuned');
  const goals = design.goals.filter((goal) => hasType(goal, h2)).filter(({ off }) => !off);
  const direct = family.variables.flatMap((variable, k) =>
    variable.name === 'D' &&
    design.blocks.some(({ name, type }) => name === variable.block && type === ss.type)
      ? { ...variable, k }
      : [],
  );
  const strictlyProper = givenValues(family.variables);
  for (const { k } of direct) strictlyProper[k] = 0;
  const infinite = (x: Float64Array) =>
    goals.flatMap((goal) =>
      modelsOfGoal(family, goal).map((model) =>
        passesImpulses(
          family
            .loop(model, x)
            .opened(goal.open ?? [])
            .channel(goal.from, goal.to).system,
        ),
      ),
    );
  const spoils = (k: number) => {
    const before = infinite(strictlyProper);
    return infinite(strictlyProper.with(k, Math.LOG10E)).some((now, i) => now && !before[i]);
  };
  const held = direct.filter(
    ({ k, min, max }) => min <= 0 && max >= 0 && unlessDegenerate(() => spoils(k)),
  );
  if (held.length === 0) return family;

  const hold = (block: Block): Block => {
    const own = direct.filter((variable) => variable.block === block.name);
    const { inputs, outputs } = family.signals.size(block);
    const limits = (side: 'min' | 'max') =>
      table(outputs, inputs, (row, col) => {
        const entry = own.find((variable) => variable.row === row && variable.col === col);
        return entry && held.includes(entry)
          ? 0
          : entry && Number.isFinite(entry[side])
            ? entry[side]
            : null;
      });
    return own.length === 0
      ? block
      : { ...block, bounds: { ...block.bounds, D: { min: limits('min'), max: limits('max') } } };
  };
  return new Family({ ...design, blocks: design.blocks.map(hold) }, 'tuned');
}
