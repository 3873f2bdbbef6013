// Builds dist-lib: the library as one module for Node and browsers, its types, and the JSON Schema.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import ts from 'typescript';
import { bundleForNode } from './bundle.js';

export async function buildLibrary(folder) {
  const entries = { index: 'src/library/index.ts', schema: 'src/library/schema.ts' };
  await bundleForNode(entries, folder, { platform: 'browser', banner: {} });

  const schema = join(folder, 'schema.js');
  const { designSchema } = await import(pathToFileURL(schema).href);
  writeFileSync(join(folder, 'design.schema.json'), `${JSON.stringify(designSchema, null, 2)}\n`);
  rmSync(schema);

  for (const name of ['index', 'types']) {
    const source = readFileSync(new URL(`../src/library/${name}.ts`, import.meta.url), 'utf8');
    const { outputText } = ts.transpileDeclaration(source, {});
    // Node's module resolution wants the ending.
    writeFileSync(join(folder, `${name}.d.ts`), outputText.replaceAll("'./types'", "'./types.js'"));
  }
}

if (resolve(process.argv[1]) === fileURLToPath(import.meta.url))
  await buildLibrary(resolve('dist-lib'));
