import { deflateSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { designToFragment, fragmentToDesign, isDesignFragment } from '../../src/io/link';
import { LIMITS } from '../../src/lti/limits';
import { design, fragment } from './link-1.json';

const holding = (text) => `#design1=${deflateSync(text).toString('base64url')}`;

test('a link of the first release opens', async () => {
  expect(await fragmentToDesign(fragment)).toEqual(design);
});

test('any text and number comes back from a link as it was', async () => {
  const kp = fc.double({ min: 1e-300, max: 1e300, noNaN: true });
  const property = fc.asyncProperty(fc.string({ unit: 'binary' }), kp, async (notes, k) => {
    const sent = { ...design, notes, parameters: { k: { value: k } } };
    expect(designToFragment(sent)).toMatch(/^#design1=[\w-]+$/);
    expect(await fragmentToDesign(designToFragment(sent))).toEqual(sent);
  });
  await fc.assert(property, { seed: 1, numRuns: 30 });
});

test.each([
  `${fragment}).`,
  fragment.replace('=', '%3D'),
  `${fragment.slice(0, 70)}%0D%0A%20${fragment.slice(70)}`,
])('a link survives mail and chat (%#)', async (mangled) => {
  expect(await fragmentToDesign(mangled)).toEqual(design);
});

test('a link cut anywhere says so', async () => {
  for (let length = '#design'.length; length < fragment.length; length++) {
    expect(isDesignFragment(fragment.slice(0, length))).toBe(true);
    await expect(fragmentToDesign(fragment.slice(0, length))).rejects.toThrow(/cut short/);
  }
});

test('a changed character never opens as another design', async () => {
  for (let k = '#design1='.length; k < fragment.length; k++) {
    const changed =
      fragment.slice(0, k) + (fragment[k] === 'A' ? 'B' : 'A') + fragment.slice(k + 1);
    const opened = await fragmentToDesign(changed).catch((error) => error.message);
    if (typeof opened === 'string') expect(opened).toMatch(/damaged/);
    else expect(opened).toEqual(design);
  }
});

test.each([
  [fragment.replace('design1', 'design2'), /newer Loopwright/],
  [holding('{"format": 7}'), /"format" is 7/],
  [holding('{"format": 1, "blocks": [{"name": "G"}]}'), /Block G/],
  [holding(' '.repeat(LIMITS.documentLength + 1)), /unpacks to more than 20 MB/],
])('a link that cannot be opened says why (%#)', async (link, message) => {
  await expect(fragmentToDesign(link)).rejects.toThrow(message);
});
