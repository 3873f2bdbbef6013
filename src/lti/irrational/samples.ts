/** A frequency response at rising frequencies, in radians per time unit. */
export interface Samples {
  readonly frequencies: readonly number[];
  /** By output, input and frequency. */
  readonly real: readonly (readonly (readonly number[])[])[];
  readonly imaginary: readonly (readonly (readonly number[])[])[];
}
