import { range, zeros, type Matrix } from '../../../linalg/matrix';
import type { BilinearTerm, Block, Problem, Scalar } from '../../../optim/sdp/problem';
import type { SmoothMatrix, SmoothScalar, Triangle } from '../../../optim/sdp/problem';
import { LineError } from './limits';
import { Tape, type Intermediate, type Monomial } from './smooth';

type ScalarTerm = Monomial & { readonly value: number };

const scalarTerms = ({ variables, coefficients, products }: Scalar): ScalarTerm[] => [
  ...variables.map((second, k) => ({ first: -1, second, value: coefficients[k] })),
  ...(products?.values.map((value, k) => ({
    first: products.rows[k],
    second: products.cols[k],
    value,
  })) ?? []),
];

const blockTerms = ({ linear, bilinear = [] }: Block): BilinearTerm[] => [
  ...linear.map(({ variable, ...triangle }) => ({ ...triangle, first: -1, second: variable })),
  ...bilinear,
];

function addTriangle({ cols: n, data }: Matrix, { rows, cols, values }: Triangle, factor: number) {
  values.forEach((value, k) => {
    data[rows[k] * n + cols[k]] += factor * value;
    if (rows[k] !== cols[k]) data[cols[k] * n + rows[k]] += factor * value;
  });
}

const pairing = ({ cols: n, data }: Matrix, { rows, cols, values }: Triangle) =>
  values.reduce(
    (sum, v, k) => sum + (rows[k] === cols[k] ? v : 2 * v) * data[rows[k] * n + cols[k]],
    0,
  );

/** The matrix that a block without a smooth part takes at x. */
export function blockAt(block: Block, x: Float64Array): Matrix {
  const M = zeros(block.size, block.size);
  addTriangle(M, block.constant, 1);
  for (const term of blockTerms(block)) addTriangle(M, term, (x[term.first] ?? 1) * x[term.second]);
  return M;
}

/**
 * Turns a problem in variables and intermediates into one that the solvers take. It leaves out the
 * variables that occur nowhere, which would make Newton's equations singular.
 */
export class Substitution {
  readonly problem: Problem;
  /** For each variable of `problem`, its index in the original. */
  readonly kept: readonly number[];
  private readonly place: ReadonlyMap<number, number>;
  private readonly whole: Tape;

  constructor(
    { objective, blocks, inequalities = [], equalities = [], cones = [] }: Problem,
    private readonly intermediates: ReadonlyMap<number, Intermediate>,
  ) {
    const inCones = cones.flatMap(({ vector, bound }) => [...vector, bound]);
    const scalars = [objective, ...inequalities, ...equalities, ...inCones];
    this.whole = new Tape(
      [...scalars.flatMap(scalarTerms), ...blocks.flatMap(blockTerms)],
      intermediates,
    );
    this.kept = this.whole.variables;
    this.place = new Map(this.kept.map((index, k) => [index, k]));
    const scalar = (f: Scalar) => this.scalar(f);
    this.problem = {
      variables: this.kept.length,
      objective: scalar(objective),
      blocks: blocks.map((block) => this.block(block)),
      inequalities: inequalities.map(scalar),
      equalities: equalities.map(scalar),
      cones: cones.map(({ vector, bound }) => ({
        vector: vector.map(scalar),
        bound: scalar(bound),
      })),
    };
  }

  /** Refuses a first point at which some term has no value or no slope. */
  requireDefinedAt(x: Float64Array): void {
    const failed = this.intermediates.get(this.whole.undefinedAt(x) ?? -1);
    if (!failed) return;
    throw new LineError(
      failed.line,
      'This is not defined, or not smooth, where the solver starts. Add a line such as "start x = 1".',
    );
  }

  private readonly renumbered = (index: number): number => this.place.get(index) ?? -1;

  /** The linear terms and the products of variables, renumbered, and the terms with an intermediate. */
  private sorted<Term extends Monomial>(terms: readonly Term[]): [Term[], Term[], Term[]] {
    const smooth = (term: Term) =>
      this.intermediates.has(term.first) || this.intermediates.has(term.second);
    const plain = terms
      .filter((term) => !smooth(term))
      .map((t) => ({ ...t, first: this.renumbered(t.first), second: this.renumbered(t.second) }));
    return [
      plain.filter((t) => t.first < 0),
      plain.filter((t) => t.first >= 0),
      terms.filter(smooth),
    ];
  }

  private scalar(f: Scalar): Scalar {
    const [linear, products, smooth] = this.sorted(scalarTerms(f));
    return {
      constant: f.constant,
      variables: linear.map(({ second }) => second),
      coefficients: linear.map(({ value }) => value),
      products: {
        rows: products.map(({ first }) => first),
        cols: products.map(({ second }) => second),
        values: products.map(({ value }) => value),
      },
      ...(smooth.length > 0 && { smooth: this.smoothScalar(smooth) }),
    };
  }

  private block(block: Block): Block {
    const [linear, bilinear, smooth] = this.sorted(blockTerms(block));
    return {
      ...block,
      linear: linear.map(({ second, rows, cols, values }) => ({
        variable: second,
        rows,
        cols,
        values,
      })),
      bilinear,
      ...(smooth.length > 0 && { smooth: this.smoothMatrix(smooth, block.size) }),
    };
  }

  private recorded(terms: readonly Monomial[]) {
    const tape = new Tape(terms, this.intermediates);
    const variables = tape.variables.map(this.renumbered);
    return { tape, variables, own: (x: Float64Array) => variables.map((index) => x[index]) };
  }

  private smoothScalar(terms: readonly ScalarTerm[]): SmoothScalar {
    const { tape, variables, own } = this.recorded(terms);
    const weights = terms.map(({ value }) => value);
    return {
      variables,
      value: (x) => tape.values(own(x)).reduce((sum, value, k) => sum + weights[k] * value, 0),
      gradient(x) {
        const total = new Float64Array(variables.length);
        tape.gradients(own(x)).forEach((gradient, k) => {
          for (const [i, slope] of gradient) total[i] += weights[k] * slope;
        });
        return total;
      },
      hessian: (x) => tape.hessian(own(x), weights),
    };
  }

  private smoothMatrix(terms: readonly BilinearTerm[], size: number): SmoothMatrix {
    const { tape, variables, own } = this.recorded(terms);
    return {
      variables,
      value(x) {
        const M = zeros(size, size);
        tape.values(own(x)).forEach((value, k) => addTriangle(M, terms[k], value));
        return M;
      },
      derivatives(x) {
        const slopes = range(variables.length).map(() => zeros(size, size));
        tape.gradients(own(x)).forEach((gradient, k) => {
          for (const [i, slope] of gradient) addTriangle(slopes[i], terms[k], slope);
        });
        return slopes;
      },
      curvature: (x, W) =>
        tape.hessian(
          own(x),
          terms.map((term) => pairing(W, term)),
        ),
    };
  }
}
