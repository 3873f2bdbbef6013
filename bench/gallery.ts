// Opens, tunes and shares every example of the gallery: node config/run.js bench/gallery.ts [BUILT_SITE [ID…]]
import { isDeepStrictEqual } from 'node:util';
import { savedDesign, sharedLink } from '../e2e/support/studio';
import { analyze } from '../src/design/report';
import { fragmentToDesign } from '../src/io/link';
import { CATALOGUE } from '../src/studio/examples/catalogue';
import { idle, withStudio } from './studio/session';

const [built, ...ids] = process.argv.slice(2);
const examples = Object.values(CATALOGUE)
  .flat()
  .filter(({ id }) => ids.length === 0 || ids.includes(id));

await withStudio(built, async (page, faults) => {
  for (const { id, title } of examples) {
    const start = performance.now();
    await page.getByRole('button', { name: 'Examples' }).click();
    await page.getByRole('dialog').getByText(title, { exact: true }).click();
    await page.getByRole('dialog').waitFor({ state: 'hidden' });
    await idle(page);
    const verdict = await page
      .getByRole('region', { name: 'Tuning' })
      .getByRole('status')
      .first()
      .innerText();
    const link = await sharedLink(page);
    const shared = await fragmentToDesign(new URL(link).hash);
    if (!isDeepStrictEqual(shared, await savedDesign(page)))
      faults.push(`${id}: the link differs.`);
    if (!analyze(shared).stable) faults.push(`${id}: the shared loop is unstable.`);
    for (const alert of await page.getByRole('alert').allInnerTexts())
      faults.push(`${id}: ${alert}`);
    await page.getByRole('button', { name: 'Dismiss' }).last().click();
    const seconds = ((performance.now() - start) / 1000).toFixed(1);
    console.log(
      `${id.padEnd(30)}${seconds.padStart(6)} s  link ${String(link.length).padStart(6)}  ${verdict}`,
    );
  }
});
