// AssemblyScript versions of the loops in ../definite.ts, which is their reference. They are a module of
// their own, so that only the matrix-inequality solvers load them. Matrices are stored by rows and passed
// by byte address. Every O(n³) loop is made of inner products of rows, eight at a time.

/** Where `tile` leaves its results, in the part of the memory that is never lent. */
const TILE: usize = 0;
/** The rows that are worked on together, so that they stay in the cache. */
const PANEL = 32;

function get(a: usize, k: i32): f64 {
  return load<f64>(a + (k << 3));
}

function set(a: usize, k: i32, value: f64): void {
  store<f64>(a + (k << 3), value);
}

function row(a: usize, i: i32, length: i32): usize {
  return a + ((<usize>i * length) << 3);
}

/** sum + x · y. */
function plusProduct(sum: v128, x: v128, y: v128): v128 {
  return f64x2.add(sum, f64x2.mul(x, y));
}

/** The sums of the lanes of x and of y. */
function laneSums(x: v128, y: v128): v128 {
  return f64x2.add(v128.shuffle<f64>(x, y, 0, 2), v128.shuffle<f64>(x, y, 1, 3));
}

function addScaled(length: i32, factor: f64, x: usize, y: usize): void {
  const f = f64x2.splat(factor);
  for (; length >= 4; length -= 4, x += 32, y += 32) {
    v128.store(y, plusProduct(v128.load(y), f, v128.load(x)));
    v128.store(y, plusProduct(v128.load(y, 16), f, v128.load(x, 16)), 16);
  }
  for (let k = 0; k < length; k++) set(y, k, get(y, k) + factor * get(x, k));
}

function dot(length: i32, x: usize, y: usize): f64 {
  let even = f64x2.splat(0);
  let odd = even;
  for (; length >= 4; length -= 4, x += 32, y += 32) {
    even = plusProduct(even, v128.load(x), v128.load(y));
    odd = plusProduct(odd, v128.load(x, 16), v128.load(y, 16));
  }
  even = f64x2.add(even, odd);
  let sum = f64x2.extract_lane(even, 0) + f64x2.extract_lane(even, 1);
  for (let k = 0; k < length; k++) sum += get(x, k) * get(y, k);
  return sum;
}

/**
 * The inner products, over the columns from … to − 1, of rows i … i + 3 of `a` with rows j and j + 1 of
 * `b`. Both have n rows of `length` entries; the last row stands in for those beyond it.
 */
function tile(a: usize, i: i32, b: usize, j: i32, n: i32, length: i32, from: i32, to: i32): void {
  const a0 = row(a, i, length);
  const a1 = row(a, min(i + 1, n - 1), length);
  const a2 = row(a, min(i + 2, n - 1), length);
  const a3 = row(a, min(i + 3, n - 1), length);
  const b0 = row(b, j, length);
  const b1 = row(b, min(j + 1, n - 1), length);
  const zero = f64x2.splat(0);
  let left0 = zero,
    left1 = zero,
    left2 = zero,
    left3 = zero;
  let right0 = zero,
    right1 = zero,
    right2 = zero,
    right3 = zero;
  let at: usize = from << 3;
  for (const end: usize = to << 3; at + 8 < end; at += 16) {
    const left = v128.load(b0 + at);
    const right = v128.load(b1 + at);
    let x = v128.load(a0 + at);
    left0 = plusProduct(left0, x, left);
    right0 = plusProduct(right0, x, right);
    x = v128.load(a1 + at);
    left1 = plusProduct(left1, x, left);
    right1 = plusProduct(right1, x, right);
    x = v128.load(a2 + at);
    left2 = plusProduct(left2, x, left);
    right2 = plusProduct(right2, x, right);
    x = v128.load(a3 + at);
    left3 = plusProduct(left3, x, left);
    right3 = plusProduct(right3, x, right);
  }
  left0 = laneSums(left0, right0);
  left1 = laneSums(left1, right1);
  left2 = laneSums(left2, right2);
  left3 = laneSums(left3, right3);
  if ((to - from) & 1) {
    const last = f64x2(load<f64>(b0 + at), load<f64>(b1 + at));
    left0 = plusProduct(left0, v128.load64_splat(a0 + at), last);
    left1 = plusProduct(left1, v128.load64_splat(a1 + at), last);
    left2 = plusProduct(left2, v128.load64_splat(a2 + at), last);
    left3 = plusProduct(left3, v128.load64_splat(a3 + at), last);
  }
  v128.store(TILE, left0);
  v128.store(TILE, left1, 16);
  v128.store(TILE, left2, 32);
  v128.store(TILE, left3, 48);
}

function storeTile(c: usize, i: i32, j: i32, n: i32): void {
  for (let r = 0; r < 4 && i + r < n; r++) {
    const to = row(c, i + r, n) + (j << 3);
    if (j + 1 < n) v128.store(to, v128.load(TILE + (r << 4)));
    else store<f64>(to, get(TILE, 2 * r));
  }
}

/** C ← A Bᵀ, where A and B are n × `inner`. */
export function multiplyTransposed(n: i32, inner: i32, a: usize, b: usize, c: usize): void {
  for (let top = 0; top < n; top += PANEL) {
    for (let j = 0; j < n; j += 2) {
      for (let i = top; i < min(top + PANEL, n); i += 4) {
        tile(a, i, b, j, n, inner, 0, inner);
        storeTile(c, i, j, n);
      }
    }
  }
}

/** C ← A B. Overwrites B. */
export function multiply(n: i32, a: usize, b: usize, c: usize): void {
  let nonzeros = 0;
  for (let k = 0; k < n * n && 3 * nonzeros < n * n; k++) nonzeros += <i32>(get(a, k) != 0);
  if (3 * nonzeros < n * n) {
    memory.fill(c, 0, (<usize>n * n) << 3);
    for (let i = 0; i < n; i++) {
      for (let k = 0; k < n; k++) {
        const factor = get(a, i * n + k);
        if (factor != 0) addScaled(n, factor, row(b, k, n), row(c, i, n));
      }
    }
    return;
  }
  for (let i = 1; i < n; i++) {
    for (let j = 0; j < i; j++) {
      const entry = get(b, i * n + j);
      set(b, i * n + j, get(b, j * n + i));
      set(b, j * n + i, entry);
    }
  }
  multiplyTransposed(n, n, a, b, c);
}

/** Finds entries j and j + 1 of x in L x = (x as given), from row r of the tile of their known parts. */
function substitute(x: usize, r: i32, l: usize, j: i32, n: i32): void {
  const first = (get(x, j) - get(TILE, 2 * r)) / get(l, j * n + j);
  set(x, j, first);
  if (j + 1 == n) return;
  const below = row(l, j + 1, n);
  set(x, j + 1, (get(x, j + 1) - get(TILE, 2 * r + 1) - first * get(below, j)) / get(below, j + 1));
}

/** Factors rows j and j + 1, of which the columns before j are done. */
function finishRows(l: usize, j: i32, n: i32): bool {
  const first = row(l, j, n);
  for (let i = j; i < min(j + 2, n); i++) {
    const x = row(l, i, n);
    if (i > j) set(x, j, (get(x, j) - dot(j, x, first)) / get(first, j));
    const pivot = get(x, i) - dot(i, x, x);
    if (!(pivot > 0 && pivot < Infinity)) return false;
    set(x, i, sqrt(pivot));
    memory.fill(x + ((i + 1) << 3), 0, (n - i - 1) << 3);
  }
  return true;
}

export function cholesky(n: i32, l: usize): bool {
  for (let top = 0; top < n; top += PANEL) {
    const bottom = min(top + PANEL, n);
    for (let j = 0; j < bottom; j += 2) {
      if (j >= top && !finishRows(l, j, n)) return false;
      for (let i = max(top, j + 2); i < bottom; i += 4) {
        tile(l, i, l, j, n, n, 0, j);
        for (let r = 0; r < 4 && i + r < bottom; r++) substitute(row(l, i + r, n), r, l, j, n);
      }
    }
  }
  return true;
}

/** Z ← (L Lᵀ)⁻¹, as T Tᵀ with T = L⁻ᵀ. */
export function invert(n: i32, l: usize, t: usize, z: usize): void {
  memory.fill(t, 0, (<usize>n * n) << 3);
  for (let i = 0; i < n; i++) set(t, i * n + i, 1);
  for (let i = 0; i < n; i += 4) {
    for (let j = i; j < n; j += 2) {
      tile(t, i, l, j, n, n, i, j);
      for (let r = 0; r < 4 && i + r < n; r++) substitute(row(t, i + r, n), r, l, j, n);
    }
  }
  for (let i = 0; i < n; i += 4) {
    for (let j = 0; j < min(i + 4, n); j += 2) {
      tile(t, i, t, j, n, n, i, n);
      storeTile(z, i, j, n);
    }
  }
  for (let i = 1; i < n; i++) for (let j = 0; j < i; j++) set(z, j * n + i, get(z, i * n + j));
}

/** y ← L⁻¹ D L⁻ᵀ x. Overwrites x. */
export function whiten(n: i32, l: usize, d: usize, x: usize, y: usize): void {
  for (let i = n - 1; i >= 0; i--) {
    set(x, i, get(x, i) / get(l, i * n + i));
    addScaled(i, -get(x, i), row(l, i, n), x);
  }
  for (let i = 0; i < n; i++)
    set(y, i, (dot(n, row(d, i, n), x) - dot(i, row(l, i, n), y)) / get(l, i * n + i));
}

export function orthonormalise(n: i32, length: i32, q: usize, l: usize): void {
  for (let i = 0; i < n; i++) {
    const x = row(q, i, length);
    const first = sqrt(dot(length, x, x));
    for (let pass = 0; pass < 2; pass++) {
      for (let j = 0; j < i; j++) {
        const share = dot(length, row(q, j, length), x);
        addScaled(length, -share, row(q, j, length), x);
        set(l, i * n + j, get(l, i * n + j) + share);
      }
    }
    const rest = sqrt(dot(length, x, x));
    const pivot = rest > 1e-15 * first ? rest : Infinity;
    set(l, i * n + i, pivot);
    for (let k = 0; k < length; k++) set(x, k, get(x, k) / pivot);
  }
}
