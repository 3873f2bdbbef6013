import type { Page } from '@playwright/test';
import { enter, expect, openStudio, savedDesign, settled, test, textbox } from './support/studio';

const click = (page: Page, name: string | RegExp) => page.getByRole('button', { name }).click();

async function saved(page: Page) {
  await settled(page);
  const design = await savedDesign(page);
  return { ...design, C: design.blocks.find(({ name }: { name: string }) => name === 'C') };
}

test.beforeEach(({ page }) => openStudio(page));

test('a mistyped plant is marked and kept out of the design, and cures are offered', async ({
  page,
}) => {
  const plant = page.getByRole('region', { name: 'Plant G' });
  const before = await saved(page);
  await enter(page, 'G(s)', '1/(s+$)');
  await expect(plant.getByRole('alert')).toContainText('character 6');
  await enter(page, 'G(s)', 's^2/(s+1)');
  await expect(plant.getByRole('alert')).toContainText('improper');
  expect(await saved(page)).toEqual(before);

  await enter(page, 'G(s)', 'k e^(-5s)/20s');
  await click(page, 'Add the parameter k');
  await expect(plant).toContainText('is read as the denominator');
  await expect(textbox(page, 'k')).toHaveValue('1');

  await enter(page, 'Tf', '0');
  await click(page, /Add a derivative filter/);
  expect((await saved(page)).C.tf).toBeGreaterThan(0);
});

test('forms, locks and bounds of the PID', async ({ page }) => {
  const { C } = await saved(page);
  await page.getByRole('combobox', { name: 'Form' }).selectOption('standard');
  expect(Number(await textbox(page, 'Ti').inputValue())).toBeCloseTo(C.kp / C.ki, 1);
  expect((await saved(page)).C).toMatchObject({ kp: C.kp, ki: C.ki, kd: C.kd });

  await page.getByRole('radio', { name: 'PI', exact: true }).click();
  await expect(textbox(page, 'Td')).toBeHidden();
  await click(page, 'Lock Ti');
  await enter(page, 'Ti', '16');
  await click(page, 'Bounds of Kp');
  await enter(page, 'Kp at most', '0,75');
  const bounded = (await saved(page)).C;
  expect(bounded.kp).toBeLessThanOrEqual(0.75);
  expect(bounded.kp / bounded.ki).toBeCloseTo(16, 9);

  await page.getByRole('checkbox', { name: 'Two degrees of freedom' }).check();
  expect((await saved(page)).C).toMatchObject({ type: 'pid2', in: ['r', 'y'], tune: ['kp', 'b'] });
});

test('goals are typed, added, switched off and shown in the chosen units', async ({ page }) => {
  await click(page, /^set-point/);
  await enter(page, 'Overshoot', '5');
  await enter(page, 'Rise time', '50');
  await expect(page.getByRole('alert')).toContainText('shorter than the settling time');
  await enter(page, 'Rise time', '20');
  expect((await saved(page)).goals[0]).toMatchObject({
    upper: [
      [0, 1.05],
      [40, 1.05],
      [40, 1.02],
    ],
    lower: [
      [20, 0.9],
      [40, 0.9],
      [40, 0.98],
    ],
  });

  await click(page, 'Add goal');
  await page.getByRole('menuitem', { name: 'Control-effort bound' }).click();
  await expect(page.getByRole('listitem', { name: 'control effort' })).toContainText('Met');
  await page.getByRole('switch', { name: 'On', exact: true }).uncheck();
  await expect(page.getByRole('listitem', { name: 'control effort' })).toContainText('Off');

  await click(page, 'Units');
  for (const name of ['min', 'Hz', 'Absolute'])
    await page.getByRole('radio', { name, exact: true }).check();
  await page.keyboard.press('Escape');
  await click(page, 'Add goal');
  await page.getByRole('menuitem', { name: 'Tracking' }).click();
  await enter(page, 'Bandwidth', '1e-4');
  expect((await saved(page)).goals[3].bandwidth).toBeCloseTo(120e-4 * Math.PI, 12);
  await expect(page.getByRole('listitem', { name: 'Ms' })).toContainText('≤ 1.6');
  await expect(page.getByRole('listitem', { name: 'Ms' })).not.toContainText('dB');
});

test('every goal in the menu can be added and measured', async ({ page }) => {
  await enter(page, 'G(s)', '1/((20s+1)(5s+1)(2s+1))');
  await settled(page);
  await page.getByRole('switch', { name: 'Live' }).uncheck();
  await click(page, 'Add goal');
  const count = await page.getByRole('menuitem').count();
  await page.keyboard.press('Escape');
  const goals = page.getByRole('region', { name: 'Goals' }).getByRole('listitem');
  for (let k = 0; k < count; k++) {
    await click(page, 'Add goal');
    await page.getByRole('menuitem').nth(k).click();
    await expect(goals.nth(2)).toContainText(/Met|Not met|No limit/);
    await click(page, /^Remove the goal/);
  }
});

test('a second model is tuned for too', async ({ page }) => {
  const { C } = await saved(page);
  await click(page, 'Parameters, models and notes');
  await click(page, /^Models/);
  await click(page, 'Add a model');
  await click(page, 'Change a block');
  await page.getByRole('menuitem', { name: 'G(s)' }).click();
  await enter(page, 'G(s) in model 2', '2e^(-5s)/(20s+1)');
  const design = await saved(page);
  expect(design.models[1].blocks).toEqual({ G: { tf: '2*exp(-5*s)/(20*s+1)' } });
  expect(design.C.kp).toBeLessThan(C.kp);
});

test('a typed transfer matrix widens the loop, and a sheet is pasted into its PID', async ({
  page,
}) => {
  await page.getByRole('switch', { name: 'Live' }).uncheck();
  await enter(page, 'G(s)', '[1/(20s+1), 0.2/(9s+1); 0, 2/(15s+1)]');
  await click(page, 'Fit the signals to G');
  await page.evaluate(() => navigator.clipboard.writeText('1,5\t0,1\r\n-0,2\t3\r\n'));
  await textbox(page, 'Kp (1, 1)').press('Control+v');
  expect((await saved(page)).C.kp).toEqual([
    [1.5, 0.1],
    [-0.2, 3],
  ]);

  await page.getByRole('combobox', { name: 'Structure' }).selectOption('diagonal');
  await page.getByRole('combobox', { name: 'Show of Kp' }).selectOption('mask');
  await page.getByRole('checkbox', { name: 'Tune Kp (2, 2)' }).uncheck();
  const { C } = await saved(page);
  expect([C.kp, C.mask.kp]).toEqual([
    [
      [1.5, 0],
      [0, 3],
    ],
    [
      [1, 0],
      [0, 0],
    ],
  ]);
});
