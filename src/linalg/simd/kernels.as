// AssemblyScript versions of the O(n³) loops, two doubles at a time. Matrices are stored by rows and
// passed by byte address. The TypeScript versions one folder up are the reference.

function get(a: usize, k: i32): f64 {
  return load<f64>(a + (k << 3));
}

function set(a: usize, k: i32, value: f64): void {
  store<f64>(a + (k << 3), value);
}

/** sum + x · y. */
function plusProduct(sum: v128, x: v128, y: v128): v128 {
  return f64x2.add(sum, f64x2.mul(x, y));
}

/** y ← y + factor · x. */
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

/** C ← A B, in 4×4 tiles held in registers. The last tiles overlap their neighbours: rows, cols ≥ 4. */
export function multiply(a: usize, b: usize, c: usize, rows: i32, inner: i32, cols: i32): void {
  for (let j = 0; j < cols; j += 4) {
    for (let i = 0; i < rows; i += 4) {
      const top = min(i, rows - 4);
      const left = min(j, cols - 4);
      multiplyTile(
        a + top * inner * 8,
        b + left * 8,
        c + (top * cols + left) * 8,
        inner * 8,
        cols * 8,
      );
    }
  }
}

function multiplyTile(a: usize, b: usize, c: usize, aStride: usize, stride: usize): void {
  const zero = f64x2.splat(0);
  let left0 = zero,
    left1 = zero,
    left2 = zero,
    left3 = zero;
  let right0 = zero,
    right1 = zero,
    right2 = zero,
    right3 = zero;
  for (const end = a + aStride; a < end; a += 8, b += stride) {
    const left = v128.load(b);
    const right = v128.load(b, 16);
    let factor = v128.load64_splat(a);
    left0 = plusProduct(left0, factor, left);
    right0 = plusProduct(right0, factor, right);
    factor = v128.load64_splat(a + aStride);
    left1 = plusProduct(left1, factor, left);
    right1 = plusProduct(right1, factor, right);
    factor = v128.load64_splat(a + 2 * aStride);
    left2 = plusProduct(left2, factor, left);
    right2 = plusProduct(right2, factor, right);
    factor = v128.load64_splat(a + 3 * aStride);
    left3 = plusProduct(left3, factor, left);
    right3 = plusProduct(right3, factor, right);
  }
  storeFour(c, left0, right0);
  storeFour(c + stride, left1, right1);
  storeFour(c + 2 * stride, left2, right2);
  storeFour(c + 3 * stride, left3, right3);
}

function storeFour(at: usize, left: v128, right: v128): void {
  v128.store(at, left);
  v128.store(at, right, 16);
}

/** One step of the Hessenberg reduction: applies I − v vᵀ, which acts on k … end − 1, to both sides. */
export function reflectBothSides(
  h: usize,
  n: i32,
  basis: usize,
  v: usize,
  work: usize,
  k: i32,
  end: i32,
): void {
  reflectRows(h, n, k, end, k, v, work);
  for (let i = 0; i < n; i++) {
    const row = h + (i * n + k) * 8;
    addScaled(end - k, -dot(end - k, row, v + k * 8), v + k * 8, row);
  }
  if (basis) reflectRows(basis, n, k, end, 1, v, work);
}

function reflectRows(a: usize, n: i32, top: i32, end: i32, left: i32, v: usize, work: usize): void {
  memory.fill(work, 0, n * 8);
  for (let i = top; i < end; i++) addScaled(n - left, get(v, i), a + (i * n + left) * 8, work);
  for (let i = top; i < end; i++) addScaled(n - left, -get(v, i), work, a + (i * n + left) * 8);
}

/** Applies I − τ v vᵀ, v = (1, y, z), to `count` columns of three rows that lie `stride` bytes apart. */
export function reflectThreeRows(
  count: i32,
  at: usize,
  stride: usize,
  tau: f64,
  y: f64,
  z: f64,
): void {
  const minusTau = f64x2.splat(-tau);
  const ys = f64x2.splat(y);
  const zs = f64x2.splat(z);
  for (; count >= 2; count -= 2, at += 16) {
    const p = v128.load(at);
    const q = v128.load(at + stride);
    const r = v128.load(at + 2 * stride);
    const change = f64x2.mul(minusTau, plusProduct(plusProduct(p, ys, q), zs, r));
    v128.store(at, f64x2.add(p, change));
    v128.store(at + stride, plusProduct(q, change, ys));
    v128.store(at + 2 * stride, plusProduct(r, change, zs));
  }
  if (count > 0) reflectTriple(at, stride, tau, y, z);
}

/** The same for `count` rows of three neighbouring columns. */
export function reflectThreeColumns(
  count: i32,
  at: usize,
  stride: usize,
  tau: f64,
  y: f64,
  z: f64,
): void {
  for (; count > 0; count--, at += stride) reflectTriple(at, 8, tau, y, z);
}

function reflectTriple(at: usize, step: usize, tau: f64, y: f64, z: f64): void {
  const p = load<f64>(at);
  const q = load<f64>(at + step);
  const r = load<f64>(at + 2 * step);
  const sum = tau * (p + y * q + z * r);
  store<f64>(at, p - sum);
  store<f64>(at + step, q - sum * y);
  store<f64>(at + 2 * step, r - sum * z);
}

// Below, a vector holds one complex number as (re, im).

function timesComplex(x: v128, y: v128): v128 {
  const im = f64x2.extract_lane(x, 1);
  return plusProduct(
    f64x2.mul(f64x2.splat(f64x2.extract_lane(x, 0)), y),
    f64x2(-im, im),
    swapped(y),
  );
}

function swapped(x: v128): v128 {
  return v128.shuffle<f64>(x, x, 1, 0);
}

function sizeOf(x: v128): f64 {
  return abs(f64x2.extract_lane(x, 0)) + abs(f64x2.extract_lane(x, 1));
}

/** −1 / x. Exactly at a pole it is huge, not NaN. */
function minusReciprocal(x: v128): v128 {
  const size = sizeOf(x);
  if (size == 0) return f64x2(-1e40, 0);
  const re = f64x2.extract_lane(x, 0) / size;
  const im = f64x2.extract_lane(x, 1) / size;
  return f64x2.div(f64x2(-re, im), f64x2.splat((re * re + im * im) * size));
}

/** Clears the first entry of `row` with `pivot`, whose own first entry is −1 / `inverse`. */
function eliminate(length: i32, inverse: v128, pivot: usize, row: usize): void {
  if (sizeOf(v128.load(row)) == 0) return;
  const factor = timesComplex(v128.load(row), inverse);
  const re = f64x2.splat(f64x2.extract_lane(factor, 0));
  const im = f64x2(-f64x2.extract_lane(factor, 1), f64x2.extract_lane(factor, 1));
  for (let at: usize = 16; at < <usize>length * 16; at += 16) {
    const x = v128.load(pivot + at);
    v128.store(row + at, plusProduct(plusProduct(v128.load(row + at), re, x), im, swapped(x)));
  }
}

function widen(length: i32, real: usize, complex: usize): void {
  for (let k = 0; k < length; k++) v128.store(complex + k * 16, v128.load64_zero(real + k * 8));
}

/**
 * Eliminates the first `size` columns of the real matrix `a` with complex numbers added to that part of
 * its diagonal. The first n rows have `bandwidth` subdiagonals, and are read only when their turn comes.
 * The `border` rows after `size` end, as complex rows at the start of `work`, in the Schur complement.
 */
export function schurComplement(
  a: usize,
  diagonal: usize,
  n: i32,
  bandwidth: i32,
  size: i32,
  border: i32,
  cols: i32,
  work: usize,
): void {
  const stride: usize = cols * 16;
  const most = min(bandwidth + 1, n) + size - n;
  // The addresses of the rows that may still become pivots, followed by those of spare ones.
  const slots = work + (border + most) * stride;
  for (let i = 0; i < most; i++) store<usize>(slots + i * 4, work + (border + i) * stride);
  widen(border * cols, a + size * cols * 8, work);
  let active = 0;
  for (let i = n; i < size; i++) admit(a, diagonal, i, 0, cols, load<usize>(slots + 4 * active++));
  for (let k = 0, next = 0; k < size; k++) {
    while (next < n && next <= k + bandwidth)
      admit(a, diagonal, next++, k, cols, load<usize>(slots + 4 * active++));
    const at: usize = k * 16;
    let best = 0;
    let largest = -1.0;
    for (let i = 0; i < active; i++) {
      const candidate = sizeOf(v128.load(load<usize>(slots + i * 4) + at));
      if (candidate <= largest) continue;
      largest = candidate;
      best = i;
    }
    const pivot = load<usize>(slots + best * 4);
    store<usize>(slots + best * 4, load<usize>(slots + 4 * --active));
    store<usize>(slots + active * 4, pivot);
    const inverse = minusReciprocal(v128.load(pivot + at));
    for (let i = 0; i < active; i++)
      eliminate(cols - k, inverse, pivot + at, load<usize>(slots + i * 4) + at);
    for (let i = 0; i < border; i++)
      eliminate(cols - k, inverse, pivot + at, work + i * stride + at);
  }
}

/** Copies row i, from column `from` on, and adds its diagonal number. */
function admit(a: usize, diagonal: usize, i: i32, from: i32, cols: i32, row: usize): void {
  widen(cols - from, a + (i * cols + from) * 8, row + from * 16);
  v128.store(row + i * 16, f64x2.add(v128.load(row + i * 16), v128.load(diagonal + i * 16)));
}

/**
 * Forms the Gram matrix of n vectors, whose entries lie `along` apart and whose starts `between`, divides
 * it by its trace, which it returns, and reduces it to a real tridiagonal matrix. `work` then starts with
 * the diagonal and the subdiagonal, n numbers each.
 */
export function tridiagonalGram(
  re: usize,
  im: usize,
  n: i32,
  length: i32,
  between: i32,
  along: i32,
  work: usize,
): f64 {
  const gram = work + n * 16;
  const vectors = gram + n * n * 16;
  const stride: usize = length * 16;
  let squares = f64x2.splat(0);
  for (let i = 0, to = vectors; i < n; i++) {
    for (let k = 0, at = i * between; k < length; k++, at += along, to += 16) {
      const x = f64x2(get(re, at), get(im, at));
      squares = plusProduct(squares, x, x);
      v128.store(to, x);
    }
  }
  const trace = laneSum(squares);
  const unit = f64x2.splat(1 / trace);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      const entry = f64x2.mul(
        unit,
        innerComplex(length, vectors + j * stride, vectors + i * stride),
      );
      v128.store(gram + (j * n + i) * 16, conjugate(entry));
      v128.store(gram + (i * n + j) * 16, entry);
    }
  }
  for (let k = 0; k < n; k++) {
    const corner = gram + (k * n + k) * 16;
    set(work, k, load<f64>(corner));
    set(
      work,
      n + k,
      reflectHermitian(n - k - 1, corner + 16, corner + (n + 1) * 16, n * 16, vectors),
    );
  }
  return trace;
}

function laneSum(x: v128): f64 {
  return f64x2.extract_lane(x, 0) + f64x2.extract_lane(x, 1);
}

function conjugate(x: v128): v128 {
  return f64x2.mul(x, f64x2(1, -1));
}

/** xᴴ y. */
function innerComplex(length: i32, x: usize, y: usize): v128 {
  let straight = f64x2.splat(0);
  let crossed = straight;
  for (let at: usize = 0; at < <usize>length * 16; at += 16) {
    straight = plusProduct(straight, v128.load(x + at), v128.load(y + at));
    crossed = plusProduct(crossed, v128.load(x + at), swapped(v128.load(y + at)));
  }
  return f64x2(laneSum(straight), laneSum(conjugate(crossed)));
}

/**
 * Applies to both sides of the m×m Hermitian block `a` the reflection that turns the row `v` above it into
 * a multiple of its first entry, and returns that row's length.
 */
function reflectHermitian(m: i32, v: usize, a: usize, stride: usize, w: usize): f64 {
  const square = f64x2.extract_lane(innerComplex(m, v, v), 0);
  const length = sqrt(square);
  if (m < 2 || square < 1e-200) return length;
  const first = v128.load(v);
  const size = sqrt(laneSum(f64x2.mul(first, first)));
  v128.store(
    v,
    size > 1e-150 ? f64x2.mul(first, f64x2.splat(1 + length / size)) : f64x2(length, 0),
  );
  const tau = 1 / (square + size * length);
  // With the rows v and w = τ v A − ½ τ² (v A vᴴ) v, A changes by −vᴴ w − wᴴ v.
  for (let i = 0; i < m; i++)
    v128.store(w + i * 16, f64x2.mul(f64x2.splat(tau), innerComplex(m, a + i * stride, v)));
  addScaled(2 * m, -0.5 * tau * f64x2.extract_lane(innerComplex(m, v, w), 0), v, w);
  for (let i = 0; i < m; i++, a += stride) {
    const vRe = f64x2.splat(-get(v, 2 * i));
    const vIm = conjugate(f64x2.splat(-get(v, 2 * i + 1)));
    const wRe = f64x2.splat(-get(w, 2 * i));
    const wIm = conjugate(f64x2.splat(-get(w, 2 * i + 1)));
    for (let at: usize = 0; at < <usize>m * 16; at += 16) {
      const x = v128.load(v + at);
      const y = v128.load(w + at);
      const sum = plusProduct(plusProduct(v128.load(a + at), vRe, y), vIm, swapped(y));
      v128.store(a + at, plusProduct(plusProduct(sum, wRe, x), wIm, swapped(x)));
    }
  }
  return length;
}
