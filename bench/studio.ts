// Times the built studio in Chromium against its budgets: node config/run.js bench/studio.ts [BUILT_SITE]
import { readFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { chromium, type Browser, type Page } from '@playwright/test';
import { findChromium } from '../config/chromium.js';
import { countFrames, watchLoad, watchReaction, type Reaction } from './studio/probes';
import { serveSite } from './studio/site';

const LOADS = 5;
const DRAG_SECONDS = 4;
/** Milliseconds left for the browser to open a window, and for a user to reach the first handle. */
const WINDOW_OPENING = 3000;
const FIRST_LOOK = 1500;

/**
 * A lone goal's bound does not move its optimum, so each of these designs gets a second goal that
 * competes with its own. That one is dragged.
 */
const LARGER = {
  tower: { from: ['ym'], to: ['ym'], max: 1.6 },
  'fault-tolerant': { from: ['r'], to: ['y'], max: 1.8 },
};

function quantile(values: readonly number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1] ?? NaN;
}

function report(what: string, value: number, budget: number, unit: string, basis = ''): void {
  const verdict = value <= budget ? 'ok' : 'OVER';
  if (verdict === 'OVER') process.exitCode = 1;
  console.log(
    `${what.padEnd(46)}${value.toFixed(0).padStart(6)} ${unit}  of ${String(budget).padEnd(5)}${verdict.padEnd(5)}${basis}`,
  );
}

function reportFirstCurve(what: string, reactions: readonly Reaction[], budget: number): void {
  const times = reactions.flatMap(({ first }) => first ?? []);
  report(what, quantile(times, 0.5), budget, 'ms', `median of ${times.length} moves`);
}

async function load(browser: Browser, url: string): Promise<{ page: Page; time: number }> {
  const page = await browser.newPage({
    viewport: { width: 1440, height: 900 },
    serviceWorkers: 'block',
  });
  // A new window keeps both cores busy with Chromium's own interface, which a user has open already.
  await setTimeout(WINDOW_OPENING);
  await page.addInitScript(watchLoad);
  await page.goto(url);
  return { page, time: await page.evaluate(() => window.loaded) };
}

/** Presses on a handle, and returns a function that moves the pointer by pixels from there. */
async function grab(page: Page, name: string) {
  const box = await page.getByRole('slider', { name, exact: true }).first().boundingBox();
  if (!box) throw new Error(`There is no handle "${name}".`);
  const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
  await page.mouse.move(x, y);
  await page.mouse.down();
  return (right: number, down: number) => page.mouse.move(x + right, y + down);
}

/** The reactions to single moves, each from rest. The first only takes up the drag. */
async function reactions(page: Page, moves: readonly (() => Promise<void>)[]): Promise<Reaction[]> {
  const found: Reaction[] = [];
  for (const move of moves) {
    await page.evaluate(watchReaction);
    await move();
    // Asking at once would take a core from the page while it is being timed.
    await setTimeout(300);
    found.push(await page.evaluate(() => window.reaction));
  }
  return found.slice(1);
}

async function openingDesign(page: Page): Promise<void> {
  const move = await grab(page, 'set-point: lower limit, corner 1');
  // Here the settling time is 12 to 20 s, and binds.
  const offsets = Array.from({ length: 25 }, (_, k) => -78 - 4 * Math.abs((k % 16) - 8));
  const found = await reactions(
    page,
    offsets.map((right) => () => move(right, 0)),
  );
  reportFirstCurve('Pointer move to first re-tuned curve', found, 50);
  const converged = found.map((reaction) => reaction.converged);
  report(
    'Pointer move to convergence',
    quantile(converged, 0.5),
    250,
    'ms',
    `median of ${found.length} moves`,
  );

  await page.evaluate(countFrames);
  for (const start = Date.now(); Date.now() - start < 1000 * DRAG_SECONDS;) {
    await move(-90 + 22 * Math.sin((Date.now() - start) / 150), 0);
  }
  const frames = await page.evaluate(() => window.stopCounting());
  report(
    'Frame time during a drag',
    quantile(frames, 0.95),
    33,
    'ms',
    `95th percentile of ${frames.length} frames`,
  );
  await page.mouse.up();
}

async function largerDesign(page: Page, name: string, bound: object): Promise<void> {
  const design = JSON.parse(readFileSync(`public/examples/${name}.json`, 'utf8'));
  design.goals.push({ name: 'bound', type: 'gain', ...bound });
  const buffer = Buffer.from(JSON.stringify(design));
  await page.getByLabel('Design file').setInputFiles({ name, mimeType: 'text/plain', buffer });
  await page.getByRole('slider', { name: 'bound: limit' }).first().waitFor();
  await page.getByRole('button', { name: 'Tune', exact: true }).click();
  await page
    .locator('main[aria-busy=false] [data-streaming=false]')
    .nth(3)
    .waitFor({ timeout: 120_000 });
  const move = await grab(page, 'bound: limit');
  const offsets = [3, 5, 3, 1, -1, 1, 3, 5, 3, 1];
  reportFirstCurve(
    `First re-tuned curve, ${name}`,
    await reactions(
      page,
      offsets.map((down) => () => move(0, down)),
    ),
    100,
  );
  await page.mouse.up();
}

const site = await serveSite(process.argv[2]);
const browser = await chromium.launch({ executablePath: findChromium() });
try {
  const times: number[] = [];
  for (let k = 0; k < LOADS; k++) {
    const { page, time } = await load(browser, site.url);
    times.push(time);
    await page.close();
  }
  report(
    'Cold load to tuned plots',
    quantile(times, 0.5),
    2000,
    'ms',
    `median of ${LOADS} fresh profiles`,
  );
  report('First-load JavaScript, workers included', site.scriptSize(), 700, 'kB', 'gzipped');
  const { page } = await load(browser, site.url);
  await setTimeout(FIRST_LOOK);
  await openingDesign(page);
  for (const [name, bound] of Object.entries(LARGER)) await largerDesign(page, name, bound);
} finally {
  await browser.close();
  site.close();
}
