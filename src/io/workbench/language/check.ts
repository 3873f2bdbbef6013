import type { Matrix } from '../../../linalg/matrix';
import { InputError } from '../../../lti/inputError';
import { expression, valueAt } from '../../../optim/sdp/expression';
import { Interpreter, type Constraint, type Variable } from './interpreter';
import { marginOf, worse, type Margin } from './margins';
import { LineError, onLine } from './limits';
import type { Labelled, Statement } from './syntax';
import { constantOf, type Value } from './values';

/** The worst of the constraints on one line, of which a loop or a chain makes several. */
export interface LineMargin extends Margin {
  readonly line: number;
  readonly count: number;
}

export interface Shown {
  readonly label: string;
  readonly value: Matrix;
}

export interface Checked {
  readonly objective?: number;
  readonly margins: readonly LineMargin[];
  /** What "show" asks for, and then the variables. */
  readonly shown: readonly Shown[];
  /** For each "plot", its abscissa and then its curves. */
  readonly plots: readonly (readonly Shown[])[];
  /** Why something could not be shown. */
  readonly problems: readonly string[];
}

/** What a loop would show or plot beyond these is left out. */
const MOST = { shown: 100, plots: 8, problems: 3 };

class Checker extends Interpreter {
  private readonly margins = new Map<number, LineMargin>();
  private readonly shown: Shown[] = [];
  private readonly plots: Shown[][] = [];
  private readonly problems: string[] = [];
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
      shown: [...this.shown.slice(0, MOST.shown), ...variables],
      plots: this.plots.slice(0, MOST.plots),
      problems: this.problems.slice(0, MOST.problems),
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

  protected show(items: readonly Labelled[], asPlot: boolean): void {
    const evaluated = ({ label, value }: Labelled) => ({
      label,
      value: constantOf(this.scope.evaluate(value), label),
    });
    try {
      onLine(this.line, () => {
        if (asPlot) this.plots.push(plottable(items.map(evaluated)));
        else this.shown.push(...items.map(evaluated));
      });
    } catch (error) {
      if (!(error instanceof LineError)) throw error;
      this.problems.push(error.message);
    }
  }
}

function plottable(values: Shown[]): Shown[] {
  const { length } = values[0].value.data;
  if (values.length > 1 && values.every(({ value }) => value.data.length === length)) return values;
  throw new InputError('Write "plot x, y", with vectors of one length.');
}

/**
 * Runs the statements on the answer's numbers. It uses nothing of the solver or of the compiled problem,
 * so its objective and margins check both.
 */
export const check = (
  statements: readonly Statement[],
  answer: ReadonlyMap<string, Matrix>,
): Checked => new Checker(answer).check(statements);
