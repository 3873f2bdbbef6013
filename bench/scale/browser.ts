import { readFileSync } from 'node:fs';
import { chromium } from '@playwright/test';
import { findChromium } from '../../config/chromium.js';
import type { Design } from '../../src/design/design';
import { countFrames } from '../studio/probes';
import { serveSite } from '../studio/site';

/** A process's share of the memory in use, in MB (Linux). */
function megabytes(pid: number): number {
  return (
    Number(/^Pss:\s+(\d+)/m.exec(readFileSync(`/proc/${pid}/smaps_rollup`, 'utf8'))?.[1]) / 1024
  );
}

/** Tunes a design in the studio, and prints the time, the memory and how smoothly the page runs. */
export async function tuneInBrowser(design: Design, built?: string): Promise<void> {
  const site = await serveSite(built);
  const browser = await chromium.launch({ executablePath: findChromium() });
  try {
    const session = await browser.newBrowserCDPSession();
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
    await page.goto(site.url);
    const settled = page.locator('main[aria-busy=false]');
    await settled.waitFor();
    const buffer = Buffer.from(JSON.stringify(design));
    await page
      .getByLabel('Design file')
      .setInputFiles({ name: 'large.json', mimeType: 'text/plain', buffer });
    await page.getByText('Peak gain').first().waitFor({ timeout: 120_000 });

    // The page and all its workers live in one renderer process, which is the largest.
    const { processInfo } = await session.send('SystemInfo.getProcessInfo');
    const [tab] = processInfo
      .filter(({ type }) => type === 'renderer')
      .sort((a, b) => megabytes(b.id) - megabytes(a.id));
    let peak = 0;
    const watch = setInterval(() => (peak = Math.max(peak, megabytes(tab.id))), 500);
    const began = Date.now();
    await page.evaluate(countFrames);
    await page.getByRole('button', { name: 'Tune', exact: true }).click();
    await page
      .getByRole('region', { name: 'Tuning' })
      .getByText(/iteration/i)
      .first()
      .waitFor();
    await page.getByRole('button', { name: 'Tune', exact: true }).waitFor({ timeout: 900_000 });
    clearInterval(watch);
    const frames = (await page.evaluate(() => window.stopCounting())).sort((a, b) => a - b);
    const [usual, longest] = [frames[Math.floor(0.95 * frames.length)], frames[frames.length - 1]];
    console.log(
      `In Chromium: tuned in ${((Date.now() - began) / 1000).toFixed(0)} s with progress shown, in at most ${peak.toFixed(0)} MB for the page and its workers. Frames took ${usual.toFixed(0)} ms (95th percentile) and at most ${longest.toFixed(0)} ms.`,
    );
  } finally {
    await browser.close();
    site.close();
  }
}
