import url from '../../../workers/solvers.ts?worker&url';
import type { Design } from '../../design/design';
import { tuner } from '../engine';
import { rewrite } from '../state/actions';
import { formatNumber } from '../units';
import '../export/panels.css';
import './solvers.css';

export const WORKER = url;

/** Puts a result into the design as one undo step, without tuning it further. */
export function adopt(change: (design: Design) => Design): void {
  tuner.stop();
  rewrite(change);
}

export const formatSeconds = (seconds: number): string => `${formatNumber(seconds, 2)} s`;
