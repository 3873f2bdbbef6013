// Runs a TypeScript file under Node: node config/run.js FILE.ts [ARGUMENTS]
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { bundleForNode } from './bundle.js';

const cache = fileURLToPath(new URL('../node_modules/.cache', import.meta.url));
mkdirSync(cache, { recursive: true });
const folder = mkdtempSync(join(cache, 'run-'));
process.on('exit', () => rmSync(folder, { recursive: true }));

const [entry] = process.argv.splice(2, 1);
await bundleForNode({ main: resolve(entry) }, folder, {
  packages: 'external',
  outExtension: { '.js': '.mjs' },
});
await import(pathToFileURL(join(folder, 'main.mjs')).href);
