import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import sirv from 'sirv';

/** Builds the site, unless a built one is given, and serves it on loopback. */
export async function serveSite(built?: string) {
  const folder = built ?? mkdtempSync(join(tmpdir(), 'loopwright-'));
  if (!built) execFileSync('npx', ['vite', 'build', '--outDir', folder, '--emptyOutDir']);
  const files = sirv(folder);
  const scripts = new Set<string>();
  const server = createServer((request, response) => {
    if (request.url?.endsWith('.js')) scripts.add(request.url);
    files(request, response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    /** The gzipped size, in kB, of every script that a page or worker has asked for so far. */
    scriptSize: () =>
      [...scripts].reduce(
        (sum, path) => sum + gzipSync(readFileSync(join(folder, path))).length,
        0,
      ) / 1000,
    close() {
      server.close();
      if (!built) rmSync(folder, { recursive: true });
    },
  };
}
