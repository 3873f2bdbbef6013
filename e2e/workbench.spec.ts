import { readFile } from 'node:fs/promises';
import type { Page } from '@playwright/test';
import { expect, openStudio, test } from './support/studio';

const outcome = (page: Page) => page.getByRole('status', { name: 'Outcome' });
const problem = (page: Page) => page.getByRole('textbox', { name: 'Problem', exact: true });
const button = (page: Page, name: string) =>
  page
    .getByRole('region', { name: 'Matrix inequalities' })
    .getByRole('button', { name, exact: true });

/** An SDPA file that takes many seconds: the maximum-cut relaxation of a ring. */
function maximumCut(n: number): string {
  const nodes = Array.from({ length: n }, (_, k) => k + 1);
  const entries = nodes.flatMap((i) => [`0 1 ${i} ${(i % n) + 1} -1`, `${i} 1 ${i} ${i} 1`]);
  return [n, 1, n, nodes.map(() => 1).join(' '), ...entries].join('\n');
}

test('a problem is typed, mended, solved, saved and shared', async ({ page, cleanProfile }) => {
  await openStudio(page);
  await page.getByRole('button', { name: 'Tools' }).click();
  await page.getByRole('menuitem', { name: 'Matrix inequalities' }).click();
  await button(page, 'Examples').click();
  await page.getByRole('menuitem', { name: 'LQ gain' }).click();
  await expect(outcome(page)).toContainText(/Locally optimal.*0\.46697/);

  const text = "A = [−2 0; 0 −1]\nvariable P(2,2) symmetric\nminimize trace(P)\nA'*P + P*A ⪯ -I";
  await problem(page).fill(text.replace('P*A', 'P A'));
  await expect(page.getByRole('alert')).toContainText('Line 4: An operator is missing');
  await problem(page).fill(text);
  await page.getByLabel('Solver', { exact: true }).selectOption('PENNON');
  await expect(page.getByRole('group', { name: 'Answer' })).toContainText('PENNON');
  await expect(outcome(page)).toContainText(/^Optimal.*0\.(75|74999)/);
  await expect(page.getByRole('table', { name: 'Constraints' })).toContainText('at its limit');
  await expect(page.getByRole('table', { name: 'P', exact: true })).toContainText('0.25');

  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.keyboard.press('Control+s'),
  ]);
  expect(JSON.parse(await readFile(await download.path(), 'utf8')).text).toEqual(text.split('\n'));
  await button(page, 'Share').click();
  const other = await cleanProfile();
  await other.goto(await page.evaluate(() => navigator.clipboard.readText()));
  await expect(problem(other)).toHaveValue(text);
  await expect(outcome(other)).toContainText('Optimal');

  await button(page, 'Close Matrix inequalities').click();
  const dataTransfer = await page.evaluateHandle((content) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([content], 'ring.dat-s'));
    return transfer;
  }, maximumCut(901));
  await page.dispatchEvent('body', 'drop', { dataTransfer });
  await expect(page.getByText('This problem may take a while')).toBeVisible();
  await button(page, 'Solve').click();
  await expect(outcome(page)).toContainText('Solving…');
  await button(page, 'Stop').click();
  await expect(outcome(page)).toContainText('Stopped');

  await button(page, 'Open').click();
  await page
    .getByRole('list', { name: 'Your problems' })
    .getByRole('button', { name: /^LQ gain/ })
    .click();
  await expect(problem(page)).toHaveValue(text);
});
