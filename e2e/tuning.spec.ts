import type { Page } from '@playwright/test';
import { enter, expect, openExample, openStudio, savedDesign } from './support/studio';
import { settled, sharedLink, test, textbox } from './support/studio';

const status = (page: Page) => page.getByRole('region', { name: 'Tuning' });
const gains = (page: Page) =>
  Promise.all(['Kp', 'Ki', 'Kd'].map((name) => textbox(page, name).inputValue()));

test('a typed plant is tuned during a drag, and its link opens the same design', async ({
  page,
  cleanProfile,
}) => {
  await openStudio(page);
  await expect(status(page)).toContainText('Stable, all goals met');
  await enter(page, 'G(s)', '2e^(−4s)/(15s+1)');
  await expect(textbox(page, 'G(s)')).toHaveValue('2*exp(-4*s)/(15*s+1)');
  await settled(page);
  const [before, design] = [await gains(page), await savedDesign(page)];

  const corner = page.getByRole('slider', { name: 'set-point: lower limit, corner 1' });
  await corner.hover();
  const box = await corner.boundingBox();
  if (!box) throw new Error('The corner is not shown.');
  await page.mouse.down();
  await page.mouse.move(box.x - 100, box.y + box.height / 2, { steps: 10 });
  await expect.poll(() => gains(page)).not.toEqual(before);
  await page.mouse.up();
  await settled(page);
  const dragged = await savedDesign(page);
  expect(dragged.goals[0].lower[0][0]).toBeLessThan(30);

  const other = await cleanProfile();
  await openStudio(other, await sharedLink(page));
  expect(await savedDesign(other)).toEqual(dragged);
  expect(await gains(other)).toEqual(await gains(page));

  await page.keyboard.press('Control+z');
  await settled(page);
  expect(await savedDesign(page)).toEqual(design);
  await page.keyboard.press('Control+Shift+z');
  expect(await savedDesign(page)).toEqual(dragged);
});

test('gains set by hand stay until Tune, which is one undo step', async ({ page }) => {
  await openStudio(page);
  await page.getByRole('slider', { name: 'Ki slider' }).click({ position: { x: 25, y: 10 } });
  await expect(page.getByRole('switch', { name: 'Live' })).not.toBeChecked();
  await enter(page, 'Kp', '30');
  await expect(status(page)).toContainText('Unstable');
  await expect(page.getByRole('listitem', { name: 'Ms' })).toContainText('Not met');
  const byHand = await gains(page);
  await openStudio(page);
  expect(await gains(page)).toEqual(byHand);

  await page.getByRole('button', { name: 'Tune', exact: true }).click();
  await settled(page);
  await expect(status(page)).toContainText('Stable, all goals met');
  await page.getByRole('button', { name: 'Undo' }).click();
  expect(await gains(page)).toEqual(byHand);
});

test('a long run shows its progress, and can be stopped', async ({ page }) => {
  await openStudio(page);
  await page.getByRole('button', { name: 'Solver details' }).click();
  await enter(page, 'Starts', '1000');
  await page.getByRole('button', { name: 'Tune', exact: true }).click();
  await expect(status(page)).toContainText('of 1000 starts done');
  await page.getByRole('button', { name: 'Stop' }).click();
  await expect(status(page)).toContainText('Stopped early');
  await expect(status(page)).toContainText('Stable');
});

test('tuning goes on after its workers die', async ({ page }) => {
  await openStudio(page);
  const before = await gains(page);
  for (const worker of page.workers()) await worker.evaluate(() => void setTimeout(close));
  await enter(page, 'G(s)', 'exp(-2s)/(5(20s+1))');
  await settled(page);
  await expect(status(page)).toContainText('Stable, all goals met');
  expect(await gains(page)).not.toEqual(before);
});

test('a much quicker plant is offered an envelope that fits it', async ({ page }) => {
  await openStudio(page);
  await enter(page, 'G(s)', 'exp(-0.005s)/(0.02s+1)');
  await page.getByRole('button', { name: 'Fit the envelope to the plant' }).click();
  await settled(page);
  expect((await savedDesign(page)).goals[0].horizon).toBe(0.15);
  await expect(status(page)).toContainText('Stable, all goals met');
});

test('gains that run away are named, with the goal that stops them', async ({ page }) => {
  await openStudio(page);
  await openExample(page, /PI on three equal lags/);
  await enter(page, 'G(s)', '1/(s+1)');
  await status(page)
    .getByRole('button', { name: /Add the goal/ })
    .click();
  await settled(page);
  await expect(page.getByRole('listitem', { name: 'control effort' })).toContainText('Met');
  await expect(status(page)).not.toContainText('run away');
});

test('a plant that the controller cannot stabilise gets a plain statement', async ({ page }) => {
  await openStudio(page);
  await page.getByRole('radio', { name: 'P', exact: true }).click();
  await expect(textbox(page, 'Ki')).toBeHidden();
  await enter(page, 'G(s)', '1/(s-1)^2');
  await settled(page);
  await expect(status(page)).toContainText('No stabilising controller was found');
});
