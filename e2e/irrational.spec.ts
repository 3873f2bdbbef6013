import { enter, expect, openExample, openStudio, settled, test } from './support/studio';

test('the heated rod is tuned on its exact transfer function, with a certificate', async ({
  page,
}) => {
  await openStudio(page);
  await openExample(page, /^Heated rod/);
  const tuning = page.getByRole('region', { name: 'Tuning' });
  await expect(tuning.getByRole('status')).toHaveText('Stable');
  await expect(page.getByText(/Inverse transform, ±/)).toBeVisible();

  await tuning.getByRole('button', { name: 'Certificate' }).click();
  const claims = tuning.getByRole('list', { name: 'Claims' });
  await expect(claims).toContainText(/Stability is certified by the winding number on \d+ freq/);
  await expect(tuning.getByRole('list', { name: 'Assumptions' })).toContainText(
    'argument principle',
  );
  await enter(page, 'Tolerance in percent', '2');
  await expect(claims).toContainText('certified to 2% on');

  const curves = page.getByRole('region', { name: /^Nyquist/ }).locator('path.curve');
  await settled(page);
  const before = await curves.count();
  await tuning.getByRole('checkbox', { name: 'Show the nodes on the plots' }).check();
  await expect(curves).toHaveCount(before + 1);
});
