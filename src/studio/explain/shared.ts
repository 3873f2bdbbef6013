// What the three panels have in common.
import { useEffect, useMemo, useState } from 'react';
import type { Explainer } from '../../../workers/explain';
import explainUrl from '../../../workers/explain?worker&url';
import type { Design } from '../../design/design';
import type { Format } from '../../views/explain/wording';
import { useAnswer } from '../engine';
import type { RemoteEngine } from '../engine/lane';
import { useTask } from '../engine/task';
import { setOverlays } from '../plots/overlays';
import { useDesign } from '../state/designStore';
import { useRun } from '../state/runStore';
import { useUnits } from '../units';

export const useExplainer = <Update>() => useTask<Explainer, Update>(explainUrl);

export function useFormat(): Format {
  const units = useUnits();
  return (value, unit) => units[unit ?? 'plain'].format(value);
}

/** The handlers that point at something while the pointer or the focus is on an element. */
export const pointing = <T>(thing: T, point: (thing: T | undefined) => void) => ({
  onPointerEnter: () => point(thing),
  onFocus: () => point(thing),
  onPointerLeave: () => point(undefined),
  onBlur: () => point(undefined),
});

/** The open design once tuning and dragging have ended. It is the same object while `isSame` holds. */
export function useRestingDesign(
  isSame: (held: Design, open: Design) => boolean,
): Design | undefined {
  const design = useDesign((state) => state.design);
  const dragging = useDesign(({ gesture }) => gesture !== 'none');
  const resting = useRun(({ status }) => status === 'idle') && !dragging;
  const [held, setHeld] = useState<Design>();
  const same = useMemo(
    () => held && (held === design || isSame(held, design)),
    [held, design, isSame],
  );
  if (resting && !same) setHeld(design);
  return resting && same ? held : undefined;
}

/** Draws another design's curves on the open plots. Memoise `design`. */
export function usePreview(design: Design | undefined, name: string): void {
  const view = useDesign((state) => state.design.view);
  const inspection = useAnswer(
    useMemo(
      () => design && ((engine: RemoteEngine) => engine.inspect({ ...design, view }, false)),
      [design, view],
    ),
  );
  useEffect(() => {
    // Until the answer comes, the last curves stay, so that scrubbing does not flicker.
    if (design && !inspection) return;
    const plots = inspection && 'views' in inspection ? inspection.views.plots : undefined;
    setOverlays('explained', plots ? [{ name, colour: 'compared-2', dash: [6, 3], plots }] : []);
  }, [design, inspection, name]);
  useEffect(() => () => setOverlays('explained', []), []);
}
