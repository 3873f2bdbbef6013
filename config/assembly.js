// Lets Vite and esbuild import an AssemblyScript file (*.as) as its WebAssembly binary, in base 64.
import { createHash, randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const cache = fileURLToPath(new URL('../node_modules/.cache/assembly', import.meta.url));
const options = { optimizeLevel: 3, runtime: 'stub', noAssert: true, enable: ['simd'] };

async function compile(source) {
  const { compileString } = await import('assemblyscript/asc');
  const { error, stderr, binary } = await compileString(source, options);
  if (error) throw new Error(stderr.toString());
  return `export default '${Buffer.from(binary).toString('base64')}';\n`;
}

/** The compiler takes seconds to load, so its output is kept for as long as its input stands. */
async function load(path) {
  const source = readFileSync(path, 'utf8');
  const { version } = createRequire(import.meta.url)('assemblyscript/package.json');
  const input = JSON.stringify([source, options, version]);
  const kept = join(cache, createHash('sha256').update(input).digest('hex'));
  if (!existsSync(kept)) {
    mkdirSync(cache, { recursive: true });
    const draft = join(cache, randomUUID());
    writeFileSync(draft, await compile(source));
    renameSync(draft, kept);
  }
  return readFileSync(kept, 'utf8');
}

export const assemblyForVite = () => ({
  name: 'assembly',
  enforce: 'pre',
  load(id) {
    const [path] = id.split('?');
    return path.endsWith('.as') ? load(path) : null;
  },
});

export const assemblyForEsbuild = () => ({
  name: 'assembly',
  setup(build) {
    build.onLoad({ filter: /\.as$/ }, async ({ path }) => ({ contents: await load(path) }));
  },
});
