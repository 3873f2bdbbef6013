import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { assemblyForEsbuild } from './assembly.js';

const root = fileURLToPath(new URL('..', import.meta.url));

/** Bundles TypeScript entry points ({ output name: source path }) for Node into `outdir`. */
export async function bundleForNode(entryPoints, outdir, options = {}) {
  await build({
    absWorkingDir: root,
    entryPoints,
    outdir,
    bundle: true,
    platform: 'node',
    format: 'esm',
    target: 'node20',
    mainFields: ['module', 'main'],
    logLevel: 'error',
    plugins: [assemblyForEsbuild()],
    // Bundled CommonJS packages still require Node's own modules.
    banner: {
      js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
    },
    ...options,
  });
}
