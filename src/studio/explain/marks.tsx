// Marks on the plots where goals bind.
import { useEffect } from 'react';
import { create } from 'zustand';
import type { Binding, Place } from '../../views/explain/multipliers';
import { isInside, pixelOf } from '../plots/chart/frame';
import { useSurface } from '../plots/goals/surface';
import type { Subject } from '../plots/kinds/subject';
import { useOverlays } from '../plots/overlays';
import { useDesign } from '../state/designStore';
import { goalType } from '../../goals';

const useBindings = create<{ bindings: readonly Binding[] }>(() => ({ bindings: [] }));

/** The mark of a goal, with its number in the panel's list. */
function Mark({ place, number, row }: { place: Place; number: number; row: number }) {
  const { frame } = useSurface();
  const { x, y } = frame;
  const badge = (across: number, down: number) => (
    <g transform={`translate(${across} ${down})`}>
      <circle r={8} />
      <text y={3.5}>{number}</text>
    </g>
  );
  if (place.pole) {
    const at = [place.pole.re, place.pole.im] as const;
    if (x.axis.name !== 'real' || !isInside(frame, at)) return null;
    const [across, down] = pixelOf(frame, at);
    return (
      <g className="binding">
        <circle className="ring" cx={across} cy={down} r={9} />
        {badge(across - 16, down - 12)}
      </g>
    );
  }
  const at = { time: place.time, frequency: place.frequency }[x.axis.name];
  if (at === undefined) return null;
  const across = x.pixel(x.within(at));
  return (
    <g className="binding">
      <path d={`M${across} ${y.to}V${y.from}`} />
      {badge(Math.min(Math.max(across, x.from + 9), x.to - 9), y.from - 11 - 18 * row)}
    </g>
  );
}

function Marks({ subject }: { subject: Subject }) {
  const { pane } = useSurface().frame;
  const bindings = useBindings((state) => state.bindings);
  const goals = useDesign(({ design }) => design.goals);
  const isDrawn = (name: string) =>
    subject.limits.some(({ goal, slot }) => goal.name === name && pane.slots.includes(slot));
  // These have no limit on any frequency axis, and are marked on the loop's Bode plot.
  const isHomeless = (name: string) =>
    subject.data.spec.type === 'bode' &&
    pane.slots.length > 0 &&
    goals.some(
      (goal) => goal.name === name && (goal.type === 'margins' || !goalType(goal).pictures),
    );
  return bindings
    .map((binding, k) => ({ ...binding, number: k + 1 }))
    .filter(({ goal }) => isDrawn(goal) || isHomeless(goal))
    .flatMap(({ places, number }, row) =>
      places.map((place, k) => <Mark key={`${number} ${k}`} {...{ place, number, row }} />),
    );
}

/** Marks these on the plots for as long as the component is shown. */
export function useMarks(bindings: readonly Binding[] | undefined): void {
  useEffect(() => useBindings.setState({ bindings: bindings ?? [] }), [bindings]);
  useEffect(() => {
    useOverlays.setState({ Marks });
    return () => useOverlays.setState({ Marks: undefined });
  }, []);
}
