import type { Remote } from 'comlink';
import type { Answer, Exporter } from '../../../workers/exporter';
import type { Design } from '../../design/design';
import { atStep } from '../../design/lessonEdits';
import type { Reply } from '../engine/sideWorker';
import { edit } from '../state/actions';

/** The result of each step's task. While it is busy, they are those of an earlier design. */
export type Tasks = Reply<Answer<'tasks'>>;

export const askTasks = (design: Design) => (worker: Remote<Exporter>) => worker.tasks(design);

/** Whether the lesson has tasks, and the controller does all of them at once. */
export function allDone({ value = [] }: Tasks): boolean {
  const results = value.filter((result) => result !== undefined);
  return results.length > 0 && results.every(({ passed }) => passed);
}

export const goTo = (index: number): void => edit((design) => atStep(design, index));
