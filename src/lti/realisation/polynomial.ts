import { complex, modulus, type Complex } from '../../linalg/complex';
import * as dual from '../dual';
import { constant, isConstant, isZero, ONE, ZERO, type Dual } from '../dual';
import { polynomialRoots } from '../roots';

/** Coefficients of a polynomial in s, lowest power first. */
export type Polynomial = readonly Dual[];

export const S_FACTOR: Polynomial = [ZERO, ONE];

export const degree = (p: Polynomial): number => p.length - 1;

export const totalDegree = (factors: readonly Polynomial[]): number =>
  factors.reduce((total, p) => total + degree(p), 0);

const factorKey = (p: Polynomial): string => p.map(dual.fingerprint).join(' ');

/** The sum, in which a coefficient that cancels to rounding error is exactly zero. */
export function addPolynomials(p: Polynomial, q: Polynomial): Polynomial {
  const sum = Array.from({ length: Math.max(p.length, q.length) }, (_, k) => {
    const total = dual.add(p[k] ?? ZERO, q[k] ?? ZERO);
    const noise = 1e-15 * Math.abs(p[k]?.value ?? 0);
    return isConstant(total) && Math.abs(total.value) <= noise ? ZERO : total;
  });
  return sum.slice(0, sum.findLastIndex((a) => !isZero(a)) + 1);
}

/** gain · the product of the factors. */
export function expand(factors: readonly Polynomial[], gain = ONE): Polynomial {
  return factors.reduce(
    (p, q) => {
      const product = Array<Dual>(p.length + q.length - 1).fill(ZERO);
      p.forEach((a, i) =>
        q.forEach((b, j) => (product[i + j] = dual.add(product[i + j], dual.multiply(a, b)))),
      );
      return product;
    },
    [gain],
  );
}

/** The factors of `from` that are left after each one of `these` is taken out once. */
export function without(from: readonly Polynomial[], these: readonly Polynomial[]): Polynomial[] {
  const keys = these.map(factorKey);
  return from.filter((factor) => {
    const found = keys.indexOf(factorKey(factor));
    if (found >= 0) keys.splice(found, 1);
    return found < 0;
  });
}

/** The least common multiple of two lists of factors. */
export const commonMultiple = (
  a: readonly Polynomial[],
  b: readonly Polynomial[],
): Polynomial[] => [...a, ...without(b, a)];

/** The geometric mean of the roots' sizes; 0 if a root lies at the origin. */
export const typicalFrequency = (p: Polynomial): number =>
  Math.abs(p[0].value / p[degree(p)].value) ** (1 / degree(p));

/** The roots of a factor, one for each conjugate pair. */
export function upperRoots(p: Polynomial): Complex[] {
  const values = p.map((a) => a.value);
  const first = values.findIndex((a) => a !== 0);
  const core = values.slice(first, values.findLastIndex((a) => a !== 0) + 1);
  const roots = Array<Complex>(Math.max(first, 0)).fill(complex(0));
  if (core.length === 2) return [...roots, complex(-core[0] / core[1])];
  return core.length < 2 ? roots : [...roots, ...polynomialRoots(core).filter((z) => z.im >= 0)];
}

/** Splits a constant factor with p(0) = 1 into real factors of degree 1 and 2 of the same form. */
export function splitFactor(p: Polynomial): Polynomial[] {
  if (degree(p) === 1 || !p.every(isConstant)) return [p];
  const roots = upperRoots(p);
  if (roots.length === 1) return [p];
  return roots.map((root) => {
    const size = modulus(root);
    if (root.im === 0) return [ONE, constant(-1 / root.re)];
    const damping = Math.abs(root.re) < 1e-14 * size ? 0 : -root.re / size;
    return [ONE, constant((2 * damping) / size), constant(1 / size / size)];
  });
}
