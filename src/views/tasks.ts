// Whether a controller does what a lesson asks. The studio and the marking of answers share this.
import type { Design } from '../design/design';
import { problemOf } from '../design/diagnose';
import { stepsOf, taskGoals } from '../design/lessonEdits';
import { analyze, type GoalReport } from '../design/report';
import { isUncertain } from '../design/uncertainty';
import type { Goal } from '../goals/goalType';
import { worstCases } from '../robust/search/worstCases';

export interface Judgement {
  readonly stable: boolean;
  /** Stable, and no goal is missed. */
  readonly passed: boolean;
  /** The figures are the worst that a search of the uncertain set found. */
  readonly searched: boolean;
  readonly goals: readonly { readonly goal: Goal; readonly found: GoalReport }[];
}

/** How the design's controller fares on some goals: in the worst case found, if the plant is uncertain. */
export function judge(design: Design, goals: readonly Goal[]): Judgement {
  const searched = isUncertain(design);
  const report = (searched ? worstCases : analyze)({ ...design, goals });
  return {
    stable: report.stable,
    passed: report.stable && report.goals.every(({ met }) => met !== false),
    searched,
    goals: goals.map((goal, k) => ({ goal, found: { hard: false, ...report.goals[k] } })),
  };
}

export type TaskResult = Judgement | { readonly passed: false; readonly problem: string };

/** The result of each step's task, or nothing for a step without one. */
export const checkTasks = (design: Design): (TaskResult | undefined)[] =>
  stepsOf(design).map((step) => {
    if (step.task === undefined) return undefined;
    try {
      return judge(design, taskGoals(design, step));
    } catch (error) {
      return { passed: false, problem: problemOf(error).message };
    }
  });
