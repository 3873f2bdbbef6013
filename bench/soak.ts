// Random edits, drags, undos and stopped runs in the built studio:
// node config/run.js bench/soak.ts [BUILT_SITE [ACTIONS [SEED]]]
import { isDeepStrictEqual } from 'node:util';
import { savedDesign } from '../e2e/support/studio';
import { createRandom } from '../src/linalg/random';
import { ACTIONS, pick } from './soak/actions';
import { footprint, staleFigures } from './soak/checks';
import { idle, withStudio } from './studio/session';

const [built, actions = '2000', seed = '1'] = process.argv.slice(2);
const count = Number(actions);
/** Most actions interrupt the work of the last. After this many, the studio is left to finish. */
const BURST = 20;
const READINGS = 8;
/** The second half may end with this many times the footprint of the first, which fills the undo history. */
const FLAT = 1.25;

const random = createRandom(Number(seed));
const draw = () => random.uniform();
const urn = Object.entries(ACTIONS).flatMap(([name, [share]]) => Array<string>(share).fill(name));

await withStudio(built, async (page, faults) => {
  await idle(page);
  const readings: Awaited<ReturnType<typeof footprint>>[] = [];
  let compared = 0;
  for (let k = 1; k <= count; k++) {
    const name = pick(urn, draw);
    await ACTIONS[name][1](page, draw);
    const reading = k % Math.floor(count / READINGS) === 0;
    if (k % BURST === 0 || reading) await idle(page);
    const stale = await staleFigures(page);
    if (stale) compared++;
    faults.push(...(stale ?? []).map((fault) => `Action ${k}, ${name}: ${fault}`));
    if (!reading) continue;
    readings.push(await footprint(page));
    console.log(k, readings.at(-1), `${compared} comparisons, ${faults.length} faults`);
  }
  for (const what of ['heap', 'nodes', 'listeners', 'workers'] as const) {
    const values = readings.map((reading) => reading[what]);
    const [early, late] = [
      Math.max(...values.slice(0, READINGS / 2)),
      Math.min(...values.slice(-2)),
    ];
    if (late > FLAT * early) faults.push(`Growth of ${what}, from ${early} to ${late}.`);
  }
  await idle(page);
  const before = await savedDesign(page);
  await page.reload();
  await idle(page);
  if (!isDeepStrictEqual(await savedDesign(page), before))
    faults.push('The design reloads changed.');
});
