// Bundles the command line, with everything it uses, into dist-cli.
import { chmodSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { bundleForNode } from './bundle.js';

const folder = fileURLToPath(new URL('../dist-cli', import.meta.url));
mkdirSync(folder, { recursive: true });

// Files are moved into place whole, so that commands may run side by side.
const staging = mkdtempSync(join(folder, '.new-'));
await bundleForNode({ loopwright: 'src/cli/main.ts', thread: 'workers/thread.ts' }, staging);
chmodSync(join(staging, 'loopwright.js'), 0o755);
for (const name of readdirSync(staging)) renameSync(join(staging, name), join(folder, name));
rmdirSync(staging);
