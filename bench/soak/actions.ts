import type { Page } from '@playwright/test';
import { enter } from '../../e2e/support/studio';

/** A number in [0, 1). */
export type Draw = () => number;
type Action = (page: Page, draw: Draw) => Promise<unknown>;

export const pick = <T>(items: readonly T[], draw: Draw): T =>
  items[Math.floor(draw() * items.length)];

const between = (low: number, high: number, draw: Draw) =>
  (low * (high / low) ** draw()).toPrecision(3);

/** Stable, delayed, inverse, integrating and unstable plants, and two that must be refused. */
const plant = (draw: Draw) => {
  const [lag, other] = [between(5, 30, draw), between(0.5, 5, draw)];
  return pick(
    [
      `exp(-${other}*s)/(${lag}*s+1)`,
      `1/((${lag}*s+1)*(${other}*s+1)^2)`,
      `(1-${other}*s)/(${lag}*s+1)^2`,
      `0.1/(s*(${other}*s+1)^2)`,
      `1/((${lag}*s-1)*(${other}*s+1)^2)`,
      's^2/(s+1)',
      '1/(s+',
    ],
    draw,
  );
};

/** Drags one of the `within` sliders. One drag in eight is given up. */
const drag =
  (within: string): Action =>
  async (page, draw) => {
    const boxes = await page
      .locator(within)
      .evaluateAll((all) => all.map((one) => one.getBoundingClientRect().toJSON() as DOMRect));
    const [box, right, down, fate] = [
      pick(boxes, draw),
      50 * draw() - 25,
      20 * draw() - 10,
      draw(),
    ];
    if (!box) return;
    const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
    await page.mouse.move(x, y);
    await page.mouse.down();
    await page.mouse.move(x + right, y + down, { steps: 2 });
    if (fate < 1 / 8) await page.keyboard.press('Escape');
    await page.mouse.up();
  };

async function press(page: Page, keys: string): Promise<void> {
  // A box with a refused draft would take undo for itself.
  await page.keyboard.press('Escape');
  await page.keyboard.press(keys);
}

/** What a user may do, each with how often. */
export const ACTIONS: Readonly<Record<string, readonly [number, Action]>> = {
  plant: [
    2,
    (page, draw) => enter(page, 'G(s)', plant(draw)).then(() => page.keyboard.press('Escape')),
  ],
  gain: [3, (page, draw) => enter(page, 'Kp', between(0.05, 20, draw))],
  terms: [
    1,
    (page, draw) =>
      page.getByRole('radio', { name: pick(['PI', 'PID'], draw), exact: true }).click(),
  ],
  live: [1, (page) => page.getByRole('switch', { name: 'Live' }).click()],
  limit: [4, drag('.handle .knob')],
  slider: [2, drag('.slider')],
  undo: [4, (page) => press(page, 'Control+z')],
  redo: [1, (page) => press(page, 'Control+y')],
  'stopped run': [
    2,
    async (page, draw) => {
      await press(page, 'Control+Enter');
      await page.waitForTimeout(60 * draw());
      if (await page.getByRole('button', { name: 'Stop', exact: true }).isVisible())
        await press(page, 'Control+Enter');
    },
  ],
};
