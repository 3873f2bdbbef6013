import type { Design } from '../../design/design';
import { Family } from '../../design/family';
import { goalType } from '../../goals';
import { finish } from '../../optim/sdp/solver';
import { fullOrderBound } from '../fullOrder';
import { unlessDegenerate } from '../trial';
import { goalDemands, ratioAt, stabilityDemands } from './demands';
import { frameOf } from './lowOrder';
import { fullOrder } from './projected';
import { Meter } from './route';

/** Beyond this many states the convex problem takes longer than it is worth. */
const MAX_LMI_STATES = 20;

/**
 * A worst ratio of the soft goals that no controller of any order can beat, and the order that reaches it. It
 * comes from Riccati equations or, for an H∞ problem that is singular, from the projected inequalities.
 */
export function leastRatio(design: Design): { ratio?: number; states: number } {
  const family = new Family(design, 'tuned');
  const bounds = fullOrderBound(design);
  let states = family.members[0].whole.states;
  const ratios = design.goals
    .filter(({ hard, off }) => !hard && !off)
    .flatMap((goal) => {
      const frames = unlessDegenerate(() => {
        stabilityDemands(family);
        return goalDemands(family, goal)
          .filter(({ kind, partial }) => kind === 'hInfinity' && !partial)
          .map((demand) => ({ demand, frame: frameOf(family, demand) }));
      });
      for (const { frame } of frames ?? []) states = Math.max(states, frame.states);
      const found = bounds.find((bound) => bound.goal === goal.name);
      const { limit = 1, atLeast } = goalType(goal).reading(goal);
      if (found && 'bound' in found) return atLeast ? limit / found.bound : found.bound / limit;
      return (frames ?? []).flatMap(({ demand, frame }) => {
        if (frame.states > MAX_LMI_STATES) return [];
        const best = unlessDegenerate(() => finish(fullOrder(new Meter(), frame)));
        return best?.solved ? ratioAt(demand, best.least) : [];
      });
    });
  return { ratio: ratios.length > 0 ? Math.max(...ratios) : undefined, states };
}
