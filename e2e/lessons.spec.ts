import type { Page } from '@playwright/test';
import { enter, expect, openStudio, savedDesign, settled, test, textbox } from './support/studio';

const button = (page: Page, name: string | RegExp) =>
  page.getByRole('button', { name, exact: true });
const task = (page: Page) => page.getByRole('region', { name: 'Task' }).getByRole('status');
const copied = (page: Page) => page.evaluate(() => navigator.clipboard.readText());

test('a student finishes a lesson, and the answer is a link', async ({ page, cleanProfile }) => {
  await openStudio(page, './#lesson=pid');
  await button(page, 'Kp = 9').click();
  await expect(page.getByRole('status', { name: 'Stability' })).toHaveText('Unstable');
  await button(page, 'Next').click();
  await expect(task(page)).toHaveText('Not yet');
  await enter(page, 'Kp', '1');
  await enter(page, 'Ki', '0.4');
  await expect(task(page)).toHaveText('Done');
  await button(page, /^Step 4/).click();
  await expect(task(page)).toHaveText('Not yet');
  for (const [gain, value] of Object.entries({ Kp: '2', Ki: '0.7', Kd: '1.4' })) {
    await enter(page, gain, value);
  }
  await expect(page.getByText('Lesson complete')).toBeVisible();
  await textbox(page, 'Your name').fill('A. Student');
  await button(page, 'Copy my answer').click();
  await expect(page.getByText('Link copied')).toBeVisible();

  const teacher = await cleanProfile();
  await openStudio(teacher, await copied(page));
  await expect(textbox(teacher, 'Your name')).toHaveValue('A. Student');
  await expect(task(teacher)).toHaveText('Done');
});

test('a teacher writes and locks a lesson, and a student opens it', async ({
  page,
  cleanProfile,
}) => {
  await openStudio(page);
  await button(page, 'Lessons').click();
  await button(page, 'Write a lesson on the open design').click();
  await enter(page, 'Step title', 'By hand');
  await textbox(page, 'Step text').fill(
    [
      'Keep **$M_s$** low. <img src=x onerror=alert(1)> ![plot](https://example.org/a.png)',
      '[run](javascript:alert(1)) $\\href{https://example.org}{x}$ $\\def\\a{\\a\\a}\\a$',
    ].join('\n\n'),
  );
  for (const lock of ['the plant', 'the goals', 'the Tune button']) {
    await page.getByRole('checkbox', { name: `Lock ${lock}` }).check();
  }
  await expect(page.getByText('already does every task')).toBeVisible();
  await enter(page, 'Kp', '0.5');
  await button(page, 'QR code…').click();
  await expect(page.getByRole('img', { name: 'QR code of the link' })).toBeVisible();
  const link = await textbox(page, 'Link').inputValue();

  const student = await cleanProfile();
  await openStudio(student, link);
  const lesson = student.getByRole('region', { name: 'Lesson' });
  await expect(lesson.getByRole('heading', { name: 'By hand' })).toBeVisible();
  await expect(lesson.locator('strong math')).toHaveCount(1);
  await expect(lesson).toContainText('<img src=x onerror=alert(1)>');
  await expect(lesson.locator('img')).toHaveCount(0);
  await expect(lesson.getByRole('link')).toHaveText(['plot']);
  await expect(task(student)).toHaveText('Not yet');

  const before = await savedDesign(student);
  await expect(button(student, 'Tune')).toBeDisabled();
  await student.keyboard.press('Control+Enter');
  await expect(student.getByRole('region', { name: 'Plots' }).getByRole('slider')).toHaveCount(0);
  await button(student, 'Edit diagram').click();
  await student.locator('[data-id="G"]').click();
  await student.keyboard.press('Delete');
  await expect(student.getByText('This lesson locks the plant')).toBeVisible();
  await settled(student);
  const { blocks, goals } = await savedDesign(student);
  expect([blocks, goals]).toEqual([before.blocks, before.goals]);
});

test('an embedded lesson works in a frame that is denied storage', async ({ page, baseURL }) => {
  await page.addInitScript(() => {
    for (const name of ['localStorage', 'sessionStorage']) {
      Object.defineProperty(window, name, {
        get() {
          throw new DOMException('Denied', 'SecurityError');
        },
      });
    }
  });
  const body = `<iframe src="${baseURL}?embed&present#lesson=nonsmooth" width="1400" height="860"></iframe>`;
  await page.route('**/course.html', (route) => route.fulfill({ contentType: 'text/html', body }));
  await page.goto('./course.html');
  const frame = page.frameLocator('iframe');
  await expect(frame.getByRole('list', { name: 'Solvers' })).toContainText('Bundle: 0.9295');
  await frame.getByRole('button', { name: /^Step 3/ }).click();
  // The map spans 0 to 3 and 0 to 1.
  const area = await frame.locator('.map-area').boundingBox();
  if (!area) throw new Error('There is no map.');
  await page.mouse.click(area.x + 0.3 * area.width, area.y + 0.55 * area.height);
  await expect(frame.getByText('Lesson complete')).toBeVisible();
  await expect(frame.getByRole('alert')).toHaveCount(0);
});
