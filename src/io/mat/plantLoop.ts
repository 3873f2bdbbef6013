import { FORMAT, type Design } from '../../design/design';
import { patched, unlessEmpty } from '../../design/edits';
import { round } from '../../goals/measurement';
import type { Block } from '../../loop/blockType';
import { pidBlocks, ROBUSTNESS, setPointGoal } from '../fit/pidLoop';
import type { Plant } from './plant';

/**
 * A loop around an imported plant. One input and one output get a PID and an envelope that settles
 * in `settlingTime`. More get a static gain, u = K y, which is tuned for the peak gain from w to z
 * or, without these, for the decay of the poles.
 */
export function designAround({ fields, widths }: Plant, source: string, settlingTime = 10): Design {
  const generalised = widths.w !== undefined;
  const [from, to] = generalised
    ? [
        ['w', 'u'],
        ['z', 'y'],
      ]
    : [['u'], ['y']];
  const plant: Block = { name: 'G', in: from, out: to, ...fields };
  const design = { format: FORMAT, title: source };
  if (!generalised && widths.u * widths.y === 1) {
    const pid = pidBlocks({ kp: 0, ki: 0, kd: 0, tf: round(settlingTime / 50) });
    return { ...design, blocks: [...pid, plant], goals: [setPointGoal(settlingTime), ROBUSTNESS] };
  }
  const zero = Array.from({ length: widths.u }, () => Array<number>(widths.y).fill(0));
  const blocks = [plant, { name: 'K', type: 'gain', in: ['y'], out: ['u'], k: zero, tune: true }];
  const goal = generalised
    ? { name: 'peak gain', type: 'gain', from: ['w'], to: ['z'] }
    : { name: 'decay', type: 'poles' };
  const wide = Object.entries(widths).filter(([, width]) => width > 1);
  return patched(
    { ...design, blocks, goals: [goal] },
    { widths: unlessEmpty(Object.fromEntries(wide)) },
  );
}
