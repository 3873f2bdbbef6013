import type { Matrix } from '../../../linalg/matrix';
import { InputError } from '../../../lti/inputError';
import { expression, ExpressionError, valueAt } from '../../../optim/sdp/expression';
import { Interpreter, type Constraint, type Variable } from './interpreter';
import { marginOf, worse, type Margin } from './margins';
import type { Expression, Statement } from './syntax';
import { constantOf, type Value } from './values';

/** The worst of the constraints on one line, of which a loop or a chain makes several. */
export interface LineMargin extends Margin {
  readonly line: number;
  readonly count: number;
}

/** A variable, or what "show" asks for. */
export interface Shown {
  readonly label: string;
  readonly value?: Matrix;
  /** Why it has no value. */
  readonly problem?: string;
}

export interface Checked {
  readonly objective?: number;
  readonly margins: readonly LineMargin[];
  readonly shown: readonly Shown[];
}

/** More values than this are not worth showing. */
const MOST_SHOWN = 100;

class Checker extends Interpreter {
  private readonly margins = new Map<number, LineMargin>();
  private readonly shown: Shown[] = [];
  private objective?: number;

  constructor(private readonly answer: ReadonlyMap<string, Matrix>) {
    super();
  }

  check(statements: readonly Statement[]): Checked {
    this.run(statements);
    const variables = [...this.answer].map(([label, value]) => ({ label, value }));
    return {
      objective: this.objective,
      margins: [...this.margins.values()],
      shown: [...this.shown, ...variables],
    };
  }

  protected declare({ name }: Variable): Value {
    return expression(this.answer.get(name) ?? NaN);
  }

  protected constrain(constraint: Constraint): void {
    const { line } = this;
    const margin = marginOf(
      constraint,
      valueAt(constraint.left, []),
      valueAt(constraint.right, []),
    );
    const before = this.margins.get(line);
    this.margins.set(line, {
      ...worse(before ?? margin, margin),
      line,
      count: (before?.count ?? 0) + 1,
    });
  }

  protected aim(objective: Value): void {
    this.objective = valueAt(objective, []).data[0];
  }

  protected start(): void {}

  protected show(label: string, node: Expression): void {
    if (this.shown.length >= MOST_SHOWN) return;
    try {
      this.shown.push({ label, value: constantOf(this.scope.evaluate(node), label) });
    } catch (error) {
      if (!(error instanceof InputError || error instanceof ExpressionError)) throw error;
      this.shown.push({ label, problem: `Line ${this.line}: ${error.message}` });
    }
  }
}

/**
 * Runs the statements on the answer's numbers. It uses nothing of the solver or of the compiled problem,
 * so its objective and margins check both.
 */
export const check = (
  statements: readonly Statement[],
  answer: ReadonlyMap<string, Matrix>,
): Checked => new Checker(answer).check(statements);
