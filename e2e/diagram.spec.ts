import {
  along,
  block,
  centre,
  clickWire,
  control,
  drag,
  openEditor,
  spot,
  startFrom,
  status,
  typeName,
  wiring,
} from './support/diagram';
import { expect, openFile, openStudio, savedDesign, settled, test } from './support/studio';

const LOOP = { error: 'r -y > e', C: 'e > u', G: 'u > y' };

test('the small diagram plots from a wire, and does not load the editor', async ({ page }) => {
  const scripts: string[] = [];
  page.on('request', (request) => scripts.push(request.url()));
  await openStudio(page);
  await clickWire(page, 'u');
  await page.getByRole('menuitem', { name: 'Plot to u' }).click();
  await clickWire(page, 'r');
  await expect(page.getByRole('menuitem', { name: 'Margins at r' })).toBeDisabled();
  await page.keyboard.press('Escape');
  await clickWire(page, 'u');
  await page.getByRole('menuitem', { name: 'Margins at u' }).click();
  const { view } = await savedDesign(page);
  expect(view.plots).toContainEqual(expect.objectContaining({ type: 'step', to: ['u'] }));
  expect(view.plots).toContainEqual(expect.objectContaining({ type: 'bode' }));
  expect(scripts.filter((url) => url.includes('DiagramEditor'))).toEqual([]);
});

test('a drag is one undo step, and leaves the gains alone', async ({ page }) => {
  await openStudio(page);
  await openEditor(page);
  const before = await savedDesign(page);
  await drag(page, block(page, 'G'), await centre(block(page, 'G'), 60, -80));
  await settled(page);
  const moved = await savedDesign(page);
  expect(moved.blocks).toEqual(before.blocks);
  expect(moved.layout.blocks.G.y).toBeLessThan(moved.layout.blocks.C.y);
  await page.keyboard.press('Control+z');
  expect(await savedDesign(page)).toEqual(before);
  await page.keyboard.press('Control+y');
  await control(page, 'Tidy').click();
  expect(await savedDesign(page)).toEqual(before);
});

test('blocks dropped on wires go into them, facing the way they run', async ({ page }) => {
  await openStudio(page);
  await openEditor(page);
  await drag(page, control(page, 'Low-pass filter'), await along(page, 'y'));
  await drag(page, control(page, 'Sum'), await along(page, 'u'));
  await drag(page, control(page, 'Delay'), await spot(page, 0.5, 0.12));
  await drag(page, block(page, 'D'), await along(page, 'e'));
  const design = await savedDesign(page);
  expect(wiring(design)).toEqual({
    error: 'r -v > e',
    D: 'e > v3',
    C: 'v3 > u',
    sum: expect.stringMatching(/^u \?\d+ > v2$/),
    G: 'v2 > y',
    F: 'y > v',
  });
  expect(design.layout.blocks.F.flip).toBe(true);
  await expect(status(page)).toContainText('Block sum: its input 2 is not connected');
});

test('renames blocks and signals, and the goals follow', async ({ page }) => {
  await openStudio(page);
  await openEditor(page);
  await block(page, 'G').dblclick();
  await typeName(page, 'C');
  await expect(page.getByRole('alert')).toContainText('There is already a block "C"');
  await page.keyboard.press('Control+a');
  await typeName(page, '<b>$\\tank');
  await expect(block(page, '<b>$\\tank')).toContainText('<b>$\\tank');
  await clickWire(page, 'y');
  await page.getByRole('menuitem', { name: 'Rename' }).click();
  await typeName(page, 'level');
  await control(page, 'Subtract error input 2').click();
  const design = await savedDesign(page);
  expect(wiring(design)).toEqual({ error: 'r level > e', C: 'e > u', '<b>$\\tank': 'u > level' });
  expect(design.goals.map(({ to }) => to)).toEqual([['level'], ['level']]);
});

test('selects several blocks, and copies, pastes, flips and deletes them', async ({ page }) => {
  await openStudio(page);
  await openEditor(page);
  await drag(page, await centre(block(page, 'C'), -30, -90), await centre(block(page, 'G'), 0, 10));
  await page.keyboard.press('Control+c');
  await page.keyboard.press('Control+v');
  await page.keyboard.press('f');
  const pasted = await savedDesign(page);
  expect(wiring(pasted)).toEqual({ ...LOOP, C2: '?1 > u2', G2: 'u2 > ?2' });
  expect(pasted.layout.blocks.G2.x).toBeLessThan(pasted.layout.blocks.C2.x);
  await block(page, 'error').click();
  await block(page, 'C2').click();
  await block(page, 'G2').click({ modifiers: ['Shift'] });
  await page.keyboard.press('Delete');
  await block(page, 'G').click();
  await page.keyboard.press('Control+x');
  await expect(block(page, 'G')).toBeHidden();
  await page.keyboard.press('Control+v');
  expect(wiring(await savedDesign(page))).toEqual(LOOP);
});

test('works from the keyboard alone', async ({ page }) => {
  await startFrom(page, 'Empty canvas');
  const press = async (name: string, key = 'Enter') => {
    await control(page, name).focus();
    await page.keyboard.press(key);
  };
  await press('Sum');
  await press('Transfer function');
  await press('sum output');
  await press('G input');
  await press('G output');
  await press('sum input 2');
  await press('sum input 1');
  await press('sum input 1');
  await typeName(page, 'r');
  await block(page, 'G').focus();
  await page.keyboard.press('Shift+ArrowRight');
  await page.keyboard.press('F2');
  await typeName(page, 'P');
  await press('Signal e');
  await page.keyboard.press('Escape');
  await press('PID');
  const design = await savedDesign(page);
  expect(wiring(design)).toEqual({ sum: 'r -y > e', C: 'e > u', P: 'u > y' });
  await press('P input', 'Delete');
  await expect(status(page)).toContainText('Block P: its input is not connected');
});

test('adds and removes ports, and moves and cuts wires', async ({ page }) => {
  await openStudio(page);
  await openEditor(page);
  await block(page, 'G').click();
  await control(page, 'Ports').click();
  await page.getByRole('menuitem', { name: 'Add an input' }).click();
  await drag(page, control(page, 'G input 1'), control(page, 'G input 2'));
  await control(page, 'Ports').click();
  await page.getByRole('menuitem', { name: 'Remove input 1 (not connected)' }).click();
  await drag(page, await along(page, 'u'), block(page, 'error'));
  expect(wiring(await savedDesign(page))).toEqual({ ...LOOP, error: 'r -y -u > e' });
  await clickWire(page, 'r');
  await page.getByRole('menuitem', { name: 'Disconnect from error' }).click();
  await expect(page.getByRole('region', { name: 'Notices' })).toContainText(
    '“set-point” is switched off',
  );
});

test('marks a width mismatch, and offers to fit the signals', async ({ page }) => {
  await openStudio(page);
  const design = await savedDesign(page);
  design.blocks[2].tf = [
    ['1/(s+1)', 0],
    ['1/(s+3)', '1/(s+2)'],
  ];
  await openFile(page, { ...design, goals: [] });
  await openEditor(page);
  await expect(block(page, 'G').getByRole('img', { name: /is 2×2 but must be 1×1/ })).toBeVisible();
  await status(page).getByRole('button', { name: 'Fit the signals to G' }).click();
  await expect(block(page, 'G').getByRole('img')).toBeHidden();
  expect((await savedDesign(page)).widths).toEqual({ r: 2, e: 2, u: 2, y: 2 });
});

test('marks an ill-posed algebraic loop, and accepts a well-posed one', async ({ page }) => {
  await openStudio(page);
  const blocks = [
    { name: 'S', type: 'sum', in: ['r', 'y'], out: ['e'] },
    { name: 'K', type: 'gain', in: ['e'], out: ['y'], k: 1 },
  ];
  await openFile(page, { format: 1, blocks, layout: { blocks: { S: 'left', K: { x: null } } } });
  await openEditor(page);
  for (const name of ['S', 'K']) {
    await expect(block(page, name).getByRole('img', { name: /ill-posed/ })).toBeVisible();
  }
  await control(page, 'Subtract S input 2').click();
  await expect(status(page)).not.toContainText('ill-posed');
  await expect(page.getByRole('region', { name: 'Tuning' })).toContainText('Stable');
});

test('cuts a wire by its arrowhead, and mends it with two clicks', async ({ page }) => {
  await openStudio(page);
  await openEditor(page);
  await drag(page, control(page, 'G input'), await spot(page, 0.6, 0.1));
  await expect(status(page)).toContainText('Block G: its input is not connected');
  await expect(page.getByRole('region', { name: 'Tuning' })).toContainText('incomplete');
  await control(page, 'G input').click();
  await block(page, 'C').click();
  expect(wiring(await savedDesign(page))).toEqual(LOOP);
});

test('selects, duplicates and cuts with keys', async ({ page }) => {
  await openStudio(page);
  await openEditor(page);
  await page.keyboard.press('Tab');
  await block(page, 'C').focus();
  await page.keyboard.press('Enter');
  await block(page, 'G').focus();
  await page.keyboard.press('Shift+Enter');
  await page.keyboard.press('Control+d');
  await control(page, 'Signal e').focus();
  await page.keyboard.press('Delete');
  expect(wiring(await savedDesign(page))).toEqual({
    ...LOOP,
    C: '?3 > u',
    C2: '?1 > u2',
    G2: 'u2 > ?2',
  });
});

test.describe('on a touch screen', () => {
  test.use({ hasTouch: true });

  test('a finger drops a block on a wire, draws a wire and pans', async ({ page }) => {
    await openStudio(page);
    await openEditor(page);
    const screen = await page.context().newCDPSession(page);
    async function swipe(from, to) {
      for (const part of [0, 0.1, 0.5, 1]) {
        const touchPoints = [
          { x: from.x + part * (to.x - from.x), y: from.y + part * (to.y - from.y) },
        ];
        await screen.send('Input.dispatchTouchEvent', {
          type: part ? 'touchMove' : 'touchStart',
          touchPoints,
        });
      }
      await screen.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
    }
    await swipe(await centre(control(page, 'Sum')), await along(page, 'u'));
    await swipe(await centre(control(page, 'sum input 2')), await along(page, 'r'));
    expect(wiring(await savedDesign(page))).toEqual({ ...LOOP, sum: 'u r > v', G: 'v > y' });
    const before = await centre(block(page, 'C'));
    await swipe(await spot(page, 0.5, 0.9), await spot(page, 0.3, 0.9));
    await expect.poll(async () => (await centre(block(page, 'C'))).x).toBeLessThan(before.x - 50);
  });
});
