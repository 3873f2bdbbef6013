import { expect, openFile, openStudio, savedDesign, settled, test } from './support/studio';

const BLOCKS = [
  { name: 'error', type: 'sum', in: ['r', '-y'], out: ['e'] },
  { name: 'C', type: 'pid', in: ['e'], out: ['u'], kp: 0.3, ki: 0.1, tune: ['kp', 'ki'] },
  { name: 'G', type: 'tf', in: ['u'], out: ['y'], tf: 'exp(-0.4*s)/(s+1)^3' },
];
const GOALS = [
  { name: 'load', type: 'gain', from: ['u'], to: ['y'], weight: '1/s', max: 3.5 },
  { name: 'Ms', type: 'gain', from: ['y'], to: ['y'], max: 1.4, hard: true },
];

test('an infeasible design is explained, replayed, traded off and cured', async ({ page }) => {
  const button = (name: string | RegExp) => page.getByRole('button', { name, exact: true });
  const status = page.getByRole('region', { name: 'Tuning' });
  async function openTool(name: RegExp) {
    await button('Tools').click();
    await page.getByRole('menuitem', { name }).click();
  }
  await openStudio(page);
  await openFile(page, {
    format: 1,
    blocks: BLOCKS,
    goals: GOALS,
    view: { tuning: { starts: 1 } },
  });
  await button('Tune').click();
  await expect(status).toContainText('local result');
  await expect(status).toContainText('1 goal not met');

  await openTool(/Replay/);
  await page.getByRole('slider', { name: 'Iterate' }).press('End');
  await expect(page.getByRole('region', { name: 'Active peaks' })).toContainText('Ms (hard), at');
  await expect(page.locator('[data-curve="trails"]')).toHaveAttribute('d', /L/);

  await openTool(/Trade-off/);
  await expect(button(/^Adopt/).nth(8)).toBeAttached();
  await expect(button('Stop tracing')).toBeHidden();
  await button(/^Adopt/)
    .first()
    .click();
  await settled(page);
  expect((await savedDesign(page)).blocks[1].ki).toBeGreaterThan(1 / 3.5);
  await page.keyboard.press('ControlOrMeta+z');

  await button('Why, and what would help?').click();
  const panel = page.getByRole('region', { name: 'Explanation' });
  await expect(panel).toContainText(/“(load|Ms)” and “(load|Ms)” conflict/);
  await expect(page.locator('.binding').first()).toBeAttached();
  await button('Add a derivative term to C').click();
  await settled(page);
  await expect(status).toContainText('Stable, all goals met');
  await expect(panel).toContainText('All goals are met.');
  expect((await savedDesign(page)).goals).toEqual(GOALS);
});
