import { drag, handle, plot, plotsSettled, pointOn, pull, savedGoal } from './support/plots';
import { expect, openStudio, test } from './support/studio';

const CORNER = 'set-point: lower limit, corner 1';

test.beforeEach(async ({ page }) => {
  await openStudio(page);
  await plotsSettled(page);
});

test('every plot follows a drag before it ends, on frozen axes, and one undo takes it back', async ({
  page,
}) => {
  const figures = page.getByRole('region', { name: 'Plots' }).getByRole('definition');
  const before = await figures.allTextContents();
  const start = await pointOn(handle(page, CORNER));
  const other = await pointOn(handle(page, 'set-point: upper limit, corner 1'));
  await pull(page, start, -120, 0);
  await expect(
    plot(page, /^Step/).getByRole('img', { name: 'Violation of set-point' }).first(),
  ).toBeAttached();
  await expect(page.locator('[data-streaming=true]')).toHaveCount(4);
  await expect(figures).not.toHaveText(before);
  await expect(plot(page, /^Step/).locator('.curve[stroke*=ghost]')).toHaveCount(1);
  expect(await pointOn(handle(page, 'set-point: upper limit, corner 1'))).toEqual(other);
  await page.mouse.up();
  await plotsSettled(page);
  const [[time, level]] = (await savedGoal(page, 'set-point')).lower;
  expect([time < 15, level]).toEqual([true, 0.98]);

  await page.getByRole('button', { name: 'Undo' }).click();
  await expect(handle(page, CORNER)).toHaveAttribute('aria-valuetext', /0.98 at 40\ss/);
  await expect(figures).toHaveText(before);
});

test('the mouse moves edges, adds and removes corners, and Escape gives a drag up', async ({
  page,
}) => {
  await drag(page, await pointOn(handle(page, 'set-point: upper limit, edge 1')), 0, -12);
  await drag(page, await pointOn(handle(page, 'set-point: upper limit, edge 2')), 40, 0);
  const { upper } = await savedGoal(page, 'set-point');
  expect(upper[0][1]).toBeGreaterThan(1.12);
  expect(upper[1][0]).toBeGreaterThan(45);
  expect(upper).toEqual([
    [0, upper[0][1]],
    [upper[1][0], upper[0][1]],
    [upper[1][0], 1.02],
  ]);

  const { x, y } = await pointOn(handle(page, 'set-point: upper limit, edge 1'), 0.3);
  await page.mouse.dblclick(x, y);
  await expect(handle(page, 'set-point: upper limit, corner 4')).toBeAttached();
  await plotsSettled(page);
  await handle(page, 'set-point: upper limit, corner 2').dblclick();
  await plotsSettled(page);
  await pull(page, await pointOn(handle(page, 'set-point: upper limit, corner 2')), 30, 30);
  await page.keyboard.press('Escape');
  await page.mouse.up();
  expect((await savedGoal(page, 'set-point')).upper).toEqual(upper);
});

test('the keyboard moves, adds and removes corners', async ({ page }) => {
  await handle(page, CORNER).focus();
  await page.keyboard.press('Shift+ArrowLeft');
  await page.keyboard.press('ArrowDown');
  await expect(handle(page, CORNER)).toHaveAttribute('aria-valuetext', /^0.97 at 35\ss/);
  await page.keyboard.press('Shift+Tab');
  await expect(handle(page, 'set-point: lower limit, edge 1')).toBeFocused();
  await page.keyboard.press('Enter');
  await handle(page, 'set-point: lower limit, corner 2').press('ArrowUp');
  expect((await savedGoal(page, 'set-point')).lower).toEqual([
    [35, 0.97],
    [92.5, 0.98],
  ]);
  await handle(page, 'set-point: lower limit, corner 2').press('Delete');
  await expect(handle(page, CORNER)).toBeFocused();
  expect((await savedGoal(page, 'set-point')).lower).toEqual([[35, 0.97]]);
});

test('the peak sensitivity is one limit on the Nyquist and the Bode plot', async ({ page }) => {
  const [circle, line] = [handle(page, 'Ms: circle'), handle(page, 'Ms: limit')];
  await drag(page, await pointOn(circle, 0), -10, 0);
  const tighter = (await savedGoal(page, 'Ms')).max;
  expect(tighter).toBeLessThan(1.45);
  await expect(line).toHaveAttribute('aria-valuenow', String(tighter));
  const Ms = await plot(page, /^Nyquist/)
    .getByRole('definition')
    .first()
    .textContent();
  expect(parseFloat(Ms)).toBeLessThanOrEqual(tighter);
  await drag(page, await pointOn(line, 0.2), 0, -12);
  expect(Number(await circle.getAttribute('aria-valuenow'))).toBeGreaterThan(1.6);
});

test.describe('on a touch screen', () => {
  test.use({ hasTouch: true, viewport: { width: 1024, height: 768 } });

  test('a finger drags a corner from beside it, and taps add and remove one', async ({ page }) => {
    const session = await page.context().newCDPSession(page);
    const touch = (type, touchPoints) =>
      session.send('Input.dispatchTouchEvent', { type, touchPoints });
    const { x, y } = await pointOn(handle(page, CORNER));
    await touch('touchStart', [{ x, y: y + 8 }]);
    for (const right of [10, 25, 40]) await touch('touchMove', [{ x: x + right, y: y + 8 }]);
    await touch('touchEnd', []);
    await plotsSettled(page);
    const [[time, level]] = (await savedGoal(page, 'set-point')).lower;
    expect([time > 50, level]).toEqual([true, 0.98]);

    const edge = await pointOn(handle(page, 'set-point: lower limit, edge 1'));
    await page.touchscreen.tap(edge.x, edge.y + 8);
    await page.getByRole('button', { name: 'Add corner' }).tap();
    await handle(page, 'set-point: lower limit, corner 2').tap();
    await page.getByRole('button', { name: 'Remove corner' }).tap();
    await expect(handle(page, 'set-point: lower limit, corner 2')).toHaveCount(0);
  });
});
