import { readFile } from 'node:fs/promises';
import { drag, handle, lagLoop, plot, plotsSettled, pointOn, savedGoal } from './support/plots';
import { expect, openFile, openStudio, savedDesign, test } from './support/studio';

async function open(page, design) {
  await openFile(page, design);
  await plotsSettled(page);
}

async function choose(page, button, item) {
  await button.click();
  await page.getByRole('menuitem', { name: item, exact: true }).click();
}

test.beforeEach(({ page }) => openStudio(page));

test('margins are read out in the chosen units, with every crossing on request', async ({
  page,
}) => {
  const design = lagLoop(
    [],
    { timeUnit: 'min', view: { live: false, units: { gain: 'absolute' } } },
    4,
  );
  Object.assign(design.blocks[1], { ki: 0, tune: ['kp'] });
  await open(page, design);
  await expect(plot(page, /^Bode/).getByRole('definition')).toHaveText([
    '×2',
    '27.1°',
    /0.384\smin/,
  ]);
  await expect(
    plot(page, /^Nyquist/)
      .getByRole('definition')
      .first(),
  ).toHaveText('3');
  await plot(page, /^Bode/).getByRole('button', { name: 'Crossings' }).click();
  await expect(page.getByRole('table', { name: 'Phase crossings' })).toContainText(
    /1.732\srad\/min×2/,
  );
});

test('an unstable loop says so and shows no figures', async ({ page }) => {
  await open(page, lagLoop([], {}, 20));
  await expect(page.getByRole('status', { name: 'Stability' })).toHaveText('Unstable');
  await expect(plot(page, /^Bode/)).toContainText('Unstable: no margins');
  await expect(page.getByRole('region', { name: 'Plots' }).getByRole('definition')).toHaveCount(0);
});

test('plots are opened, changed and closed, and stored with the design', async ({ page }) => {
  for (const name of ['Nichols', 'Gang of four', 'Root locus']) {
    await choose(page, page.getByRole('button', { name: 'Add plot' }), name);
    await expect(plot(page, new RegExp(`^${name}`))).toBeInViewport();
  }
  await expect(plot(page, /^Root locus/)).toContainText('Approximate');
  await plot(page, /^Nyquist/)
    .getByRole('button', { name: 'Close plot' })
    .click();
  await expect(plot(page, /^Nyquist/)).toHaveCount(0);
  await plot(page, /^Step/)
    .getByRole('button', { name: /^Step response/ })
    .click();
  await page.getByRole('combobox', { name: 'To', exact: true }).selectOption('e');
  await expect(plot(page, 'Step response, r → e')).toBeVisible();
  const { plots } = (await savedDesign(page)).view;
  expect(plots.map(({ type }) => type)).toEqual([
    'step',
    'bode',
    'poles',
    'nichols',
    'gang',
    'locus',
  ]);

  await page
    .getByRole('complementary')
    .getByRole('button', { name: /^set-point/ })
    .click();
  await expect(
    handle(plot(page, 'Step response, r → y'), 'set-point: upper limit, corner 1'),
  ).toBeInViewport();
});

test('the load disturbance and the control effort are shown and bounded', async ({ page }) => {
  for (const [name, from, to] of [
    ['Load disturbance', 'u', 'y'],
    ['Control effort', 'r', 'u'],
  ]) {
    await page.getByRole('button', { name, exact: true }).click();
    await plot(page, new RegExp(`^${name}`))
      .getByRole('button', { name: 'Bound it' })
      .click();
    await expect(handle(page, `${name.toLowerCase()}: upper limit, edge 1`)).toBeVisible();
    await plotsSettled(page);
    expect(await savedGoal(page, name.toLowerCase())).toMatchObject({
      type: 'step',
      from: [from],
      to: [to],
    });
  }
  await expect(page.getByRole('img', { name: /^Violation/ })).toHaveCount(0);
});

test('a template is drawn on the Bode plot, and its corners are dragged and added', async ({
  page,
}) => {
  await open(page, lagLoop([]));
  await choose(
    page,
    plot(page, /^Bode/).getByRole('button', { name: 'More' }),
    'Draw an upper limit on L',
  );
  const sheet = page.getByRole('application', { name: 'Draw the limit' });
  const [first, last] = [await pointOn(sheet, 0.6, 0.3), await pointOn(sheet, 0.9, 0.7)];
  await page.mouse.click(first.x, first.y);
  await page.mouse.dblclick(last.x, last.y);
  await plotsSettled(page);
  const name = 'upper limit on L';
  const { type, template } = await savedGoal(page, name);
  expect([type, template.length]).toEqual(['maxLoopGain', 2]);
  await drag(page, await pointOn(handle(page, `${name}: template, corner 1`)), -20, -15);
  await handle(page, `${name}: template, edge 1`).press('Enter');
  const moved = (await savedGoal(page, name)).template;
  expect([moved.length, moved[0][0] < template[0][0], moved[0][1] > template[0][1]]).toEqual([
    3,
    true,
    true,
  ]);
});

test('bands, disk margins, pole regions and a model corridor are dragged', async ({ page }) => {
  await open(
    page,
    lagLoop([
      { name: 'band', type: 'gain', from: ['r'], to: ['e'], band: [0.05, 0.2], max: 0.6 },
      { name: 'disk', type: 'margins', at: ['u'], gain: 6, phase: 40 },
      { name: 'region', type: 'poles', minDecay: 0.1, minDamping: 0.3, maxFrequency: 2.5 },
      {
        name: 'model',
        type: 'follow',
        from: ['r'],
        to: ['y'],
        model: '1/(s+1)^2',
        horizon: 20,
        max: 0.2,
      },
    ]),
  );
  await expect(page.getByRole('region', { name: 'Plots' }).getByRole('region')).toHaveCount(4);
  await drag(page, await pointOn(handle(page, 'band: end of band')), 30, 0);
  await drag(page, await pointOn(handle(page, 'disk: circle'), 0), -10, 0);
  await drag(page, await pointOn(handle(page, 'region: decay rate'), 0.5, 0.3), -50, 0);
  await handle(page, 'region: damping').press('Shift+ArrowLeft');
  await handle(page, 'region: frequency').press('ArrowLeft');
  await handle(page, 'model: upper deviation').press('ArrowUp');
  const [band, disk, region, model] = (await savedDesign(page)).goals;
  const [now, before] = [
    [band.band[1], disk.phase, region.minDecay, region.minDamping, region.maxFrequency, model.max],
    [0.2, 40, 0.1, 0.3, 2.5, 0.2],
  ];
  now.forEach((value, k) => expect(value).toBeGreaterThan(before[k]));
  await expect(page.getByRole('img', { name: 'Violation of region' })).toBeAttached();
});

test('a goal is shaded only on its own models, and not at all when it is off', async ({ page }) => {
  const envelope = { type: 'step', from: ['r'], to: ['y'], horizon: 30, upper: [[0, 1.3]] };
  const models = [{ name: 'mild' }, { name: 'strong', blocks: { G: { tf: '3/(s+1)^3' } } }];
  const goals = [
    { ...envelope, name: 'a', models: ['mild'] },
    { ...envelope, name: 'b', models: ['strong'] },
    { ...envelope, name: 'c', off: true },
  ];
  await open(page, lagLoop(goals, { models }));
  await expect(page.getByRole('status', { name: 'Stability' })).toHaveText(
    'Stable in all 2 models',
  );
  await expect(page.getByRole('img', { name: /^Violation/ })).toHaveAttribute(
    'aria-label',
    'Violation of b',
  );
  await expect(plot(page, /^Step/)).toContainText('c (off)');
});

test('a pole box of an eigenstructure block is dragged, and its pole goes with it', async ({
  page,
}) => {
  const launcher = JSON.parse(await readFile('public/examples/launcher.json', 'utf8'));
  await open(page, { ...launcher, view: { live: false } });
  const modes = (design) => design.blocks.find(({ type }) => type === 'eigenstructure').modes;
  const k = modes(launcher).findLastIndex(({ pole }) => pole[1] > 0);
  await drag(page, await pointOn(handle(page, `K: pole ${k + 1}, box`)), -80, 0);
  const { box, pole } = modes(await savedDesign(page))[k];
  expect(box.re[1]).toBeLessThan(modes(launcher)[k].box.re[0]);
  expect(pole[0]).toBeLessThanOrEqual(box.re[1]);
});

test('zooming carries the handles along, and a saved image keeps names as text', async ({
  page,
}) => {
  const name = '<b>x</b> & %{y}';
  const design = lagLoop([
    { name, type: 'step', from: ['r'], to: [name], horizon: 30, upper: [[10, 1.2]] },
  ]);
  design.blocks.push({ name: 'K', type: 'gain', k: 1, in: ['y'], out: [name] });
  await open(page, design);
  const [step, corner] = [plot(page, /^Step/), handle(page, `${name}: upper limit, corner 1`)];
  const before = await pointOn(corner);
  await drag(page, { x: before.x - 100, y: before.y + 120 }, 150, -135);
  await expect.poll(async () => (await pointOn(corner)).x).toBeGreaterThan(before.x + 100);
  await step.getByRole('button', { name: 'Reset zoom' }).click();
  await expect.poll(() => pointOn(corner)).toEqual(before);

  const curve = await pointOn(step.locator('.js-line'), 0.4, 0.08);
  await page.mouse.move(curve.x, curve.y);
  await expect(step.locator('.hovertext')).toContainText(name);

  const download = page.waitForEvent('download');
  await choose(page, step.getByRole('button', { name: 'More' }), 'Save as SVG');
  expect(await readFile(await (await download).path(), 'utf8')).toContain(
    '&lt;b&gt;x&lt;/b&gt; &amp; %{y}',
  );
});
