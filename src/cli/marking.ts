// `loopwright analyze TEACHER --answers …`
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Design } from '../design/design';
import { diagnose } from '../design/diagnose';
import { stepsOf, taskGoals } from '../design/lessonEdits';
import { decodeText, parseDesign } from '../design/text';
import { answersIn, holdsLink, unreadable, type Answer } from '../io/marking/linkList';
import { formatMarks, mark, type Mark } from '../io/marking/marks';
import { markedNames } from '../io/marking/transplant';
import { counted, InputError } from '../lti/inputError';
import { LIMITS } from '../lti/limits';
import type { ReportOptions } from './arguments';
import { readBytes, requireWritable, writeText } from './files';
import { printable } from './output';

export interface MarkingOptions extends ReportOptions {
  readonly answers?: readonly string[];
  readonly csv?: string;
}

const MAX_FOLDER_DEPTH = 4;

const say = (message: string) => console.error(printable(message));

async function* answersInFile(path: string): AsyncGenerator<Answer> {
  const bytes = readBytes(path, 2 * LIMITS.documentLength);
  const text = decodeText(bytes);
  const isDesign = /^\s*[{/]/.test(text) || !holdsLink(text);
  if (isDesign) return yield { label: path, read: async () => parseDesign(bytes) };
  if (bytes.length > 2 * LIMITS.documentLength) {
    throw new InputError(`A list has at most ${LIMITS.documentLength / 5e5} MB. Split it.`);
  }
  yield* answersIn(text, path, (line) => say(`${path}: took "${line}" for a heading.`));
}

/** The answers in a design file, a list of links, or a folder of those. */
async function* answersAt(path: string, depth = 0): AsyncGenerator<Answer> {
  try {
    if (!statSync(path, { throwIfNoEntry: false })?.isDirectory())
      return yield* answersInFile(path);
    if (depth > MAX_FOLDER_DEPTH) throw new InputError('The folders nest too deeply.');
    const names = readdirSync(path).filter((name) => !name.startsWith('.'));
    for (const name of names.sort()) yield* answersAt(join(path, name), depth + 1);
  } catch (error) {
    yield unreadable(path, error);
  }
}

/** A fault of the teacher's must not be blamed on every student. */
function requireMarkable(teacher: Design): void {
  const lists = [teacher.goals, ...stepsOf(teacher).map((step) => taskGoals(teacher, step))];
  const [problem] = lists.flatMap((goals) => diagnose({ ...teacher, goals }));
  if (problem) throw new InputError(`The teacher's design: ${problem.message}`);
}

export async function markAnswers(teacher: Design, options: MarkingOptions): Promise<void> {
  const { answers = [], csv, json, check } = options;
  requireMarkable(teacher);
  if (csv !== undefined) requireWritable(csv);
  say(`Taking ${markedNames(teacher).join(', ')} from each answer.`);
  const marks: Mark[] = [];
  for (const [k, source] of answers.entries()) {
    const found = holdsLink(source) ? answersIn(source, `link ${k + 1}`, say) : answersAt(source);
    for await (const answer of found) marks.push(await mark(teacher, answer));
  }
  if (csv !== undefined) writeText(csv, formatMarks(teacher, marks));
  if (json) console.log(JSON.stringify({ marks }));
  else if (csv === undefined) process.stdout.write(formatMarks(teacher, marks));
  const count = (result: Mark['result']) => marks.filter((row) => row.result === result).length;
  say(
    `${counted(marks.length, 'answer')}: ${count('passed')} passed, ${count('failed')} failed, ${count('error')} could not be marked.`,
  );
  if (check && count('passed') < marks.length) process.exitCode = 1;
}
