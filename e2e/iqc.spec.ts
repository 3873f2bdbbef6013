import { expect, openFile, openStudio, settled, test, enter } from './support/studio';

const DESIGN = {
  format: 1,
  parameters: { k: { value: 1, range: [0.6, 1.4], uncertain: true } },
  blocks: [
    { name: 'sum', type: 'sum', in: ['r', '-y'], out: ['e'] },
    { name: 'C', type: 'gain', in: ['e'], out: ['u'], k: 0.5, tune: true },
    { name: 'G', type: 'tf', in: ['u'], out: ['y'], tf: 'k/(s+1)^3' },
  ],
  goals: [{ name: 'error', type: 'gain', from: ['r'], to: ['e'], weight: '(s+2)/(s+1)', max: 2 }],
};

test('a guarantee is proven by analysis and by synthesis, and an edit outdates it', async ({
  page,
}) => {
  await openStudio(page);
  await openFile(page, DESIGN);
  await page.getByRole('button', { name: 'Tools' }).click();
  await page.getByRole('menuitem', { name: 'IQC guarantee' }).click();
  await page.getByRole('button', { name: 'Analyse' }).click();
  const row = page.getByRole('table', { name: 'Guarantees' }).getByRole('row', { name: /^error/ });
  await expect(row).toContainText(/≤ 1\.\d+.*proven/);

  await page.getByRole('button', { name: 'Tune for the best guarantee' }).click();
  await expect(page.getByRole('region', { name: 'Tuning' })).toContainText(
    'Proven over the whole',
    { timeout: 90_000 },
  );
  await settled(page);
  const goal = page
    .getByRole('complementary', { name: 'Design' })
    .getByRole('button', { name: /^error/ });
  await expect(goal).toContainText(/proven ≤ 1\.\d+/);
  await expect(row).toContainText('proven');

  await enter(page, 'G(s)', 'k/(s+1)^2');
  await expect(row).toContainText('out of date');
  await expect(goal).not.toContainText('proven');
});
