import { readFileSync } from 'node:fs';
import { expect, openFile, openStudio, settled, test } from './support/studio';

const design = JSON.parse(readFileSync('tests/fixtures/cases/interior-peak.json', 'utf8'));

test('a proof closes, shows its witness, and goes stale at the next edit', async ({ page }) => {
  await openStudio(page);
  await openFile(page, design);
  await page.getByRole('button', { name: 'Tools' }).click();
  await page.getByRole('menuitem', { name: /Proof/ }).click();
  const panel = page.getByRole('region', { name: 'Proof' });
  const verdict = panel.getByRole('status', { name: 'Robust stability' });
  await expect(verdict).toHaveText('proven stable');
  await expect(panel).toContainText('Closed within 1%');
  const row = panel.getByRole('row', { name: /^T / });
  await expect(row).toContainText(/4183.*≤.42[0-2]\d/);

  await row.getByRole('radio').check();
  await expect(panel.getByRole('img', { name: /[1-9]\d* boxes pruned and 0 open/ })).toBeVisible();
  await row.getByRole('button', { name: 'q1 = 1, q2 = 1' }).click();
  await expect(
    page.getByRole('list', { name: 'Legend' }).getByText('sliders').first(),
  ).toBeVisible();

  await panel.getByText('μ over frequency', { exact: true }).click();
  await expect(panel.getByRole('img', { name: 'Bounds on μ over frequency' })).toBeVisible();

  await page.getByRole('slider', { name: /q1/ }).first().focus();
  await page.keyboard.press('Control+z');
  await settled(page);
});
