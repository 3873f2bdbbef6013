import { createElement } from 'react';
import { useDesign } from '../../state/designStore';
import type { Line } from '../chart/scene';
import { quantityOf } from '../kinds/style';
import type { Limit, Subject } from '../kinds/subject';
import { useOverlays } from '../overlays';
import { DiskLimit } from './DiskLimit';
import { GainLimits } from './GainLimits';
import { PoleBox } from './PoleBox';
import { PoleRegion } from './PoleRegion';
import { useSurface } from './surface';
import { TimeLimits } from './TimeLimits';

interface Props {
  readonly subject: Subject;
  /** The pane's curves. */
  readonly lines: readonly Line[];
}

function GoalPicture({ subject, limit, lines: all }: Props & { limit: Limit }) {
  const { picture, goal } = limit;
  const lines = all.filter(
    ({ slot, model = '' }) => slot === limit.slot && (goal.models?.includes(model) ?? true),
  );
  switch (picture.kind) {
    case 'time':
      return <TimeLimits limit={{ ...limit, picture }} lines={lines} />;
    case 'gain':
      return (
        <GainLimits
          limit={{ ...limit, picture }}
          lines={lines}
          of={
            subject.data.spec.type === 'bode' ? quantityOf(picture.source, subject).name : undefined
          }
        />
      );
    case 'disk':
      return <DiskLimit limit={{ ...limit, picture }} lines={lines} subject={subject} />;
    case 'poles':
      return <PoleRegion limit={{ ...limit, picture }} lines={lines} units={subject.units} />;
  }
}

/** Everything on a pane that can be dragged. */
export function GoalLayer({ subject, lines }: Props) {
  const { slots } = useSurface().frame.pane;
  const selected = useDesign(({ selection }) => selection.goal);
  const marks = useOverlays((state) => state.Marks);
  const limits = subject.limits.filter(({ slot }) => slots.includes(slot));
  return (
    <>
      {limits.map((limit) => (
        <g
          key={`${limit.goal.name} ${limit.picture.kind} ${limit.slot}`}
          className={`goal-picture ${limit.achieved || limit.goal.off ? 'dashed' : ''}`}
          data-off={Boolean(limit.goal.off)}
          data-selected={limit.goal.name === selected}
        >
          <GoalPicture {...{ subject, limit, lines }} />
        </g>
      ))}
      {marks && createElement(marks, { subject })}
      {subject.assigned.flatMap(({ block, modes }) =>
        modes.map((mode, index) => (
          <PoleBox key={`${block} ${index}`} {...{ block, index, mode }} />
        )),
      )}
    </>
  );
}
