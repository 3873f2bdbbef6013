import type { Design } from '../../design/design';
import type { Report } from '../../design/report';
import type { Point } from '../../design/uncertainty';
import type { Outcome } from '../../tuning/outcome';
import type { Progress } from '../../tuning/run';
import type { Views } from '../../views/views';
import type { Recipe } from '../engine/job';
import { createCalm } from './calm';

export interface RunState {
  /** The design that `report` and `views` describe: while a run is on, its newest iterate. */
  readonly shown?: Design;
  readonly report?: Report;
  readonly views?: Views;
  /** The views from before the last edit. */
  readonly ghost?: Views;
  /** The design has a problem, and `shown` is the last good one. */
  readonly stale: boolean;
  /** The design has been edited since `shown`, and its analysis is on the way. */
  readonly pending: boolean;
  /** `settled`: the run has converged, and waits for the drag to go on or to end. */
  readonly status: 'idle' | 'tuning' | 'settled';
  /** The iterate on show, for as long as the design has not taken its numbers. */
  readonly iterate?: Design;
  /** The best start so far, and how many have finished. */
  readonly progress?: { readonly best?: Progress; readonly done: number; readonly starts: number };
  /** How the run ended that gave the design its numbers. */
  readonly outcome?: Outcome;
  /** How to replay that run's best start. */
  readonly recipe?: Recipe;
  /** Why the last run could not finish. */
  readonly failure?: string;
}

/** The scenarios on which an uncertain design is being tuned, or was last. */
export const scenariosOf = ({ progress, outcome }: RunState) =>
  progress?.best?.scenarios ?? outcome?.scenarios;

/** The points of the uncertain set that reports and runs have found bad. */
export const knownWorstCases = (run: RunState): Point[] => [
  ...[run.report, run.outcome?.report]
    .flatMap((report) => (report ? [report.abscissa, ...report.goals] : []))
    .flatMap((found) => (found?.worstAt ? [found.worstAt] : [])),
  ...(scenariosOf(run) ?? []).map(({ point }) => point),
];

export const useRun = createCalm<RunState>(() => ({ stale: false, pending: true, status: 'idle' }));
