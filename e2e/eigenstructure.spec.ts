import {
  enter,
  expect,
  openExample,
  openStudio,
  savedDesign,
  settled,
  test,
  textbox,
} from './support/studio';

test('shapes an eigenvector and moves a box in the inspector', async ({ page }) => {
  await openStudio(page);
  await openExample(page, /RCAM/);
  await page.getByRole('button', { name: 'Block K' }).click();
  await expect(textbox(page, 'uB in mode 3')).toHaveValue('0');

  await enter(page, 'Mode 5 real part from', '-1.5');
  await enter(page, 'Mode 5 real part to', '-1.2');
  await enter(page, 'z in mode 3', 'one');
  await expect(page.getByRole('alert')).toContainText('Type a number');
  await enter(page, 'z in mode 3', '1..2');
  await settled(page);

  const { modes } = (await savedDesign(page)).blocks.find(({ name }) => name === 'K');
  expect(modes[4].box.re).toEqual([-1.5, -1.2]);
  expect(modes[4].pole[0]).toBeLessThanOrEqual(-1.2);
  expect(modes[2].real[4].range).toEqual([1, 2]);

  await expect(page.getByRole('button', { name: 'Add a real pole' })).toBeDisabled();
  await page.getByRole('button', { name: 'Remove mode 5' }).click();
  await page.getByRole('button', { name: 'Add a real pole' }).click();
  await expect(textbox(page, 'uB in mode 5')).toHaveValue('');
});
