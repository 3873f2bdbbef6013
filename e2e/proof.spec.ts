import { readFileSync } from 'node:fs';
import { expect, openFile, openStudio, test } from './support/studio';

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
  await row.getByRole('button', { name: /q1.=.1, q2.=.1/ }).click();
  await expect(page.getByText('Stable at the sliders')).toBeVisible();
  await expect(panel.getByRole('heading', { name: /μ peaks at 0.8\d+ to/ })).toBeVisible();
  const stability = page.getByRole('status', { name: 'Stability', exact: true });
  await expect(stability).toHaveText('Proven stable for the whole set');

  await page.getByLabel('Nominal q1').fill('1.5');
  await page.keyboard.press('Enter');
  await expect(verdict).toHaveText('out of date');
  await expect(stability).toHaveText('Stable in the worst case found');
});
