import type { Design } from '../../design/design';
import { problemOf } from '../../design/diagnose';
import { stepsOf, taskGoals } from '../../design/lessonEdits';
import { judge, type Judgement } from '../../views/tasks';
import { formatRows } from '../export/csv';
import type { Answer } from './linkList';
import { withControllerOf } from './transplant';

/** How one answer fares on the teacher's plant. */
export interface Mark {
  readonly answer: string;
  /** As typed in the studio when handing in. */
  readonly student?: string;
  readonly result: 'passed' | 'failed' | 'error';
  readonly stable?: boolean;
  /** One for each task of the lesson. */
  readonly tasks?: readonly boolean[];
  readonly goals?: readonly { name: string; value: number; met: boolean | null }[];
  readonly note?: string;
}

const tasksOf = (design: Design) => stepsOf(design).filter(({ task }) => task !== undefined);
const goalsOf = ({ goals }: Design) => goals.filter(({ off }) => !off);

function markOf(whole: Judgement, tasks: readonly boolean[]): Omit<Mark, 'answer'> {
  const passed = tasks.length > 0 ? tasks.every(Boolean) : whole.passed;
  return {
    result: passed ? 'passed' : 'failed',
    stable: whole.stable,
    tasks,
    goals: whole.goals.map(({ found: { name, value, met } }) => ({ name, value, met })),
    ...(whole.searched && { note: 'Worst case found over the uncertain set.' }),
  };
}

function explain(error: unknown): string {
  try {
    return problemOf(error).message;
  } catch {
    return `The answer could not be evaluated (${String(error)}).`;
  }
}

/** Marks one answer. It never throws: whatever is wrong with the answer is in the mark. */
export async function mark(teacher: Design, { label, read }: Answer): Promise<Mark> {
  let student: string | undefined;
  try {
    const answer = await read();
    if (typeof answer.view?.student === 'string') student = answer.view.student.slice(0, 200);
    const design = withControllerOf(teacher, answer);
    const tasks = tasksOf(design).map((step) => judge(design, taskGoals(design, step)).passed);
    return { answer: label, student, ...markOf(judge(design, goalsOf(design)), tasks) };
  } catch (error) {
    return { answer: label, student, result: 'error', note: explain(error) };
  }
}

const yesNo = (flag?: boolean | null) => (typeof flag === 'boolean' ? (flag ? 'yes' : 'no') : '');

/** The marks as CSV, a row for each answer. */
export function formatMarks(teacher: Design, marks: readonly Mark[]): string {
  const [tasks, goals] = [tasksOf(teacher), goalsOf(teacher)];
  const headings = [
    ...['answer', 'student', 'result', 'stable', 'goals met'],
    ...tasks.map(({ title }) => `task: ${title}`),
    ...goals.flatMap(({ name }) => [`${name}: value`, `${name}: met`]),
    'note',
  ];
  const rows = marks.map((row) => [
    ...[row.answer, row.student, row.result, yesNo(row.stable)],
    row.goals?.filter(({ met }) => met).length,
    ...tasks.map((_, k) => yesNo(row.tasks?.[k])),
    ...goals.flatMap((_, k) => [row.goals?.[k].value, yesNo(row.goals?.[k].met)]),
    row.note,
  ]);
  return formatRows([headings, ...rows]);
}
