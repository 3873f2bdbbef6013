import AxeBuilder from '@axe-core/playwright';
import type { Page } from '@playwright/test';
import { expect, openStudio, settled, test } from './support/studio';

async function expectAccessible(page: Page) {
  const { violations } = await new AxeBuilder({ page })
    .options({ resultTypes: ['violations'] })
    .setLegacyMode()
    .analyze();
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  expect(serious.map(({ id, nodes }) => [id, nodes.map(({ html }) => html)])).toEqual([]);
}

test('axe finds nothing serious in either theme', async ({ page }) => {
  await openStudio(page);
  await page.getByRole('button', { name: /^set-point/ }).click();
  await expectAccessible(page);

  await page.getByRole('button', { name: 'Help and settings' }).press('Enter');
  await page.getByRole('menuitemcheckbox', { name: 'Dark' }).press('Enter');
  await page.keyboard.press('Escape');
  await expect(page.locator('.xtick text').first()).toHaveCSS('fill', 'rgb(154, 165, 184)');
  await expectAccessible(page);

  await page.getByRole('button', { name: 'Lessons' }).press('Enter');
  await page.getByRole('button', { name: /Nyquist’s criterion/ }).press('Enter');
  await expect(page.getByRole('region', { name: 'Task' })).toContainText('Not yet');
  await settled(page);
  await expectAccessible(page);
});
