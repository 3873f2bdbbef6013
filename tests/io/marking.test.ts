import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { patchBlock, patchGoal } from '../../src/design/edits';
import { forStudents } from '../../src/design/lesson';
import { patchParameter } from '../../src/design/modelEdits';
import { parseDesign } from '../../src/design/text';
import { renameBlock } from '../../src/design/wiringEdits/rename';
import { designToFragment } from '../../src/io/link';
import { answersIn } from '../../src/io/marking/linkList';
import { formatMarks, mark } from '../../src/io/marking/marks';

const fixture = (name) =>
  readFileSync(new URL(`../fixtures/lessons/${name}`, import.meta.url), 'utf8');
const teacher = parseDesign(fixture('lesson-1.json'));
const start = forStudents(teacher);
const good = patchBlock(start, 'C', { kp: 0.7, ki: 0.35 });
const link = `https://example.org/studio/${designToFragment(good)}`;
const markOf = (design, against = teacher) =>
  mark(against, { label: 'a', read: async () => design });

async function results(text) {
  const marks = [];
  for await (const answer of answersIn(text, 'list', () => {}))
    marks.push(await mark(teacher, answer));
  return marks.map(({ answer, result }) => `${answer}: ${result}`);
}

test('an easier plant, looser goals and a missing lesson change nothing', async () => {
  const eased = patchGoal(patchParameter(start, 'gain', { value: 0.2 }), 'Ms', { max: 9 });
  const honest = await markOf(start);
  expect(honest.result).toBe('failed');
  expect(await markOf({ ...patchBlock(eased, 'G', { tf: '1/(s+1)' }), lesson: undefined })).toEqual(
    honest,
  );
});

test('a controller counts with the student’s own parameters, and under another name', async () => {
  const parameters = { gain: { value: 0.35 }, e1: { value: 5 } };
  const written = { ...patchBlock(start, 'C', { kp: '0.2e1*gain', ki: 'gain' }), parameters };
  const plain = await markOf(good);
  expect(plain).toMatchObject({ result: 'passed', stable: true, tasks: [true, true] });
  expect(await markOf(written)).toEqual(plain);
  expect(await markOf(renameBlock(good, 'C', 'mine'))).toEqual(plain);
});

test('a rewired controller is not marked', async () => {
  const { result, note } = await markOf(patchBlock(good, 'C', { in: ['r'] }));
  expect([result, note]).toEqual(['error', 'Block C is wired r → u, and the task has it e → u.']);
});

test('an uncertain plant is marked in the worst case found', async () => {
  const uncertain = patchParameter(teacher, 'gain', { range: [1, 3], uncertain: true });
  expect(await markOf(good, uncertain)).toMatchObject({ result: 'failed', stable: true });
});

test.each([
  [`${link}\n\n${link}.`, ['list, line 1: passed', 'list, line 3: passed']],
  [
    `Name;Link\r\n"Ada B";"${link}"\r\nBo;\r\nCy;${link}`,
    ['Ada B: passed', 'Bo: error', 'Cy: passed'],
  ],
  [
    `Ada:\n<${link}>\nBo\n${link.replace(/.{72}/g, '$&\n')}\nCy\n${link}`,
    ['Ada: passed', 'Bo: passed', 'Cy: passed'],
  ],
  [`Ada ${link.slice(0, 200)}\nBo ${link}`, ['Ada: error', 'Bo: passed']],
])('lists are read as people keep them: %#', async (text, expected) => {
  expect(await results(text)).toEqual(expected);
});

test('a stored answer link keeps its name and its mark', async () => {
  const { value } = await answersIn(fixture('answer-1.txt'), 'list', expect.fail).next();
  expect(await mark(teacher, value)).toMatchObject({ student: 'A. Student', result: 'passed' });
});

test('a name cannot become a formula in a spreadsheet', async () => {
  const row = await markOf({ ...good, view: { student: '=SUM(A1),"x"\n' } });
  const [heading, line] = formatMarks(teacher, [row]).split('\r\n');
  expect(heading).toContain('"task: Robust","task: Quick","Ms: value","Ms: met","note"');
  expect(line).toMatch(/^"a","'=SUM\(A1\),""x"" ","passed","yes",1,"yes","yes",1\.4\d+,"yes",$/);
});
