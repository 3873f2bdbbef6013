import type { Page } from '@playwright/test';
import { readDesign } from '../../src/design/read';
import { analyze } from '../../src/design/report';
import { goalType } from '../../src/goals';
import { goalFigures } from '../../src/studio/goals/goalFigures';
import { unitsOf } from '../../src/studio/units';

/** What the page claims and what it has stored, at one instant. Nothing while it says that it is busy. */
function snapshot() {
  if (document.querySelector('main')?.ariaBusy !== 'false') return undefined;
  const texts = (selector: string) =>
    [...document.querySelectorAll(selector)].map((e) => e.textContent);
  const key = `loopwright:design:${sessionStorage.getItem('loopwright:open')}`;
  return {
    stored: localStorage.getItem(key),
    verdict: texts('.verdict')[0],
    goals: texts('.goal-summary'),
  };
}

/** How the figures on show differ from a fresh analysis of the stored design; undefined if there are none to judge. */
export async function staleFigures(page: Page): Promise<string[] | undefined> {
  const seen = await page.evaluate(snapshot);
  if (!seen?.stored || seen.verdict.startsWith('Out of date')) return undefined;
  const design = readDesign(JSON.parse(seen.stored).design);
  const { stable, goals } = analyze(design);
  const expected = design.goals.map((goal, k) =>
    stable
      ? goalFigures(goals[k], goalType(goal).reading(goal), unitsOf(design))
      : 'The loop is unstable',
  );
  return [
    [seen.verdict, stable ? 'Stable' : 'Unstable'],
    ...seen.goals.map((text, k) => [text, expected[k]]),
  ]
    .filter(([shown, right]) => !shown.includes(right))
    .map(([shown, right]) => `"${shown}" is shown for "${right}" in ${seen.stored}`);
}

/** The page's own heap in MB, after collecting garbage, and what else could pile up. */
export async function footprint(page: Page) {
  const session = await page.context().newCDPSession(page);
  await session.send('HeapProfiler.collectGarbage');
  const { usedSize } = await session.send('Runtime.getHeapUsage');
  const { nodes, jsEventListeners: listeners } = await session.send('Memory.getDOMCounters');
  await session.detach();
  return {
    heap: Number((usedSize / 1e6).toFixed(1)),
    nodes,
    listeners,
    workers: page.workers().length,
  };
}
