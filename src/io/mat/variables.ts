/** A matrix by columns. `im` is absent if it is real. */
export interface Numbers {
  readonly rows: number;
  readonly cols: number;
  readonly re: Float64Array;
  readonly im?: Float64Array;
}

/** A variable of a model file. Fields and cells count as variables: `sys.A`, `num{1}`. */
export interface Variable {
  readonly name: string;
  /** Such as "3×3 sparse" or "ss object". */
  readonly description: string;
  /** Absent unless it is a matrix that could be part of a model. */
  readonly numbers?: Numbers;
  /** An array of three dimensions, by columns, as a frequency response has. */
  readonly pages?: Pick<Numbers, 're' | 'im'> & { readonly size: readonly number[] };
  /** The class of a MATLAB object. */
  readonly className?: string;
}
