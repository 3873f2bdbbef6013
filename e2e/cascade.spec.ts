import {
  along,
  block,
  centre,
  control,
  drag,
  spot,
  startFrom,
  status,
  typeName,
  wiring,
} from './support/diagram';
import {
  enter,
  expect,
  openStudio,
  savedDesign,
  settled,
  sharedLink,
  test,
} from './support/studio';

test('draws a cascade loop, tunes it, and reopens it from its link', async ({
  page,
  cleanProfile,
}) => {
  await startFrom(page, 'Empty canvas');
  await expect(page.getByText('Drag the first block here')).toBeVisible();
  await page.getByRole('switch', { name: 'Live' }).click();

  const row = ['Sum', 'PID', 'Sum', 'PID', 'Transfer function', 'Transfer function'];
  for (const [k, type] of row.entries()) {
    await drag(page, control(page, type), await spot(page, 0.13 + 0.146 * k, 0.4));
  }
  await expect(status(page)).toContainText('not connected');
  const names = ['sum', 'C', 'sum2', 'C2', 'G', 'G2'];
  for (const [k, name] of names.slice(1).entries()) {
    await drag(
      page,
      control(page, `${names[k]} output`),
      control(page, `${name} input${name === 'sum2' ? ' 1' : ''}`),
    );
  }
  await drag(page, await along(page, 'y'), control(page, 'sum2 input 2'));
  await drag(page, control(page, 'G2 output'), await centre(control(page, 'G2 output'), 20, 60));
  await typeName(page, 'level');
  await drag(page, await along(page, 'level'), block(page, 'sum'));
  await drag(
    page,
    control(page, 'sum input 1'),
    await centre(control(page, 'sum input 1'), -20, -60),
  );
  await typeName(page, 'r');
  await expect(status(page)).not.toContainText('not connected');

  await block(page, 'G2').click();
  await enter(page, 'G2(s)', 'e^(-s)/(10s+1)');
  for (const goal of ['Step envelope', 'Sensitivity limit']) {
    await page.getByRole('button', { name: 'Add goal' }).click();
    await page.getByRole('menuitem', { name: goal }).click();
    await settled(page);
  }
  await page.getByRole('button', { name: 'Tune', exact: true }).click();
  await settled(page);
  await expect(page.getByRole('region', { name: 'Tuning' })).toContainText('Stable, all goals met');

  const drawn = await savedDesign(page);
  expect(wiring(drawn)).toEqual({
    sum: 'r -level > e',
    C: 'e > u',
    sum2: 'u -y > e2',
    C2: 'e2 > u2',
    G: 'u2 > y',
    G2: 'y > level',
  });
  expect(drawn.goals.map(({ type }) => type)).toEqual(['step', 'sensitivity']);
  expect(drawn.goals[0]).toMatchObject({ from: ['r'], to: ['level'] });
  expect(drawn.blocks[1].kp).not.toBe(1);

  const link = await sharedLink(page);
  const visitor = await cleanProfile();
  await openStudio(visitor, link);
  await expect(visitor.getByRole('button', { name: 'Block C2' })).toBeVisible();
  expect(await savedDesign(visitor)).toEqual(drawn);
});
