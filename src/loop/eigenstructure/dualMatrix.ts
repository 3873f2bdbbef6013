import { factorLu, solveLu } from '../../linalg/lu';
import * as dense from '../../linalg/matrix';
import type { Matrix } from '../../linalg/matrix';
import type { Dual } from '../../lti/dual';
import { table } from '../shapes';

/** A matrix with its derivative for each variable that it depends on: `Dual` for whole matrices. */
export interface DualMatrix {
  readonly value: Matrix;
  readonly slopes: ReadonlyMap<number, Matrix>;
}

export const fixed = (value: Matrix): DualMatrix => ({ value, slopes: new Map() });

const zeroLike = ({ rows, cols }: Matrix): Matrix => dense.zeros(rows, cols);

/** Applies a function that is linear in all its arguments together. */
export function linear(map: (...parts: Matrix[]) => Matrix, ...parts: DualMatrix[]): DualMatrix {
  const slopes = new Map<number, Matrix>();
  for (const variable of new Set(parts.flatMap((part) => [...part.slopes.keys()]))) {
    slopes.set(
      variable,
      map(...parts.map((part) => part.slopes.get(variable) ?? zeroLike(part.value))),
    );
  }
  return { value: map(...parts.map((part) => part.value)), slopes };
}

export const transpose = (A: DualMatrix): DualMatrix => linear(dense.transpose, A);

export function multiply(A: DualMatrix, B: DualMatrix): DualMatrix {
  const slopes = new Map<number, Matrix>();
  for (const [variable, dA] of A.slopes) slopes.set(variable, dense.multiply(dA, B.value));
  for (const [variable, dB] of B.slopes) accumulate(slopes, variable, dense.multiply(A.value, dB));
  return { value: dense.multiply(A.value, B.value), slopes };
}

/** X = A⁻¹ B, with dX = A⁻¹ (dB − dA X). */
export function solve(A: DualMatrix, B: DualMatrix): DualMatrix {
  const lu = factorLu(A.value);
  const value = solveLu(lu, B.value);
  const slopes = new Map(B.slopes);
  for (const [variable, dA] of A.slopes)
    accumulate(slopes, variable, dense.scale(dense.multiply(dA, value), -1));
  for (const [variable, residual] of slopes) slopes.set(variable, solveLu(lu, residual));
  return { value, slopes };
}

function accumulate(slopes: Map<number, Matrix>, variable: number, term: Matrix): void {
  const sum = slopes.get(variable);
  slopes.set(variable, sum ? dense.add(sum, term) : term);
}

export function column(entries: readonly Dual[]): DualMatrix {
  const value = dense.tabulate(entries.length, 1, (i) => entries[i].value);
  const slopes = new Map<number, Matrix>();
  entries.forEach((entry, row) => {
    for (const { variable, slope } of entry.slopes) {
      accumulate(
        slopes,
        variable,
        dense.tabulate(entries.length, 1, (i) => (i === row ? slope : 0)),
      );
    }
  });
  return { value, slopes };
}

export function toDuals({ value, slopes }: DualMatrix): Dual[][] {
  const sorted = [...slopes].sort(([a], [b]) => a - b);
  return table(value.rows, value.cols, (i, j) => ({
    value: value.data[i * value.cols + j],
    slopes: sorted.map(([variable, { data }]) => ({ variable, slope: data[i * value.cols + j] })),
  }));
}
