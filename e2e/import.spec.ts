import { readFile } from 'node:fs/promises';
import type { Page } from '@playwright/test';
import { savedForms } from '../bench/userFiles/savedForms';
import { csvOf, LAG, synthetic } from '../tests/io/data/support';
import { enter, expect, openStudio, savedDesign, settled } from './support/studio';
import { sharedLink, test, textbox } from './support/studio';

const log = synthetic(LAG);
const dialog = (page: Page) => page.getByRole('dialog');
const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });
const TUNE = 'Make it the plant and tune a PID';

async function drop(page: Page, name: string, bytes: Uint8Array) {
  const dataTransfer = await page.evaluateHandle(
    ({ name, content }) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(content)], name));
      return transfer;
    },
    { name, content: [...bytes] },
  );
  await page.getByRole('main').dispatchEvent('drop', { dataTransfer });
}

const dropMat = async (page: Page, name: string) =>
  drop(page, name, await readFile(`tests/fixtures/mat/${name}`));

test.beforeEach(({ page }) => openStudio(page));

test('from a dropped log to a tuned PID, and on to C', async ({ page }) => {
  await enter(page, 'Title', 'My earlier work');
  await drop(page, 'bump.xlsx', savedForms(log).xlsx());
  await expect(page.getByRole('radio', { name: 'First order suggested' })).toBeChecked();
  await expect(page.getByRole('list', { name: 'What was read' })).toContainText(
    'Title and comment lines: 1',
  );
  await button(page, TUNE).click();
  await expect(dialog(page)).toBeHidden();
  await settled(page);

  const { parameters, blocks } = await savedDesign(page);
  for (const [name, truth] of Object.entries({ K: 2, T: 20, L: 8 })) {
    const { value, range } = parameters[name];
    expect(Math.abs(value / truth - 1)).toBeLessThan(0.05);
    expect(range[0] < value && value < range[1]).toBe(true);
  }
  expect(blocks[1].kd).not.toBe(0);
  await button(page, 'Open').click();
  await expect(dialog(page)).toContainText('My earlier work');
  await page.keyboard.press('Escape');

  await button(page, 'Export').click();
  const download = page.waitForEvent('download');
  await button(page, 'Download').click();
  expect((await download).suggestedFilename()).toMatch(/\.c$/);
  expect(await readFile(await (await download).path(), 'utf8')).toContain('PID for bump.xlsx');
});

test('a pasted log without a time is asked for one, cropped, and replaces the plant', async ({
  page,
}) => {
  const upset = log.y.map((value, k) => (k > 800 ? 0 : value));
  const text = csvOf({ ...log, y: upset }).replace(/^[^,\n]*,/gm, '');
  await page.evaluate((table) => navigator.clipboard.writeText(table), text);
  await page.keyboard.press('ControlOrMeta+v');
  await expect(dialog(page)).toContainText('no time column');
  await enter(page, 'Sample time', '0.15');

  const plot = await page.getByRole('img', { name: 'The log and the fitted models' }).boundingBox();
  await page.mouse.move(plot.x + plot.width - 14, plot.y + 100);
  await page.mouse.down();
  await page.mouse.move(plot.x + 0.75 * plot.width, plot.y + 100, { steps: 3 });
  await page.mouse.up();
  await expect(textbox(page, 'Fit to')).toHaveValue(/^11\d/);

  await button(page, 'Replace G in the open design').click();
  await settled(page);
  const { title, parameters } = await savedDesign(page);
  expect(title).toBe('PID on a lag with dead time');
  expect(parameters.T.value).toBeCloseTo(20, 0);
  await page.getByRole('banner').getByRole('button', { name: 'Undo' }).click();
  expect((await savedDesign(page)).parameters).toBeUndefined();
});

test('a million rows are read and fitted off the page’s thread', async ({ page }) => {
  const row = (_, k) =>
    `${k / 100},${+(k >= 1e5)},${(1 - Math.exp(-Math.max(k - 1.5e5, 0) / 1e5)).toFixed(3)}`;
  const buffer = Buffer.from(`t,<b>u</b>,y\n${Array.from({ length: 1e6 }, row).join('\n')}`);
  await button(page, 'Import').click();
  await page
    .getByLabel('Log or model file')
    .setInputFiles({ name: 'long.csv', mimeType: 'text/csv', buffer });
  await expect(button(page, TUNE)).toBeEnabled({ timeout: 90_000 });
  await expect(dialog(page)).toContainText('1,000,000 rows');
  await expect(dialog(page)).toContainText('Input: <b>u</b>');
  await expect(page.getByRole('row', { name: 'dead time' })).toContainText('500 s');
});

test('a MAT file has a variable picker, and an object gets a line of MATLAB', async ({ page }) => {
  await dropMat(page, 'object.mat');
  await expect(dialog(page).getByRole('alert')).toContainText('[A, B, C, D] = ssdata(sys);');
  await page.keyboard.press('Escape');

  await dropMat(page, 'compressed.mat');
  await page.getByRole('combobox', { name: 'B', exact: true }).selectOption('C');
  await expect(dialog(page).getByRole('alert')).toContainText('B is 1×2');
  await page.getByRole('combobox', { name: 'B', exact: true }).selectOption('B');
  await button(page, 'Make it the plant').click();
  await expect(dialog(page)).toBeHidden();
  await settled(page);
  expect((await savedDesign(page)).blocks[2]).toMatchObject({ type: 'ss', C: [[4, -5]] });
});

test('from a dropped sweep to a tuned PID, a link, and a rational fit', async ({
  page,
  cleanProfile,
}) => {
  // Of −2/((5s + 1)(s + 1)²).
  const rows = Array.from({ length: 60 }, (_, k) => {
    const w = 0.01 * 3000 ** (k / 59);
    const [gain, lag] = [
      2 / Math.hypot(1, 5 * w) / (1 + w * w),
      Math.atan(5 * w) + 2 * Math.atan(w),
    ];
    return [w / (2 * Math.PI), 20 * Math.log10(gain), 180 - (lag * 180) / Math.PI].join(';');
  });
  await drop(page, 'sweep.csv', Buffer.from(['Hz;dB;deg', ...rows].join('\n')));
  await expect(page.getByRole('radio', { name: 'Frequency response' })).toBeChecked();
  await expect(dialog(page)).toContainText('60 frequencies from 0.00159');
  await expect(dialog(page)).toContainText('gain at low frequency is negative');
  await page.getByRole('checkbox', { name: 'Flip the sign' }).check();
  await button(page, TUNE).click();
  await expect(dialog(page)).toBeHidden();
  await settled(page);
  await expect(page.getByRole('region', { name: 'Tuning' })).toContainText('all goals met');

  const other = await cleanProfile();
  await openStudio(other, await sharedLink(page));
  await button(other, 'Rational fit…').click();
  await expect(other.getByRole('region', { name: 'Rational fit' })).toContainText('3 states');
  await button(other, 'Use the fit as G').click();
  await settled(other);
  expect((await savedDesign(other)).blocks[2].tf).toMatch(/^(2|1\.9999\d*|2\.0000\d*)\/\(/);
});
