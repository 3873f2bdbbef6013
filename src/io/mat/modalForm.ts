import { range, tabulate, type Matrix } from '../../linalg/matrix';
import { InputError } from '../../lti/inputError';
import type { Numbers } from './variables';

type Pair = readonly [re: number, im: number];

const TOLERANCE = 1e-8;

const at = ({ rows, re, im }: Numbers, i: number, j: number): Pair => [
  re[j * rows + i],
  im?.[j * rows + i] ?? 0,
];
const times = ([a, b]: Pair, [c, d]: Pair): Pair => [a * c - b * d, a * d + b * c];
const size = ([re, im]: Pair) => Math.hypot(re, im);

/** Whether the one list is the complex conjugate of the other. */
function conjugates(first: readonly Pair[], second: readonly Pair[]): boolean {
  const scale = first.reduce((most, z) => Math.max(most, size(z)), 0);
  return first.every(
    ([re, im], k) => size([re - second[k][0], im + second[k][1]]) <= TOLERANCE * scale,
  );
}

/**
 * The real form of a complex modal model, whose A is diagonal and whose modes are real or come in
 * conjugate pairs. A pair ẋ = λx + bu, y = cx + c̄x̄ becomes the two states Re x and Im x.
 */
export function realModalForm(A: Numbers, B: Numbers, C: Numbers): Record<'A' | 'B' | 'C', Matrix> {
  const refusal = new InputError(
    'The matrices are complex, and are not a diagonal A with conjugate pairs of modes. Save a real model.',
  );
  const n = A.rows;
  if (A.re.some((re, k) => k % (n + 1) !== 0 && (re !== 0 || A.im?.[k]))) throw refusal;
  const modes = range(n).map((i) => {
    const [b, c] = [range(B.cols).map((j) => at(B, i, j)), range(C.rows).map((k) => at(C, k, i))];
    return { pole: at(A, i, i), b, c, residue: c.flatMap((ck) => b.map((bj) => times(ck, bj))) };
  });
  const states: { row: (j: number) => number; b: number[]; c: number[] }[] = [];
  for (let mode; (mode = modes.shift());) {
    const { pole, b, c, residue } = mode;
    const mirrors = (other: typeof mode & object) =>
      conjugates([pole], [other.pole]) && conjugates(residue, other.residue);
    const [k, [sigma, omega]] = [states.length, pole];
    const row = (first: number, second: number) => (j: number) =>
      j === k ? first : j === k + 1 ? second : 0;
    if (mirrors(mode)) {
      // Turning the state by the phase of b makes b real, and with it c.
      const largest = b.reduce((best, z) => (size(z) > size(best) ? z : best));
      const [cos, sin] = largest.map((part) => part / size(largest) || 0);
      states.push({
        row: row(sigma, 0),
        b: b.map((z) => times(z, [cos, -sin])[0]),
        c: c.map((z) => times(z, [cos, sin])[0]),
      });
      continue;
    }
    const twin = modes.findIndex(mirrors);
    if (twin < 0) throw refusal;
    modes.splice(twin, 1);
    states.push(
      { row: row(sigma, -omega), b: b.map(([re]) => re), c: c.map(([re]) => 2 * re) },
      { row: row(omega, sigma), b: b.map(([, im]) => im), c: c.map(([, im]) => -2 * im) },
    );
  }
  return {
    A: tabulate(n, n, (i, j) => states[i].row(j)),
    B: tabulate(n, B.cols, (i, j) => states[i].b[j]),
    C: tabulate(C.rows, n, (k, i) => states[i].c[k]),
  };
}
