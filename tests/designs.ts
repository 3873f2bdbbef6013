import { readFileSync } from 'node:fs';
import { Family } from '../src/design/family';
import { parseDesign } from '../src/design/text';
import { FrequencyResponse } from '../src/lti/frequency/response';

export const casePath = (name) =>
  new URL(`./fixtures/cases/${name}.json`, import.meta.url).pathname;
export const readCase = (name) => parseDesign(readFileSync(casePath(name)));
export const expectedResults = () => JSON.parse(readFileSync(casePath('expected'), 'utf8'));

/** r → e → C → u → G → y, with unit negative feedback. */
export const singleLoop = (tf, controller = { type: 'gain', k: 1 }, goals = [], more = {}) => ({
  format: 1,
  blocks: [
    { name: 'error', type: 'sum', in: ['r', '-y'], out: ['e'] },
    { name: 'C', in: ['e'], out: ['u'], ...controller },
    { name: 'G', type: 'tf', in: ['u'], out: ['y'], tf },
  ],
  goals,
  ...more,
});

/** One block from u to y. */
export const lone = (block, more = {}) => ({
  format: 1,
  blocks: [{ name: 'G', in: ['u'], out: ['y'], ...block }],
  goals: [],
  ...more,
});

export const loopOf = (design) => new Family(design, 'fixed').loop(0);

export const systemOf = (design, from = 'u', to = 'y') =>
  loopOf(design).channel([from], [to]).system;

/** The entries of T(jω), row by row, as [re, im]. */
export function responseAt(system, frequency) {
  const { re, im } = new FrequencyResponse(system).at(frequency);
  return [...re].map((value, k) => [value, im[k]]);
}

export const withBlocks = (design, changes) => ({
  ...design,
  blocks: design.blocks.map((block) => ({ ...block, ...changes[block.name] })),
});
