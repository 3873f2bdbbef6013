import { useEffect, useMemo, useState } from 'react';
import { flushSync } from 'react-dom';
import { shallow } from 'zustand/shallow';
import type { Design } from '../../design/design';
import type { Report } from '../../design/report';
import { goalType } from '../../goals';
import { modesOf } from '../../loop/eigenstructure/modes';
import { placeGoal, slots } from '../../views/placement';
import { plotKey } from '../../views/plotSpec';
import { useDesign } from '../state/designStore';
import { useRun } from '../state/runStore';
import { useUnits } from '../units';
import type { Limit, Subject, Wiring } from './kinds/subject';
import { wiringOf } from './openPlots';
import { useOverlays } from './overlays';

/** Milliseconds. */
const FRAME = 17;

function limitsOf(design: Design, report: Report | undefined, { aliases }: Wiring): Limit[] {
  return design.goals.flatMap((goal) => {
    const { met, value = NaN } = report?.goals.find(({ name }) => name === goal.name) ?? {};
    const placed = placeGoal(design, goal, aliases);
    // A gain that is only minimised is drawn at the level reached; dragging that sets its limit.
    const unlimited = placed.some(({ picture }) => picture.kind === 'gain' && !picture.limit);
    const achieved = unlimited && 'max' in goalType(goal).fields && value > 0 && value < Infinity;
    const pictures = achieved ? placeGoal(design, { ...goal, max: value }, aliases) : placed;
    return pictures.map((picture) => ({
      ...picture,
      achieved,
      violated: met === false && !goal.off,
    }));
  });
}

function snapshot() {
  const { shown, report, views, ghost } = useRun.getState();
  return { design: useDesign.getState().design, shown, report, views, ghost };
}

/** The stores' newest state, taken just before a frame: of several iterates, only the last is drawn. */
function useOncePerFrame() {
  const [state, setState] = useState(snapshot);
  useEffect(() => {
    let [request, updatedAt] = [0, 0];
    const update = () => {
      updatedAt = performance.now();
      setState((old) => (shallow(old, snapshot()) ? old : snapshot()));
    };
    const beforeFrame = () => {
      request = 0;
      flushSync(update);
    };
    const schedule = () => void (request ||= requestAnimationFrame(beforeFrame));
    const stops = [
      // An edit is taken at once, as the next key press must start from it.
      useDesign.subscribe(update),
      // So are new curves after a lull, which are then ready by the time that the next frame begins.
      useRun.subscribe(({ views }, before) =>
        views !== before.views && performance.now() - updatedAt > FRAME ? update() : schedule(),
      ),
    ];
    schedule();
    return () => {
      cancelAnimationFrame(request);
      stops.forEach((stop) => stop());
    };
  }, []);
  return state;
}

/** What each open plot shows: the newest iterate's curves, under the goals as the user has them now. */
export function useSubjects(): { wiring?: Wiring; subjects: Subject[] } {
  const { design, shown, report, views, ghost } = useOncePerFrame();
  const units = useUnits();
  const overlays = useOverlays((state) => state.all);
  return useMemo(() => {
    if (!shown || !views) return { subjects: [] };
    const wiring = wiringOf(shown);
    const limits = limitsOf(design, report, wiring);
    const assigned = design.blocks
      .map((block) => ({ block: block.name, modes: modesOf(block) }))
      .filter(({ modes }) => modes.length > 0);
    const subjects = views.plots.map((data): Subject => {
      const own = slots(data.spec, wiring.aliases);
      const earlier = ghost?.plots.find(
        ({ spec, error }) => !error && plotKey(spec) === plotKey(data.spec),
      );
      return {
        ...wiring,
        data,
        ghost: earlier,
        overlays,
        slots: own,
        limits: limits.filter(({ slot }) => own.includes(slot)),
        assigned: data.spec.type === 'poles' && !data.spec.block ? assigned : [],
        units,
      };
    });
    return { wiring, subjects };
  }, [design, shown, report, views, ghost, overlays, units]);
}
