import type { Locator, Page } from '@playwright/test';
import { expect, savedDesign, settled } from './studio';

export const plot = (page: Page, name: string | RegExp) =>
  page.getByRole('region', { name: 'Plots' }).getByRole('region', { name });

export const handle = (within: Page | Locator, name: string) =>
  within.getByRole('slider', { name, exact: true });

/** Waits until the run has ended and the axes have followed it. */
export async function plotsSettled(page: Page) {
  await settled(page);
  await expect(page.locator('[data-streaming=true]')).toHaveCount(0);
}

/** A point of an element, given as shares of its width and height. */
export async function pointOn(element: Locator, across = 0.5, down = 0.5) {
  // Playwright's own box would include the wide stroke that catches the pointer.
  const { x, y, width, height } = await element.evaluate((shape) =>
    shape.getBoundingClientRect().toJSON(),
  );
  return { x: x + across * width, y: y + down * height };
}

/** Presses at a point and moves by some pixels, with the button still down. */
export async function pull(page: Page, { x, y }, right: number, down: number) {
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + right, y + down, { steps: 4 });
}

export async function drag(page: Page, from, right: number, down: number) {
  await pull(page, from, right, down);
  await page.mouse.up();
  await plotsSettled(page);
}

export const savedGoal = async (page: Page, name: string) =>
  (await savedDesign(page)).goals.find((goal) => goal.name === name);

/** A PI loop round a third-order lag, with live tuning off. */
export const lagLoop = (goals: object[], more = {}, kp = 1) => ({
  format: 1,
  blocks: [
    { name: 'error', type: 'sum', in: ['r', '-y'], out: ['e'] },
    {
      name: 'C',
      type: 'pid',
      in: ['e'],
      out: ['u'],
      kp,
      ki: 0.4,
      kd: 0,
      tf: 0,
      tune: ['kp', 'ki'],
    },
    { name: 'G', type: 'tf', in: ['u'], out: ['y'], tf: '1/(s+1)^3' },
  ],
  goals,
  view: { live: false },
  ...more,
});
