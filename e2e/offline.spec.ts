import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { test } from '@playwright/test';
import sirv from 'sirv';
import { enter, expect, openExample, openStudio, settled, textbox } from './support/studio';

test.use({ serviceWorkers: 'allow' });

/** The built site on a server of its own, which can publish a new version and go down. */
async function host() {
  const folder = process.env.E2E_DIST ?? 'dist';
  const files = sirv(folder, { dev: true });
  const site = { version: 1, up: true };
  const server = createServer((request, response) => {
    request.url = request.url?.replace('/a/course', '');
    if (!site.up) return request.socket.destroy();
    if (request.url !== '/sw.js') return files(request, response);
    response.setHeader('Content-Type', 'text/javascript');
    response.end(`${readFileSync(`${folder}/sw.js`)}\n// ${site.version}`);
  }).unref();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { site, url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/a/course/` };
}

test('after one visit the site updates without losing work, and works offline', async ({
  page,
}) => {
  const { site, url } = await host();
  await openStudio(page, url);
  await enter(page, 'Title', 'My work');
  await page.waitForFunction(() => navigator.serviceWorker.controller);

  site.version++;
  await page.evaluate(async () => void (await navigator.serviceWorker.ready).update());
  const reloaded = page.waitForEvent('load');
  await page.getByRole('button', { name: 'Reload' }).click();
  await reloaded;
  await expect(textbox(page, 'Title')).toHaveValue('My work');

  site.up = false;
  await page.reload();
  await settled(page);
  await expect(textbox(page, 'Title')).toHaveValue('My work');
  await openExample(page, 'PI on three equal lags');
  await expect(page.getByText('Stable, all goals met')).toBeVisible();
  await openStudio(page, `${url}?present#lesson=margins`);
  await expect(page.getByRole('region', { name: 'Task' })).toContainText('Not yet');
});
