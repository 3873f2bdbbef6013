import { defineConfig } from '@playwright/test';
import { findChromium } from './config/chromium.js';

// E2E_PORT and E2E_DIST let several runs share a machine. E2E_BUILD=no reuses the last build.
const port = Number(process.env.E2E_PORT ?? 4173);
const dist = process.env.E2E_DIST ?? 'dist';
const baseURL = `http://127.0.0.1:${port}/some/sub-path/`;

const build = `npx vite build --outDir "${dist}" --emptyOutDir --logLevel warn`;
const serve = `node e2e/support/serve.js "${dist}" ${baseURL}`;

export default defineConfig({
  testDir: 'e2e',
  outputDir: `test-results/${port}`,
  timeout: 120_000,
  expect: { timeout: 20_000 },
  workers: 2,
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  use: {
    baseURL,
    viewport: { width: 1440, height: 900 },
    launchOptions: { executablePath: findChromium() },
    // Storing the whole site would slow every test. The test of offline use allows it.
    serviceWorkers: 'block',
    screenshot: 'only-on-failure',
  },
  webServer: {
    command: process.env.E2E_BUILD === 'no' ? serve : `${build} && ${serve}`,
    url: baseURL,
    timeout: 180_000,
  },
});
