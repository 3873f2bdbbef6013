import type { Complex } from './complex';

/** A product of many complex numbers that does not overflow, and costs only one logarithm. */
export class LongProduct {
  private re = 1;
  private im = 0;
  private exponent = 0;

  times(re: number, im: number): void {
    const before = this.re;
    this.re = before * re - this.im * im;
    this.im = before * im + this.im * re;
    const size = Math.abs(this.re) + Math.abs(this.im);
    if ((size > 1e-50 && size < 1e50) || size === 0) return;
    this.re /= size;
    this.im /= size;
    this.exponent += Math.log(size);
  }

  /** The principal logarithm. */
  log(): Complex {
    const { re, im, exponent } = this;
    return { re: exponent + 0.5 * Math.log(re * re + im * im), im: Math.atan2(im, re) };
  }
}
