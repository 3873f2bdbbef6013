import { readFile } from 'node:fs/promises';
import { test as base, expect, type Page } from '@playwright/test';

export { expect };

/** Collects what no page may do: log an error, throw, or ask another origin for anything. */
export function watch(page: Page, baseURL: string, faults: string[]) {
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  page.on('pageerror', (error) => faults.push(String(error)));
  page.on('request', (request) => {
    const url = request.url();
    if (!url.startsWith(baseURL) && !/^(data|blob):/.test(url)) faults.push(`Request to ${url}`);
  });
}

export const test = base.extend<{ faults: string[]; cleanProfile: () => Promise<Page> }>({
  faults: [
    async ({ context, baseURL }, use) => {
      const faults: string[] = [];
      context.on('page', (page) => watch(page, String(baseURL), faults));
      await context.grantPermissions(['clipboard-read', 'clipboard-write']);
      await use(faults);
      expect(faults).toEqual([]);
    },
    { auto: true },
  ],
  /** Opens a page that shares no storage with the test's own. */
  cleanProfile: async ({ browser, baseURL, faults }, use) => {
    const context = await browser.newContext({ serviceWorkers: 'block' });
    context.on('page', (page) => watch(page, String(baseURL), faults));
    await use(() => context.newPage());
    await context.close();
  },
});

/** Waits until no tuning or analysis is under way. */
export async function settled(page: Page) {
  await expect(page.getByRole('main')).toHaveAttribute('aria-busy', 'false', { timeout: 90_000 });
}

export async function openStudio(page: Page, url = './') {
  await page.goto(url);
  await settled(page);
}

/** Opens a design, or the text of a file, as a user opens a file. */
export async function openFile(page: Page, design: object | string, name = 'design.json') {
  const buffer = Buffer.from(typeof design === 'string' ? design : JSON.stringify(design));
  await page.getByLabel('Design file').setInputFiles({ name, mimeType: 'text/plain', buffer });
  await expect(page.getByRole('region', { name: 'Notices' })).toContainText(name);
  await settled(page);
}

export async function openExample(page: Page, title: string | RegExp) {
  await page.getByRole('button', { name: 'Examples' }).click();
  await page.getByRole('dialog').getByRole('button', { name: title }).click();
  await expect(page.getByRole('dialog')).toBeHidden();
  await settled(page);
}

/** The design as the Save button writes it. */
export async function savedDesign(page: Page) {
  const download = page.waitForEvent('download');
  await page.getByRole('button', { name: 'Save', exact: true }).click();
  return JSON.parse(await readFile(await (await download).path(), 'utf8'));
}

export async function sharedLink(page: Page) {
  await page.getByRole('button', { name: 'Share' }).click();
  await expect(page.getByRole('region', { name: 'Notices' })).toContainText('Link copied');
  return page.evaluate(() => navigator.clipboard.readText());
}

export const textbox = (page: Page, name: string) =>
  page.getByRole('textbox', { name, exact: true });

/** Types into a box, and presses Enter. */
export async function enter(page: Page, name: string, text: string) {
  await textbox(page, name).fill(text);
  await textbox(page, name).press('Enter');
}
