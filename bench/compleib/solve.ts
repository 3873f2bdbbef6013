import { tune } from '../../src/tuning/tune';
import { designOf, type Plant, type Row } from './problems';
import { recompute } from './verify';

/** The CPU time of this process so far. It includes the engine's compiler and garbage collector. */
export function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** Tunes with the default settings on this thread, and recomputes the result. */
export function solveRow(
  plant: Plant,
  row: Pick<Row, 'objective' | 'order'>,
): { value: number; seconds: number } {
  const design = designOf(plant, row);
  const began = cpuSeconds();
  const tuned = tune(design).design;
  const seconds = cpuSeconds() - began;
  return { value: recompute(plant, row, tuned), seconds };
}

export const geometricMean = (values: readonly number[]): number =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

export const tableRow = (...cells: (string | number)[]): string => `| ${cells.join(' | ')} |`;

export const figure = (value: number, digits = 5): string =>
  String(Number(value.toPrecision(digits)));
