import type { Remote } from 'comlink';
import type { Answer, Exporter } from '../../../workers/exporter';
import type { Design } from '../../design/design';
import { atStep, stepIndex, stepsOf } from '../../design/lessonEdits';
import type { Reply } from '../engine/sideWorker';
import { edit } from '../state/actions';
import { useDesign } from '../state/designStore';
import { openTool } from '../state/layoutStore';

/** The result of each step's task. While it is busy, they are those of an earlier design. */
export type Tasks = Reply<Answer<'tasks'>>;

export const askTasks = (design: Design) => (worker: Remote<Exporter>) => worker.tasks(design);

/** Whether the lesson has tasks, and the controller does all of them at once. */
export function allDone({ value = [] }: Tasks): boolean {
  const results = value.filter((result) => result !== undefined);
  return results.length > 0 && results.every(({ passed }) => passed);
}

/** Shows a step, with its tool in place of the last step's. */
export function goTo(index: number): void {
  const { design } = useDesign.getState();
  const [from, to] = [stepIndex(design), index].map((k) => stepsOf(design)[k]?.tool);
  edit((current) => atStep(current, index));
  if (from !== to) openTool(to);
}
