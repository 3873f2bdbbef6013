import { readFile } from 'node:fs/promises';
import type { Page } from '@playwright/test';
import { MASS, PEAK, standardDesign } from '../tests/tuning/bmi/standardDesigns';
import { handle, lagLoop, plotsSettled, pointOn, pull } from './support/plots';
import {
  expect,
  openFile,
  openStudio,
  savedDesign,
  settled,
  test,
  textbox,
} from './support/studio';

async function openTool(page: Page, title: string) {
  await page.getByRole('button', { name: 'Tools' }).click();
  await page.getByRole('menuitem', { name: title }).click();
  return page.getByRole('region', { name: title });
}

test('compares solvers, sweeps the order and certifies the controller', async ({ page }) => {
  await openStudio(page);
  await page.getByRole('button', { name: 'Solver details' }).click();
  await page.getByRole('button', { name: /do not apply/ }).click();
  await expect(page.getByRole('region', { name: 'Tuning' })).toContainText(/PENNON.*dead time/);

  const design = standardDesign(MASS, [{ ...PEAK, max: 3 }], { k: 0 });
  await openFile(page, { ...design, view: { tuning: { starts: 1 } } });
  const comparison = await openTool(page, 'Compare solvers');
  await comparison.getByRole('button', { name: 'Run all' }).click();
  await expect(comparison.getByRole('button', { name: /^Use the controller/ })).toHaveCount(7, {
    timeout: 60_000,
  });
  await comparison.getByRole('button', { name: 'Use the controller of PENNON' }).click();
  await expect(comparison.getByRole('row', { name: 'PENNON' })).toContainText('In use');
  expect((await savedDesign(page)).blocks[1].k).toBeLessThan(0);

  const sweep = await openTool(page, 'Order sweep');
  await sweep.getByLabel('Solver of the sweep').selectOption('interior-point');
  await sweep.getByRole('button', { name: 'Sweep', exact: true }).click();
  await sweep.getByRole('button', { name: 'Use order 2' }).click({ timeout: 60_000 });
  await expect(sweep.getByRole('row', { name: 'Full-order bound' })).toContainText('≥ 0.');
  await settled(page);
  expect((await savedDesign(page)).blocks[1].A).toHaveLength(2);

  const certificate = await openTool(page, 'Lyapunov certificate');
  await expect(certificate.getByRole('row', { name: 'peak' })).toContainText('proven');
  const download = page.waitForEvent('download');
  await certificate.getByRole('button', { name: 'Export certificate' }).click();
  const { verified, proofs } = JSON.parse(await readFile(await (await download).path(), 'utf8'));
  expect([verified, proofs[1].matrices.X.length]).toEqual([true, 4]);
  await page.getByRole('button', { name: 'Undo' }).click();
  await expect(certificate).toContainText('out of date');
  await expect(certificate).not.toContainText('proven');
});

test('a slow solver tunes when the drag ends, as part of its undo step', async ({ page }) => {
  const goals = [
    { name: 'Ms', type: 'gain', from: ['y'], to: ['y'], max: 1.6, hard: true },
    { name: 'error', type: 'h2', from: ['u'], to: ['y'] },
  ];
  await openStudio(page);
  await openFile(page, lagLoop(goals, { view: { tuning: { solver: 'pennon' } } }));
  await plotsSettled(page);
  const kp = textbox(page, 'Kp');
  await pull(page, await pointOn(handle(page, 'Ms: circle'), 0), -10, 0);
  await expect(page.getByRole('region', { name: 'Tuning' })).toContainText('1 goal not met');
  await expect(kp).toHaveValue('1');
  await page.mouse.up();
  await expect(page.getByRole('region', { name: 'Tuning' })).toContainText(
    'further matrix inequalities',
    { timeout: 60_000 },
  );
  await expect(page.getByRole('region', { name: 'Tuning' })).toContainText('all goals met');
  await page.getByRole('button', { name: 'Undo' }).click();
  await expect(kp).toHaveValue('1');
  await expect(handle(page, 'Ms: circle')).toHaveAttribute('aria-valuenow', '1.6');
});
