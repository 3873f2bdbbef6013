import { drag, handle, lagLoop, plot, pointOn } from './support/plots';
import {
  enter,
  expect,
  openExample,
  openFile,
  openStudio,
  savedDesign,
  settled,
  test,
  textbox,
} from './support/studio';

const click = (page, name: string) => page.getByRole('button', { name, exact: true }).click();
const stability = (page) => page.getByRole('status', { name: 'Stability' });

test('a click makes a number uncertain, and tuning then holds over its range', async ({ page }) => {
  const goals = [
    { name: 'load', type: 'gain', from: ['u'], to: ['y'], weight: '1/s' },
    { name: 'Ms', type: 'gain', from: ['y'], to: ['y'], max: 1.6, hard: true },
  ];
  await openStudio(page);
  await openFile(page, lagLoop(goals, { view: { plots: [{ type: 'nyquist', at: ['y'] }] } }));
  await page.getByRole('button', { name: 'Make 1 uncertain' }).first().click();
  await expect(textbox(page, 'Range of K')).toHaveValue('± 20%');
  await enter(page, 'Name of K', 'gain');
  await enter(page, 'Range of gain', '0.5 to 1.5');
  await settled(page);
  await expect(stability(page)).toHaveText('Stable in the worst case found');
  await expect(page.getByRole('listitem', { name: 'Ms' })).toContainText(/Met.*worst found/);
  await expect(page.getByRole('button', { name: 'Scenario 1: gain = 1.5' })).toBeVisible();

  await page.getByRole('slider', { name: 'gain slider' }).press('End');
  const atSliders = page.getByRole('group', { name: 'At the sliders' });
  await expect(atSliders).toContainText(/1\.6\s≤\s1\.6/);
  await drag(page, await pointOn(handle(plot(page, /^Nyquist/), 'Ms: circle'), 0.5, 0), 0, 12);
  const design = await savedDesign(page);
  expect(design.goals[1].max).toBeGreaterThan(1.6);
  await expect(atSliders).toContainText(`(${design.goals[1].max.toPrecision(3)}`);
  expect(design.parameters).toEqual({ gain: { value: 1, range: [0.5, 1.5], uncertain: true } });
  expect(design.blocks[2].tf).toBe('gain/(s+1)^3');
});

test('the two masses fail under their nominal controller, and the panel shows where', async ({
  page,
}) => {
  await openStudio(page);
  await openExample(page, /^Two masses and an uncertain spring/);
  await expect(stability(page)).toContainText('Unstable at k = ');
  await click(page, 'Explore');
  await expect(page.getByRole('row', { name: /Distance to instability/ })).toContainText('× 0.1');
  await expect(
    page.getByRole('table', { name: 'What matters most' }).getByRole('rowheader'),
  ).toHaveText(['k', 'm2']);
  await page
    .getByRole('img', { name: 'Stability over k and m2' })
    .click({ position: { x: 70, y: 100 } });
  await expect(page.getByRole('group', { name: 'At the sliders' })).toContainText('Unstable');

  await page.getByRole('radio', { name: 'Worst case' }).check();
  await expect(page.getByRole('button', { name: /^Scenario 2/ })).toBeVisible({ timeout: 60_000 });
  await expect(stability(page)).toHaveText('Stable in the worst case found', { timeout: 60_000 });
});
