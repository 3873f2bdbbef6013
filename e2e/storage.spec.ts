import { readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { enter, expect, openExample, openFile, openStudio, savedDesign } from './support/studio';
import { settled, test, textbox } from './support/studio';

const link = JSON.parse(readFileSync(new URL('../tests/io/link-1.json', import.meta.url), 'utf8'));
const notices = (page: Page) => page.getByRole('region', { name: 'Notices' });

async function ownDesigns(page: Page) {
  await page.getByRole('button', { name: 'Open', exact: true }).click();
  return page.getByRole('dialog').getByRole('listitem');
}

async function doOwnWork(page: Page) {
  await openStudio(page);
  await enter(page, 'Title', 'My boiler');
  await enter(page, 'G(s)', 'exp(-4s)/(25s+1)');
  await settled(page);
  return savedDesign(page);
}

test('work survives a reload, and edits in two tabs are both kept', async ({ page, context }) => {
  const design = await doOwnWork(page);
  await page.reload();
  await settled(page);
  expect(await savedDesign(page)).toEqual(design);

  const second = await context.newPage();
  await openStudio(second);
  expect(await savedDesign(second)).toEqual(design);
  await enter(second, 'Title', 'In the second tab');
  await expect(notices(page)).toContainText('Another tab has changed this design');
  await enter(page, 'Title', 'In the first tab');
  await expect(await ownDesigns(page)).toContainText(['In the first tab', 'In the second tab']);
});

test('links, files and examples leave the own work alone', async ({ page }) => {
  const design = await doOwnWork(page);
  await page.goto(`./${link.fragment}`);
  await expect(textbox(page, 'Title')).toHaveValue(link.design.title);
  await page.reload();
  await settled(page);
  expect(await savedDesign(page)).toEqual(link.design);
  await enter(page, 'Title', 'From the link');
  expect(new URL(page.url()).hash).toBe('');

  await openFile(page, { ...link.design, title: 'From a file' });
  await openExample(page, /PI on three equal lags/);
  const list = await ownDesigns(page);
  await expect(list).toContainText(['From a file', 'From the link', 'My boiler']);
  await list.getByRole('button', { name: /^My boiler/ }).click();
  expect(await savedDesign(page)).toEqual(design);
});

test('a bad file or link says what is wrong, and the design stays', async ({ page }) => {
  const design = await doOwnWork(page);
  await openFile(page, '{"format": 1,\n "blocks": [', 'cut.json');
  await expect(notices(page)).toContainText('line 2');
  await page.goto(`./${link.fragment.slice(0, -20)}`);
  await page.reload();
  await expect(notices(page)).toContainText('cut short');
  await settled(page);
  expect(await savedDesign(page)).toEqual(design);
});

test('a dropped file opens', async ({ page }) => {
  await openStudio(page);
  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], 'dropped.json'));
    return transfer;
  }, JSON.stringify(link.design));
  await page.getByRole('main').dispatchEvent('drop', { dataTransfer });
  await expect(textbox(page, 'Title')).toHaveValue(link.design.title);
});

test('refusals by storage and by the clipboard are shown, with a way out', async ({ page }) => {
  await page.addInitScript(() => {
    const refuse = () => {
      throw new DOMException('Refused');
    };
    Storage.prototype.setItem = navigator.clipboard.writeText = refuse;
  });
  await openStudio(page);
  await enter(page, 'Title', 'Unsaved');
  await expect(page.getByRole('alert')).toContainText('Autosave failed');
  await page.getByRole('button', { name: 'Share' }).click();
  await expect(textbox(page, 'Link')).toHaveValue(/#design1=/);
});

test('stored data of a newer release is reported and kept', async ({ page }) => {
  const [key, text] = ['loopwright:design:future', '{"version":2}'];
  await openStudio(page);
  await page.evaluate(([name, value]) => localStorage.setItem(name, value), [key, text]);
  await page.reload();
  await expect(notices(page)).toContainText('newer Loopwright');
  await enter(page, 'Title', 'New work');
  expect(await page.evaluate((name) => localStorage.getItem(name), key)).toBe(text);
});
