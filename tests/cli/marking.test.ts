import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { loopwright } from './support';

const fixture = (name) => new URL(`../fixtures/lessons/${name}`, import.meta.url).pathname;
const teacher = fixture('lesson-1.json');
const list = readFileSync(fixture('answer-1.txt'), 'utf8');
const folder = mkdtempSync(join(tmpdir(), 'marking-'));
afterAll(() => rmSync(folder, { recursive: true }));

test('links, files, lists and folders make one CSV, whatever is wrong with some', () => {
  writeFileSync(join(folder, 'a.json'), '{ "format": 1, ');
  copyFileSync(teacher, join(folder, 'b.json'));
  writeFileSync(join(folder, 'c.txt'), `\ufeff${list}`, 'utf16le');
  const csv = join(folder, 'marks.csv');
  const sources = [folder, join(folder, 'absent.json'), list.trim()];
  const { status, stderr } = loopwright('analyze', teacher, '--answers', ...sources, '--csv', csv);
  expect(stderr).toContain('5 answers: 2 passed, 1 failed, 2 could not be marked.');
  expect(status).toBe(0);
  const rows = readFileSync(csv, 'utf8').trim().split('\r\n').slice(1);
  const results = rows.map((row) => /"(passed|failed|error)"/.exec(row)[1]);
  expect(results).toEqual(['error', 'failed', 'passed', 'error', 'passed']);
});

test('a link is analysed like a file', () => {
  expect(JSON.parse(loopwright('analyze', list.trim(), '--json').stdout).goals[0].met).toBe(true);
});
