import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { diagnose } from '../../src/design/diagnose';
import { CATALOGUE } from '../../src/studio/examples/catalogue';
import { example } from './support';

const ids = Object.values(CATALOGUE).flatMap((examples) => examples.map(({ id }) => id));

test('the gallery lists every example', () => {
  const files = readdirSync(new URL('../../public/examples', import.meta.url));
  expect(ids.map((id) => `${id}.json`).sort()).toEqual(files.sort());
});

test.each(ids)('%s is ready to tune', (id) => {
  expect(diagnose(example(id))).toEqual([]);
});
