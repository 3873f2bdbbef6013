import { Fragment, type ReactNode } from 'react';
import type { Design } from '../../design/design';
import { obstacleToTuning } from '../engine/settings';
import { isSameProblem } from '../state/changes';
import { useDesign } from '../state/designStore';
import { useRun } from '../state/runStore';
import { Message } from '../ui/layout';
import { keyOf } from '../uniqueId';
import { useRestingDesign } from './shared';
import './explain.css';

interface Props {
  /** When a change of the design is none to the panel. */
  readonly isSame?: typeof isSameProblem;
  children(design: Design): ReactNode;
}

/** Shows a panel for the open design while that can be tuned and is not being tuned. */
export function AtRest({ isSame = isSameProblem, children }: Props) {
  const design = useRestingDesign(isSame);
  const obstacle = useDesign((state) => obstacleToTuning(state.design));
  const stale = useRun((run) => run.stale);
  if (obstacle || stale)
    return <Message tone="info">{obstacle ?? 'Mend the design first.'}</Message>;
  if (!design) return <p role="status">Waiting for the tuning to end…</p>;
  return <Fragment key={keyOf(design)}>{children(design)}</Fragment>;
}
