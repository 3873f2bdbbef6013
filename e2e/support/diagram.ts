import type { Locator, Page } from '@playwright/test';
import { expect, openStudio } from './studio';

interface Point {
  x: number;
  y: number;
}

export const editor = (page: Page) => page.getByRole('group', { name: 'Diagram editor' });

export const control = (page: Page, name: string) =>
  editor(page).getByRole('button', { name, exact: true });

export const block = (page: Page, name: string) =>
  editor(page).getByRole('group', { name: `Block ${name}`, exact: true });

export const status = (page: Page) => page.getByRole('status', { name: 'Diagram status' });

export async function openEditor(page: Page) {
  await page.getByRole('button', { name: 'Edit diagram' }).click();
  await expect(editor(page)).toBeVisible();
}

export async function startFrom(page: Page, template: string) {
  await openStudio(page);
  await page.getByRole('button', { name: 'New' }).click();
  await page.getByRole('menuitem', { name: template, exact: true }).click();
  if (template !== 'Empty canvas') await openEditor(page);
  await expect(editor(page)).toBeVisible();
}

export async function centre(target: Locator | Point, dx = 0, dy = 0): Promise<Point> {
  if ('x' in target) return { x: target.x + dx, y: target.y + dy };
  const box = await target.boundingBox();
  if (!box) throw new Error('It is not on the screen.');
  return { x: box.x + box.width / 2 + dx, y: box.y + box.height / 2 + dy };
}

/** A point of the canvas, in fractions of its width and height. */
export async function spot(page: Page, across: number, down: number): Promise<Point> {
  const box = await page.getByLabel('Diagram canvas').boundingBox();
  if (!box) throw new Error('There is no canvas.');
  return { x: box.x + across * box.width, y: box.y + down * box.height };
}

/** A point some way along the last branch of a signal's wire. */
export function along(page: Page, signal: string, fraction = 0.5): Promise<Point> {
  const wire = page.getByRole('button', { name: `Signal ${signal}`, exact: true });
  return wire
    .locator('polyline')
    .last()
    .evaluate((line: SVGPolylineElement, part) => {
      const point = line.getPointAtLength(part * line.getTotalLength());
      const { x, y } = point.matrixTransform(line.getScreenCTM() ?? undefined);
      return { x, y };
    }, fraction);
}

export async function drag(page: Page, from: Locator | Point, to: Locator | Point) {
  const [start, end] = [await centre(from), await centre(to)];
  await page.mouse.move(start.x, start.y);
  await page.mouse.down();
  await page.mouse.move(start.x + 6, start.y + 2);
  await page.mouse.move(end.x, end.y, { steps: 5 });
  await page.mouse.up();
}

export async function clickWire(page: Page, signal: string, fraction?: number) {
  const { x, y } = await along(page, signal, fraction);
  await page.mouse.click(x, y);
}

/** Types over the name in the box that is open on the canvas. */
export async function typeName(page: Page, name: string) {
  await expect(page.getByRole('textbox', { name: /^New name of/ })).toBeFocused();
  await page.keyboard.type(name);
  await page.keyboard.press('Enter');
}

/** Each block's wiring, as "r -y > e". */
export const wiring = (design: { blocks: { name: string; in: string[]; out: string[] }[] }) =>
  Object.fromEntries(design.blocks.map((b) => [b.name, `${b.in.join(' ')} > ${b.out.join(' ')}`]));
