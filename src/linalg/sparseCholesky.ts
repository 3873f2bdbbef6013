/** Where the Cholesky factor of a reordered sparse matrix has entries, by columns. */
export interface Pattern {
  /** The place of each original index in the order of elimination. */
  readonly place: Int32Array;
  /** Column j has the entries start[j] … start[j + 1] − 1, of which the first is on the diagonal. */
  readonly start: Int32Array;
  /** Ascending within a column. */
  readonly rows: Int32Array;
}

/**
 * Orders a graph by minimum degree (Tinney and Walker 1967), which also gives the pattern of the factor.
 * Null as soon as that is seen to have more than `most` entries. Takes over the sets of `neighbours`.
 */
export function minimumDegree(neighbours: Set<number>[], most: number): Pattern | null {
  const n = neighbours.length;
  const place = new Int32Array(n).fill(-1);
  const columns: number[][] = [];
  // A node enters the list for its degree whenever that changes, and stale entries are passed over.
  const byDegree: number[][] = [];
  const enter = (node: number) => (byDegree[neighbours[node].size] ??= []).push(node);
  for (let node = n - 1; node >= 0; node--) enter(node);
  let entries = 0;
  for (let degree = 0; columns.length < n;) {
    const node = byDegree[degree]?.pop();
    if (node === undefined) degree++;
    if (node === undefined || place[node] >= 0 || neighbours[node].size !== degree) continue;
    // The neighbours become a clique, whose entries are yet to come.
    entries += degree + 1;
    if (entries + (degree * (degree + 1)) / 2 > most) return null;
    const clique = [...neighbours[node]];
    place[node] = columns.push([node, ...clique]) - 1;
    for (const other of clique) {
      const around = neighbours[other];
      around.delete(node);
      for (const next of clique) if (next !== other) around.add(next);
      enter(other);
    }
    degree = Math.max(0, degree - 1);
  }
  const start = new Int32Array(n + 1);
  const rows = new Int32Array(entries);
  columns.forEach((column, j) => {
    rows.set(Int32Array.from(column, (node) => place[node]).sort(), start[j]);
    start[j + 1] = start[j] + column.length;
  });
  return { place, start, rows };
}

/** Where entry (i, j) of the original matrix is stored. It must be in the pattern. */
export function slotOf({ place, start, rows }: Pattern, i: number, j: number): number {
  const row = Math.max(place[i], place[j]);
  const column = Math.min(place[i], place[j]);
  let low = start[column];
  for (let high = start[column + 1] - 1; low < high;) {
    const middle = (low + high) >> 1;
    if (rows[middle] < row) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Turns a matrix stored in the pattern into its factor, and says whether it was positive definite. */
export function sparseCholeskyInPlace({ place, start, rows }: Pattern, l: Float64Array): boolean {
  for (let j = 0; j < place.length; j++) {
    const end = start[j + 1];
    if (!(l[start[j]] > 0 && l[start[j]] < Infinity)) return false;
    const pivot = (l[start[j]] = Math.sqrt(l[start[j]]));
    for (let at = start[j] + 1; at < end; at++) l[at] /= pivot;
    // The rows of column j from any one on are among those of that row's own column.
    for (let at = start[j] + 1; at < end; at++) {
      const factor = l[at];
      for (let from = at, to = start[rows[at]]; from < end; from++, to++) {
        while (rows[to] !== rows[from]) to++;
        l[to] -= factor * l[from];
      }
    }
  }
  return true;
}

/** (L Lᵀ)⁻¹ b, in the original order. */
export function sparseSolve(
  { place, start, rows }: Pattern,
  l: Float64Array,
  b: Float64Array,
): Float64Array {
  const n = place.length;
  const x = new Float64Array(n);
  for (let i = 0; i < n; i++) x[place[i]] = b[i];
  for (let j = 0; j < n; j++) {
    x[j] /= l[start[j]];
    for (let at = start[j] + 1; at < start[j + 1]; at++) x[rows[at]] -= l[at] * x[j];
  }
  for (let j = n - 1; j >= 0; j--) {
    for (let at = start[j] + 1; at < start[j + 1]; at++) x[j] -= l[at] * x[rows[at]];
    x[j] /= l[start[j]];
  }
  return x.map((_, i) => x[place[i]]);
}
