import { Run } from '../../src/tuning/run';
import { designOf, kindOf, KINDS, readPlant, readRows, type Row } from './problems';
import { cpuSeconds, figure, geometricMean, solveRow, tableRow } from './solve';

const label = ({ plant, order }: Row) => (order > 0 ? `${plant}/${order}` : plant);

/** The CPU time until the first start first has a stable loop. */
function secondsToStabilise(folder: string, row: Row): number {
  const design = designOf(readPlant(folder, row), row);
  const began = cpuSeconds();
  const run = new Run(design);
  while (!run.done && !run.progress().stable) run.step();
  return run.progress().stable ? cpuSeconds() - began : Infinity;
}

/** Nothing is kept from one tuning to the next but the JavaScript engine's compiled code. */
export function warmUp(folder: string): void {
  for (const row of readRows(folder).filter((each) => kindOf(each) === 'static H∞')) {
    const plant = readPlant(folder, row);
    if (plant.A.length <= 20) solveRow(plant, row);
  }
}

/** Prints the table of all rows, and a summary for each kind. */
export function benchQuality(folder: string, rows: readonly Row[]): void {
  console.log(
    tableRow('Kind', 'Plant/order', 'Best known', 'Ours', 'Target', 'CPU s', 'HIFOO CPU s'),
  );
  console.log(tableRow(...Array<string>(7).fill('---')));
  const results = KINDS.flatMap((kind) => rows.filter((row) => kindOf(row) === kind)).map((row) => {
    const { value, seconds } = solveRow(readPlant(folder, row), row);
    const verdict = value <= row.target ? 'met' : 'MISSED';
    console.log(
      tableRow(
        kindOf(row),
        label(row),
        figure(row.best),
        figure(value),
        verdict,
        seconds.toFixed(2),
        row.hifoo?.cpuSeconds ?? '',
      ),
    );
    return { row, value, seconds };
  });

  for (const kind of KINDS) {
    const own = results.filter(({ row }) => kindOf(row) === kind);
    if (own.length === 0) continue;
    const excess = ({ row, value }: (typeof own)[number]) =>
      (value - row.best) / Math.abs(row.best);
    const list = (some: typeof own) =>
      some
        .map((result) => `${label(result.row)} (${figure(100 * excess(result), 2)}%)`)
        .join(', ') || 'none';
    const missed = own.filter(({ row, value }) => !(value <= row.target));
    console.log(
      `\n${kind}: ${own.length - missed.length} of ${own.length} on target, ${own.filter(({ value }) => value < Infinity).length} stabilised.`,
    );
    // Where the best known value is zero but for rounding, a lower one means nothing.
    console.log(
      `- Beaten by more than 1%: ${list(own.filter((result) => excess(result) < -0.01 && Math.abs(result.row.best) > 1e-4))}.`,
    );
    console.log(`- Missed: ${list(missed)}.`);
    const ratios = own.flatMap(({ row, seconds }) =>
      row.hifoo ? row.hifoo.cpuSeconds / seconds : [],
    );
    if (ratios.length > 0) {
      console.log(
        `- HIFOO's CPU time over ours, geometric mean of ${ratios.length} rows: ${geometricMean(ratios).toFixed(1)}.`,
      );
    }
  }
  const hardest = rows.find(({ plant, order }) => plant === 'AC10' && order === 0);
  if (hardest)
    console.log(
      `\nAC10 is first stable after ${secondsToStabilise(folder, hardest).toFixed(2)} s.`,
    );
}
