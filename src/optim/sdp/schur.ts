// Assembly of the Schur complement Hᵢⱼ = tr(𝒜ᵢ U 𝒜ⱼ Z), which is the costly part of both the interior-point
// system and PENNON's Hessian. As in Fujisawa, Kojima and Nakata (1997), each row takes the cheapest way
// that the sparsity allows, and pairs its derivative only with sparser ones.
import { multiplyTransposedInto, symmetriseInPlace } from '../../linalg/definite';
import type { BlockMap } from './blockMap';
import type { Sink } from './hessian';

/** Scratch space for the largest block so far. */
let left = new Float64Array(0);
let right = left;
let whole = left;
let columnOf = new Int32Array(0);
let used = columnOf;

function reserve(n: number): void {
  if (columnOf.length >= n) return;
  [left, right, whole] = [0, 1, 2].map(() => new Float64Array(n * n));
  columnOf = new Int32Array(n).fill(-1);
  used = new Int32Array(n);
}

/** Hᵢⱼ ← Hᵢⱼ + factor · tr(𝒜ᵢ U 𝒜ⱼ Z), for symmetric U and Z. */
export function addSchur(
  map: BlockMap,
  U: Float64Array,
  Z: Float64Array,
  factor: number,
  H: Sink,
): void {
  const n = map.size;
  if (n === 1) return addOuterProduct(map, factor * U[0] * Z[0], H);
  const { variables, start } = map.derivatives;
  for (let i = 0; i < variables.length; i++) {
    const first = H.diagonalOnly ? i : 0;
    const rank = factorise(map, i, U, Z);
    const entries = start[i + 1] - start[first];
    // A multiply-add in the tiled product costs about an eighth of one in a short loop.
    if (entries * (2 * rank + 2) > n * n * (n < 9 ? rank : 1.5 + rank / 8)) {
      const G = denseProduct(n, rank);
      for (let j = first; j <= i; j++)
        H.add(variables[i], variables[j], factor * map.pairing(j, G));
    } else {
      for (let j = first; j <= i; j++)
        H.add(variables[i], variables[j], factor * sparsePairing(map, j, rank));
    }
  }
}

/** H ← H + factor · g gᵀ, for the gradient g of a 1×1 block. */
export function addOuterProduct({ derivatives }: BlockMap, factor: number, H: Sink): void {
  const { variables, values } = derivatives;
  for (let i = 0; i < variables.length; i++) {
    for (let j = H.diagonalOnly ? i : 0; j <= i; j++)
      H.add(variables[i], variables[j], factor * values[i] * values[j]);
  }
}

/** Writes U 𝒜ᵢ Z as left · rightᵀ, with one column for each nonzero row of 𝒜ᵢ, and returns their number. */
function factorise(
  { size: n, derivatives }: BlockMap,
  i: number,
  U: Float64Array,
  Z: Float64Array,
): number {
  const { start, rows, cols, values } = derivatives;
  reserve(n);
  let rank = 0;
  for (let k = start[i]; k < start[i + 1]; k++) {
    if (columnOf[rows[k]] < 0) used[(columnOf[rows[k]] = rank++)] = rows[k];
    if (columnOf[cols[k]] < 0) used[(columnOf[cols[k]] = rank++)] = cols[k];
  }
  const [P, Q] = [left, right];
  for (let c = 0; c < rank; c++) {
    for (let a = 0, from = used[c] * n; a < n; a++) {
      P[a * rank + c] = U[from + a];
      Q[a * rank + c] = 0;
    }
  }
  for (let k = start[i]; k < start[i + 1]; k++) {
    addToColumn(n, rank, columnOf[rows[k]], values[k], Z, cols[k] * n);
    if (rows[k] !== cols[k]) addToColumn(n, rank, columnOf[cols[k]], values[k], Z, rows[k] * n);
  }
  for (let c = 0; c < rank; c++) columnOf[used[c]] = -1;
  return rank;
}

function addToColumn(
  n: number,
  rank: number,
  column: number,
  value: number,
  Z: Float64Array,
  from: number,
): void {
  const Q = right;
  for (let a = 0, to = column; a < n; a++, to += rank) Q[to] += value * Z[from + a];
}

function denseProduct(n: number, rank: number): Float64Array {
  multiplyTransposedInto(n, rank, left, right, whole);
  symmetriseInPlace(n, whole);
  return whole;
}

/** ⟨left · rightᵀ, 𝒜ⱼ⟩, from those entries of the product alone that 𝒜ⱼ has. */
function sparsePairing({ derivatives }: BlockMap, j: number, rank: number): number {
  const { start, rows, cols, values, weights } = derivatives;
  const P = left;
  const Q = right;
  let sum = 0;
  for (let k = start[j], end = start[j + 1]; k < end; k++) {
    const a = rows[k] * rank;
    const b = cols[k] * rank;
    let entry = 0;
    for (let c = 0; c < rank; c++) entry += P[a + c] * Q[b + c] + P[b + c] * Q[a + c];
    sum += weights[k] * values[k] * entry;
  }
  return sum / 2;
}
