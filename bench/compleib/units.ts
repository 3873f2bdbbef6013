import { createRandom, type Random } from '../../src/linalg/random';
import { kindOf, readPlant, type Plant, type Row } from './problems';
import { figure, solveRow, tableRow } from './solve';

const CHANGES = ['states', 'controls', 'measurements', 'time', 'all'] as const;
const MAX_STATES = 12;

/** The same plant in other units, each between 1e-3 and 1e3. Its H∞ problem has the same optimum. */
export function rescaled(plant: Plant, change: (typeof CHANGES)[number], random: Random): Plant {
  const factors = (count: number, kind: typeof change) =>
    Array.from({ length: count }, () =>
      change === kind || change === 'all' ? 10 ** (6 * random.uniform() - 3) : 1,
    );
  const [x, u, y] = [
    factors(plant.A.length, 'states'),
    factors(plant.B2[0].length, 'controls'),
    factors(plant.C2.length, 'measurements'),
  ];
  const [time] = factors(1, 'time');
  const rates = x.map((factor) => factor * time);
  const map = (M: number[][], rows: number[], cols: number[]) =>
    M.map((row, i) => row.map((entry, j) => (entry * (rows[i] ?? 1)) / (cols[j] ?? 1)));
  return {
    A: map(plant.A, rates, x),
    B1: map(plant.B1, rates, []),
    B2: map(plant.B2, rates, u),
    C1: map(plant.C1, [], x),
    C2: map(plant.C2, y, x),
    D11: plant.D11,
    D12: map(plant.D12, [], u),
    D21: map(plant.D21, y, []),
  };
}

/** Prints how the tuned value of each small static H∞ row changes with the units. */
export function benchUnits(folder: string, rows: readonly Row[]): void {
  console.log(tableRow('Plant', 'Value', ...CHANGES));
  console.log(tableRow(...Array<string>(2 + CHANGES.length).fill('---')));
  const unchanged = rows.flatMap((row, index) => {
    const plant = readPlant(folder, row);
    if (kindOf(row) !== 'static H∞' || plant.A.length > MAX_STATES) return [];
    const { value } = solveRow(plant, row);
    const changes = CHANGES.map((change, k) => {
      const other = solveRow(rescaled(plant, change, createRandom(index, k)), row).value;
      // Below 1e-4, which is the benchmark's zero, differences are measured against that.
      return (other - value) / Math.max(value, 1e-4);
    });
    console.log(
      tableRow(
        row.plant,
        figure(value),
        ...changes.map((change) => `${(100 * change).toFixed(2)}%`),
      ),
    );
    return [changes.every((change) => Math.abs(change) < 0.01)];
  });
  console.log(
    `\n${unchanged.filter(Boolean).length} of ${unchanged.length} rows change by less than 1% under every one of these changes.`,
  );
}
