// Installs the packages if they are missing or differ from the lockfile.
// With --chromium, also installs a browser if none is found.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const readJson = (path) => JSON.parse(readFileSync(root + path, 'utf8'));

// Output goes to standard error, so that `npm run -s cli -- --json` stays clean.
const run = (command, env = process.env) =>
  spawnSync(command, { cwd: root, env, shell: true, stdio: ['ignore', 2, 2] }).status === 0;

function packagesAreCurrent() {
  const locked = readJson('package-lock.json').packages;
  return Object.keys(readJson('package.json').devDependencies).every((name) => {
    const manifest = `node_modules/${name}/package.json`;
    return (
      existsSync(root + manifest) &&
      readJson(manifest).version === locked[`node_modules/${name}`]?.version
    );
  });
}

function fail(message) {
  console.error(message);
  process.exit(1);
}

if (!packagesAreCurrent()) {
  // Under `npm install --global <git URL>` npm hands its own mode down to this script.
  const flags = '--ignore-scripts --include=dev --global=false --dry-run=false --prefix .';
  if (!run(`npm ci ${flags}`)) fail('The packages could not be installed: see the messages above.');
}

if (process.argv.includes('--chromium')) {
  const { findChromium } = await import('./chromium.js');
  const apt = (name) => `apt-get update && apt-get install -y --no-install-recommends ${name}`;
  const mayUseApt = process.getuid?.() === 0 && existsSync('/etc/debian_version');
  for (const name of mayUseApt ? ['chromium-headless-shell', 'chromium'] : []) {
    if (!findChromium()) run(apt(name), { ...process.env, DEBIAN_FRONTEND: 'noninteractive' });
  }
  if (!findChromium()) run('npx playwright install chromium');
  if (!findChromium()) fail('No Chromium found. Install one, or set CHROMIUM_PATH to its path.');
}
