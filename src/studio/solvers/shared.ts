import url from '../../../workers/solvers.ts?worker&url';
import type { Design } from '../../design/design';
import { tuner } from '../engine';
import { rewrite } from '../state/actions';
import { reachOf } from '../state/changes';
import { formatNumber } from '../units';
import '../export/panels.css';
import './solvers.css';

export const WORKER = url;

/** Whether two designs have the same loop and goals. */
export const isSameProblem = (a: Design, b: Design): boolean =>
  !['loop', 'goals'].includes(reachOf(a, b));

/** Puts a result into the design as one undo step, without tuning it further. */
export function adopt(change: (design: Design) => Design): void {
  tuner.stop();
  rewrite(change);
}

export const formatSeconds = (seconds: number): string => `${formatNumber(seconds, 2)} s`;
