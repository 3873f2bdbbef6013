import { allocate } from './allocate';
import { length2 } from './vectors';

export interface Complex {
  readonly re: number;
  readonly im: number;
}

export interface ComplexVector {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

/** A dense complex matrix, stored by rows. */
export interface ComplexMatrix extends ComplexVector {
  readonly rows: number;
  readonly cols: number;
}

export const complex = (re: number, im = 0): Complex => ({ re, im });

export const plus = (a: Complex, b: Complex): Complex => complex(a.re + b.re, a.im + b.im);

export const minus = (a: Complex, b: Complex): Complex => complex(a.re - b.re, a.im - b.im);

export const times = (a: Complex, b: Complex): Complex =>
  complex(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);

/** a / b, without overflow in the intermediate products. */
export function over(a: Complex, b: Complex): Complex {
  const size = Math.abs(b.re) + Math.abs(b.im);
  const re = b.re / size;
  const im = b.im / size;
  const denominator = b.re * re + b.im * im;
  return complex((a.re * re + a.im * im) / denominator, (a.im * re - a.re * im) / denominator);
}

export const modulus = (z: Complex): number => length2(z.re, z.im);

/** The argument in (−π, π]. */
export const argument = (z: Complex): number => Math.atan2(z.im, z.re);

export function exponential(z: Complex): Complex {
  const size = Math.exp(z.re);
  return complex(size * Math.cos(z.im), size * Math.sin(z.im));
}

export function complexVector(length: number): ComplexVector {
  return { re: allocate(length), im: allocate(length) };
}

export function complexZeros(rows: number, cols: number): ComplexMatrix {
  return { rows, cols, re: allocate(rows * cols), im: allocate(rows * cols) };
}
