import * as dual from '../dual';
import type { Dual } from '../dual';
import { InputError } from '../inputError';
import { formatExpression } from './format';
import { parseExpression } from './parse';
import type { Expression, FunctionName } from './syntax';

/** Each function with its derivative. */
const FUNCTIONS: Record<FunctionName, [(x: number) => number, (x: number) => number]> = {
  exp: [Math.exp, Math.exp],
  sqrt: [Math.sqrt, (x) => 0.5 / Math.sqrt(x)],
  sinh: [Math.sinh, Math.cosh],
  cosh: [Math.cosh, Math.sinh],
  tanh: [Math.tanh, (x) => 1 - Math.tanh(x) ** 2],
};

/** The parameters' values, and the meaning of expressions in them. */
export class Scope {
  constructor(
    readonly values: ReadonlyMap<string, Dual> = new Map(),
    private readonly parsed = new Map<string | number, Expression>(),
  ) {}

  /** The same parameters with other values. Nothing is parsed again. */
  with(values: ReadonlyMap<string, Dual>): Scope {
    return new Scope(values, this.parsed);
  }

  parse(source: string | number): Expression {
    let expression = this.parsed.get(source);
    if (!expression) {
      expression = parseExpression(source, [...this.values.keys()]);
      this.parsed.set(source, expression);
    }
    return expression;
  }

  /** The value of a number, or of an expression without `s`. */
  number(source: string | number): Dual {
    return typeof source === 'number' ? dual.constant(source) : this.evaluate(this.parse(source));
  }

  evaluate(expression: Expression): Dual {
    const result = this.compute(expression);
    if (Number.isFinite(result.value)) return result;
    const text = formatExpression(expression).slice(0, 80);
    throw new InputError(
      `${text} is not a finite number. Look for a division by zero or the root of a negative number.`,
    );
  }

  private compute(expression: Expression): Dual {
    switch (expression.kind) {
      case 'number':
        return dual.constant(expression.value);
      case 'name': {
        const value =
          expression.name === 'pi' ? dual.constant(Math.PI) : this.values.get(expression.name);
        if (value) return value;
        throw new InputError('a plain number is needed here, without s. Use a tf block for that.');
      }
      case 'negation':
        return dual.scale(this.evaluate(expression.of), -1);
      case 'power':
        return dual.power(this.evaluate(expression.base), this.evaluate(expression.exponent));
      case 'call':
        return applyFunction(expression.name, this.evaluate(expression.of));
      case 'sum':
        return expression.operands.reduce(
          (sum, { inverse, of }) => (inverse ? dual.subtract : dual.add)(sum, this.evaluate(of)),
          dual.ZERO,
        );
      case 'product':
        return expression.operands.reduce(
          (all, { inverse, of }) => (inverse ? dual.divide : dual.multiply)(all, this.evaluate(of)),
          dual.ONE,
        );
    }
  }
}

export function applyFunction(name: FunctionName, x: Dual): Dual {
  const [f, derivative] = FUNCTIONS[name];
  return dual.noted(dual.chain(f(x.value), x, derivative(x.value)), name, x);
}
