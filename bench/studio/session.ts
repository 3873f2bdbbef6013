import { chromium, type Page } from '@playwright/test';
import { findChromium } from '../../config/chromium.js';
import { watch } from '../../e2e/support/studio';
import { serveSite } from './site';

/** Opens the built studio for `use`, which is given the list of its errors and foreign requests. */
export async function withStudio(
  built: string | undefined,
  use: (page: Page, faults: string[]) => Promise<void>,
): Promise<void> {
  const site = await serveSite(built);
  const browser = await chromium.launch({ executablePath: findChromium() });
  const faults: string[] = [];
  try {
    const context = await browser.newContext({
      viewport: { width: 1440, height: 900 },
      permissions: ['clipboard-read', 'clipboard-write'],
      serviceWorkers: 'block',
    });
    context.on('page', (page) => watch(page, site.url, faults));
    const page = await context.newPage();
    await page.goto(site.url);
    await use(page, faults);
  } finally {
    await browser.close();
    site.close();
  }
  console.log(faults.length > 0 ? faults.join('\n') : 'No fault.');
  if (faults.length > 0) process.exitCode = 1;
}

export const idle = (page: Page): Promise<void> =>
  page.locator('main[aria-busy=false]').waitFor({ timeout: 900_000 });
