import { range, type Matrix } from '../../../linalg/matrix';
import { InputError } from '../../../lti/inputError';
import { expression, sizeText, valueAt } from '../../../optim/sdp/expression';
import type { Problem } from '../../../optim/sdp/problem';
import { grouped } from '../../dataLimits';
import { Interpreter, type Constraint, type Variable } from './interpreter';
import { LIMITS } from './limits';
import { marginOf } from './margins';
import { Substitution } from './substitution';
import type { Statement } from './syntax';
import { constantOf, diagonalOf, everyCoefficient, isConstant, isScalar, matched } from './values';
import { scalar, termsIn, type Value } from './values';

export interface Compiled {
  readonly problem: Problem;
  /** −1 if the text maximises, so that `problem` minimises the negative. */
  readonly sign: 1 | -1;
  readonly start: Float64Array;
  /** The declared variables at a point of `problem`. */
  variablesAt(x: Float64Array): Map<string, Matrix>;
}

/** Zero, or else a point well inside the bounds. */
function inside(lower: number, upper: number): number {
  if (lower < 0 && upper > 0) return 0;
  const [near, far] = lower >= 0 ? [lower, upper] : [upper, lower];
  return near + Math.sign(far) * Math.min(Math.abs(far - near) / 2, Math.max(Math.abs(near), 1));
}

function requireFinite(A: Value): void {
  if (everyCoefficient(A, Number.isFinite)) return;
  throw new InputError(
    'This holds a number that is not finite. Look for an inf, or a division by 0.',
  );
}

class Compiler extends Interpreter {
  private readonly starts = new Map<string, readonly [Value, Matrix]>();
  private objective?: { value: Value; sign: 1 | -1; line: number };
  private constraints = 0;

  constructor(private readonly strictness: number) {
    super();
  }

  compile(statements: readonly Statement[]): Compiled {
    this.run(statements);
    const { builder, intermediates } = this.algebra.terms;
    const substitution = new Substitution(
      builder.minimise(this.objective?.value ?? 0),
      intermediates,
    );
    const { problem, kept } = substitution;
    if (problem.variables === 0) {
      throw new InputError(
        'There is nothing to solve for. Declare a variable, as in "variable P(2,2) symmetric", and constrain it.',
      );
    }
    const whole = builder.point([...this.starts.values()]);
    const start = Float64Array.from(kept, (index) => whole[index]);
    substitution.requireDefinedAt(start);
    const variablesAt = (x: Float64Array) => {
      kept.forEach((index, k) => (whole[index] = x[k]));
      return new Map([...this.variables].map(([name, X]) => [name, valueAt(X, whole)]));
    };
    return { problem, sign: this.objective?.sign ?? 1, start, variablesAt };
  }

  protected declare({ name, rows, cols, structure, lower, upper }: Variable): Value {
    const { terms } = this.algebra;
    terms.reserve(
      { full: rows * cols, symmetric: (rows * (rows + 1)) / 2, diagonal: rows }[structure],
    );
    const X =
      structure === 'symmetric'
        ? terms.builder.symmetric(rows)
        : structure === 'full'
          ? terms.builder.matrix(rows, cols)
          : diagonalOf(terms.builder.matrix(rows, 1).entries);
    this.startAt(name, X, { ...expression(inside(lower, upper)), identity: structure !== 'full' });
    return X;
  }

  protected override assign(name: string, value: Value): void {
    if (isScalar(value) && !everyCoefficient(value, (number) => !Number.isNaN(number))) {
      throw new InputError(
        `${name} is not a number. Look for the root or logarithm of a negative one.`,
      );
    }
    super.assign(name, value);
  }

  protected constrain(constraint: Constraint, interior: boolean): void {
    const { algebra } = this;
    const { kind, strict, left, right } = constraint;
    const excess = algebra.apply('-', left, right);
    requireFinite(excess);
    if (isConstant(excess)) {
      const numbers = valueAt(excess, []);
      algebra.budget.spend(numbers.rows ** 3 / 8);
      if (
        marginOf(constraint, numbers, { ...numbers, data: numbers.data.map(() => 0) }).verdict !==
        'violated'
      )
        return;
      throw new InputError(
        'This constraint depends on no variable, and is false. Check its names.',
      );
    }
    this.constraints += kind === 'matrix' ? 1 : excess.entries.length;
    if (this.constraints > LIMITS.constraints) {
      throw new InputError(
        `There are more than ${grouped(LIMITS.constraints)} constraints, which is the limit.`,
      );
    }
    algebra.budget.spend(termsIn(excess));
    const gap = strict
      ? algebra.add(excess, { ...expression(this.strictness), identity: kind === 'matrix' })
      : excess;
    const { terms } = algebra;
    if (kind === 'equality') {
      terms.use(gap, () => false);
      terms.builder.equal(gap, 0);
    } else if (kind === 'matrix') terms.negative(gap, interior);
    else if (!interior) terms.negativeEntries(gap);
    else for (const k of range(gap.entries.length)) terms.negative(scalar(gap.entries[k]), true);
  }

  protected aim(objective: Value, sense: 'minimize' | 'maximize'): void {
    if (this.objective) {
      throw new InputError(
        `There is an objective on line ${this.objective.line} already. Keep one, or add them up.`,
      );
    }
    if (!isScalar(objective)) {
      throw new InputError(
        `The objective must be a number, not a ${sizeText(objective)} matrix. Take its trace, sum or norm.`,
      );
    }
    const sign = sense === 'minimize' ? 1 : -1;
    const value = this.algebra.multiply(expression(sign), objective);
    requireFinite(value);
    this.algebra.terms.use(value, () => true);
    this.objective = { value, sign, line: this.line };
  }

  protected start(name: string, value: Value): void {
    const X = this.variables.get(name);
    if (!X) throw new InputError(`${name} is not a variable. Declare it above.`);
    if (!isScalar(value) && (value.rows !== X.rows || value.cols !== X.cols)) {
      throw new InputError(
        `${name} is ${sizeText(X)}, and cannot start at a ${sizeText(value)} matrix.`,
      );
    }
    requireFinite(value);
    this.startAt(name, X, value);
  }

  /** What is shown has a value only once the variables do. */
  protected show(): void {}

  private startAt(name: string, X: Value, value: Value): void {
    this.starts.set(name, [X, constantOf(matched(X, value, 'match')[1], 'A start')]);
  }
}

/** The problem that the statements describe. A strict A < B becomes A + `strictness`·I ⪯ B. */
export const compile = (statements: readonly Statement[], strictness: number): Compiled =>
  new Compiler(strictness).compile(statements);
