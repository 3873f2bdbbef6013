import { readFile } from 'node:fs/promises';
import type { Locator, Page } from '@playwright/test';
import { enter, expect, openFile, openStudio, savedDesign, settled, test } from './support/studio';

const design = (title = 'Oven', output = 'y') => ({
  format: 1,
  title,
  view: { live: false },
  blocks: [
    { name: 'error', type: 'sum', in: ['r', `-${output}`], out: ['e'] },
    { name: 'C', type: 'pid', in: ['e'], out: ['u'], kp: 2, ki: 0.1, kd: 3, tf: 0.5, tune: true },
    { name: 'G', type: 'tf', in: ['u'], out: [output], tf: 'exp(-5*s)/(20*s+1)' },
  ],
  goals: [
    { name: title, type: 'step', from: ['r'], to: [output], horizon: 150, upper: [[0, 1.1]] },
  ],
});

const button = (within: Page | Locator, name: string) =>
  within.getByRole('button', { name, exact: true });
const stepPlot = (page: Page) => page.getByRole('region', { name: /^Step response/ });

async function downloaded(page: Page, control: Locator) {
  const [download] = await Promise.all([page.waitForEvent('download'), control.click()]);
  const bytes = await readFile(await download.path());
  return { name: download.suggestedFilename(), bytes, text: bytes.toString() };
}

async function fromMenu(page: Page, name: string) {
  await button(stepPlot(page), 'More').click();
  return page.getByRole('menuitem', { name });
}

test.beforeEach(({ page }) => openStudio(page));

test('shows the sampled loop beside the continuous one, and downloads its code', async ({
  page,
}) => {
  await openFile(page, design());
  await button(page, 'Export').click();
  const sampled = page.getByRole('row', { name: /^Sampled/ });
  await expect(sampled).toContainText('Stable');
  await enter(page, 'Sample time', '40');
  await enter(page, 'Computation delay', '10');
  await expect(sampled).toContainText('Unstable');
  await expect(page.getByRole('row', { name: /^Continuous/ })).toContainText('Stable');
  await enter(page, 'Sample time', '0.25');
  await enter(page, 'Computation delay', '');
  await enter(page, 'Prewarping frequency', '100');
  await expect(page.getByRole('alert')).toContainText('Nyquist');
  await expect(button(page, 'Download')).toBeDisabled();
  await enter(page, 'Prewarping frequency', '');
  await enter(page, 'Upper limit of u', '1.5');
  const c = await downloaded(page, button(page, 'Download'));
  expect(c.name).toBe('oven_controller.c');
  expect(c.text).toMatch(/SAMPLE_TIME 0\.25[^]*c->max_u = 1\.5;/);
  await page.getByLabel('Language').selectOption('Structured Text');
  expect((await downloaded(page, button(page, 'Download'))).text).toContain(
    'max_u : LREAL := 1.5;',
  );

  await page.getByText('PID gains').click();
  await page.getByRole('radiogroup', { name: 'Time unit of the gains' }).getByText('min').click();
  await expect(page.getByRole('group', { name: 'Standard form' })).toContainText(
    /0\.33333\smin.*50\s%.*3\srepeats/,
  );
  await button(page, 'Close').click();
  expect((await savedDesign(page)).view.sampling).toEqual({ sampleTime: 0.25, max: [1.5] });
});

test('the step plot simulates a rate limit', async ({ page }) => {
  await openFile(page, design());
  await (await fromMenu(page, 'Simulate output limits')).click();
  await enter(page, 'Rate limit of u', '0.01');
  await expect(async () => {
    const { text } = await downloaded(page, await fromMenu(page, 'Save as CSV'));
    const [head, ...rows] = text
      .trim()
      .split('\r\n')
      .map((line) => line.split(','));
    expect(head.slice(2)).toEqual(['"with limits: time (s)"', '"with limits: r to y"']);
    // A ramp of 0.01 into the lag, 20 after the dead time: 0.2/e.
    expect(Number(rows.find((row) => Number(row[2]) >= 25)?.[3])).toBeCloseTo(0.2 / Math.E, 1.8);
  }).toPass();
  await expect(stepPlot(page).getByRole('list', { name: 'Legend' })).toContainText('with limits');
});

test('figures and the report hold hostile names as text', async ({ page }) => {
  const hostile = '</title><script>throw 1</script>"*/';
  await openFile(page, design(hostile, '=<b>&y'));
  const isSound = (svg: string) =>
    page.evaluate(
      (text) =>
        !new DOMParser()
          .parseFromString(text, 'image/svg+xml')
          .querySelector('parsererror, script, b, foreignObject'),
      svg,
    );
  const plot = await downloaded(page, await fromMenu(page, 'Save as SVG'));
  expect(plot.text).toContain('class="forbidden');
  expect(await isSound(plot.text)).toBe(true);
  const png = await downloaded(page, await fromMenu(page, 'Save as PNG'));
  expect(png.bytes.subarray(1, 4).toString()).toBe('PNG');

  await button(page, 'Export').click();
  await page.getByText('Report and figures').click();
  const diagram = await downloaded(
    page,
    button(page.getByRole('dialog').getByRole('group', { name: 'Block diagram' }), 'SVG'),
  );
  expect(diagram.text).toMatch(/data:font\/woff2[^]*>20<\/text>/);
  expect(await isSound(diagram.text)).toBe(true);
  const report = page.frameLocator('iframe');
  await expect(report.getByRole('heading')).toHaveText([
    hostile,
    'Plant',
    'Goals',
    'Controller',
    'Stability and margins',
    'Plots',
  ]);
  await expect(report.getByRole('img')).toHaveCount(5);
  expect((await downloaded(page, button(page, 'Save as HTML'))).text).not.toContain('<script');
});

test('compares with the rules and with a snapshot that the file keeps', async ({ page }) => {
  await openFile(page, design());
  await button(page, 'Add plot').click();
  await page.getByRole('menuitem', { name: 'Comparison' }).click();
  const row = (name: string) => page.getByRole('row', { name, exact: true });
  const legend = stepPlot(page).getByRole('list', { name: 'Legend' });
  await expect(row('SIMC')).toContainText(/1·exp\(−5s\)\/\(20s\s\+\s1\), exact/);
  await expect(legend).toContainText('Ziegler-Nichols');
  await page.getByLabel('Plot Ziegler-Nichols').uncheck();
  await expect(legend).not.toContainText('Ziegler-Nichols');

  await button(page, 'Pin snapshot').click();
  await enter(page, 'Snapshot name', 'Before');
  await expect(legend).toContainText('Before');
  await button(row('AMIGO'), 'Use').click();
  await settled(page);
  const saved = await savedDesign(page);
  expect(saved.blocks[1].kd).toBeCloseTo(4.651, 2);

  saved.blocks[2].tf = '1/(20*s-1)';
  await openFile(page, saved, 'later.json');
  await expect(row('AMIGO')).toContainText('Does not apply. The plant is unstable');
  await expect(row('Before').getByRole('cell').nth(2)).toHaveText('1.5');
});
