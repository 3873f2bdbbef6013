// Terms that are not quadratic. Each is an intermediate y = φ(p), where the polynomial p holds variables
// and earlier intermediates. To the `Builder` they are variables; here they are substituted.
import { zeros, type Matrix } from '../../../linalg/matrix';
import { factorsOf, type Polynomial } from '../../../optim/sdp/expression';

/** φ, φ′ and φ″ at a point. */
export type Curve = (t: number) => readonly [number, number, number];

export interface Intermediate {
  readonly curve: Curve;
  readonly argument: Polynomial;
  readonly line: number;
}

/** The product of two variables or intermediates, where −1 stands for the factor 1. */
export interface Monomial {
  readonly first: number;
  readonly second: number;
}

type Gradient = Map<number, number>;

interface Step {
  readonly index: number;
  readonly curve: Curve;
  readonly monomials: readonly Monomial[];
  readonly weights: readonly number[];
}

function accumulate(total: Gradient, part: Gradient | undefined, factor: number): Gradient {
  part?.forEach((value, k) => total.set(k, (total.get(k) ?? 0) + factor * value));
  return total;
}

/** H ← H + factor · (a bᵀ + b aᵀ). */
function addOuter({ cols, data }: Matrix, factor: number, a?: Gradient, b?: Gradient): void {
  a?.forEach((left, i) =>
    b?.forEach((right, j) => {
      data[i * cols + j] += factor * left * right;
      data[j * cols + i] += factor * left * right;
    }),
  );
}

/** The values and sparse gradients of variables and intermediates, at one point. */
class Sweep {
  readonly values = new Map([[-1, 1]]);
  readonly gradients = new Map<number, Gradient>();

  factor(index: number): number {
    return this.values.get(index) ?? NaN;
  }

  value({ first, second }: Monomial): number {
    return this.factor(first) * this.factor(second);
  }

  sum(monomials: readonly Monomial[], weights: readonly number[]): number {
    return monomials.reduce((sum, monomial, k) => sum + weights[k] * this.value(monomial), 0);
  }

  gradient(monomials: readonly Monomial[], weights: readonly number[]): Gradient {
    const total: Gradient = new Map();
    monomials.forEach(({ first, second }, k) => {
      accumulate(total, this.gradients.get(first), weights[k] * this.factor(second));
      accumulate(total, this.gradients.get(second), weights[k] * this.factor(first));
    });
    return total;
  }
}

/** Evaluates monomials with gradients by a forward sweep, and a Hessian by a reverse one. */
export class Tape {
  /** The variables on which the monomials depend, ascending. Derivatives are by these. */
  readonly variables: readonly number[];
  private readonly steps: Step[] = [];

  constructor(
    private readonly monomials: readonly Monomial[],
    intermediates: ReadonlyMap<number, Intermediate>,
  ) {
    const factors = (list: readonly Monomial[]) => list.flatMap((m) => [m.first, m.second]);
    const needed = new Set(factors(monomials));
    for (const index of needed) {
      const { curve, argument } = intermediates.get(index) ?? {};
      if (!curve || !argument) continue;
      const parts = [...argument.keys()]
        .map(factorsOf)
        .map(([first, second]) => ({ first, second }));
      this.steps.push({ index, curve, monomials: parts, weights: [...argument.values()] });
      for (const factor of factors(parts)) needed.add(factor);
    }
    this.steps.sort((a, b) => a.index - b.index);
    this.variables = [...needed]
      .filter((k) => k >= 0 && !intermediates.has(k))
      .sort((a, b) => a - b);
  }

  /** Each monomial's value. `at` holds the values of `variables`. */
  values(at: ArrayLike<number>): number[] {
    const sweep = this.forward(at, false);
    return this.monomials.map((monomial) => sweep.value(monomial));
  }

  /** Each monomial's gradient, by position in `variables`. */
  gradients(at: ArrayLike<number>): ReadonlyMap<number, number>[] {
    const sweep = this.forward(at, true);
    return this.monomials.map((monomial) => sweep.gradient([monomial], [1]));
  }

  /** The Hessian of the weighted sum of the monomials. */
  hessian(at: ArrayLike<number>, weights: readonly number[]): Matrix {
    const sweep = this.forward(at, true);
    const H = zeros(this.variables.length, this.variables.length);
    const adjoints = new Map<number, number>();
    const pull = (index: number, by: number) =>
      adjoints.set(index, (adjoints.get(index) ?? 0) + by);
    const back = (part: Pick<Step, 'monomials' | 'weights'>, adjoint: number) =>
      part.monomials.forEach(({ first, second }, k) => {
        const weight = adjoint * part.weights[k];
        pull(first, weight * sweep.factor(second));
        pull(second, weight * sweep.factor(first));
        addOuter(H, weight, sweep.gradients.get(first), sweep.gradients.get(second));
      });
    back({ monomials: this.monomials, weights }, 1);
    for (const step of this.steps.toReversed()) {
      const adjoint = adjoints.get(step.index) ?? 0;
      const [, slope, bend] = step.curve(sweep.sum(step.monomials, step.weights));
      const inner = bend === 0 ? undefined : sweep.gradient(step.monomials, step.weights);
      addOuter(H, (adjoint * bend) / 2, inner, inner);
      back(step, adjoint * slope);
    }
    return H;
  }

  /** The first intermediate that, with its slope, is not finite at a point. */
  undefinedAt(at: ArrayLike<number>): number | undefined {
    const sweep = this.forward(at, false);
    const fails = ({ curve, monomials, weights }: Step) =>
      !curve(sweep.sum(monomials, weights)).every(Number.isFinite);
    return this.steps.find(fails)?.index;
  }

  private forward(at: ArrayLike<number>, withGradients: boolean): Sweep {
    const sweep = new Sweep();
    this.variables.forEach((index, k) => {
      sweep.values.set(index, at[k]);
      if (withGradients) sweep.gradients.set(index, new Map([[k, 1]]));
    });
    for (const { index, curve, monomials, weights } of this.steps) {
      const [value, slope] = curve(sweep.sum(monomials, weights));
      sweep.values.set(index, value);
      if (!withGradients) continue;
      sweep.gradients.set(index, accumulate(new Map(), sweep.gradient(monomials, weights), slope));
    }
    return sweep;
  }
}
