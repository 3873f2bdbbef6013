// Builds the package when npm packs it or installs it from a git URL.
import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';

await import('./install.js');
const { build } = await import('vite');
await build({ logLevel: 'error' });
await import('./build-cli.js');
const { buildLibrary } = await import('./build-library.js');
await buildLibrary(fileURLToPath(new URL('../dist-lib', import.meta.url)));

// Under `npm install --global <git URL>`, npm 11 replaces the folder that it is installing into
// with a link to its temporary clone, which it then deletes. This puts the empty folder back.
const root = realpathSync(fileURLToPath(new URL('..', import.meta.url)));
const { npm_config_global_prefix: prefix, npm_package_name: name } = process.env;
if (prefix && name && basename(root).startsWith('git-clone')) {
  const target = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', name);
  const isLink = lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink();
  if (isLink && existsSync(target) && realpathSync(target) === root) {
    unlinkSync(target);
    mkdirSync(target);
  }
}
