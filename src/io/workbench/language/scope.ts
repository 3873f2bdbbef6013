import { lookalike } from '../../../design/checkFields';
import { tabulate } from '../../../linalg/matrix';
import { InputError } from '../../../lti/inputError';
import { expression, transposed } from '../../../optim/sdp/expression';
import type { Algebra } from './algebra';
import { blockMatrix } from './blockMatrix';
import { norm } from './convex';
import { FUNCTIONS, requireInputs } from './functions';
import { extentOf, picked, type Subscripts } from './subscripts';
import type { Expression } from './syntax';
import { IDENTITY, numberOf, sized, type Value } from './values';

const CONSTANTS: readonly (readonly [string, Value])[] = [
  ['I', IDENTITY],
  ['pi', expression(Math.PI)],
  ['inf', expression(Infinity)],
  ['Inf', expression(Infinity)],
];

/** What other tools call things, or write where ours differs. */
const ADVICE = new Map([
  ['T', "For a transpose, write A'."],
  ['tr', 'Write trace.'],
  ['transpose', "Write A'."],
  ['sum_square', 'Write sumsq.'],
  ['sdpvar', 'Declare as in: variable P(2,2) symmetric'],
]);

/** What one step of the interpreter costs, in operations on terms. */
const OVERHEAD = 4;

/** The names of a problem, and the values of expressions in them. */
export class Scope {
  readonly names = new Map(CONSTANTS);
  /** The meaning of `end` in the subscript being read. */
  private end?: number;

  constructor(readonly algebra: Algebra) {}

  evaluate(node: Expression): Value {
    const { algebra } = this;
    algebra.budget.spend(OVERHEAD);
    switch (node.kind) {
      case 'number':
        return expression(node.value);
      case 'name':
        return node.name === 'end' && this.end !== undefined
          ? expression(this.end)
          : this.named(node.name);
      case 'call':
        return this.call(node.name, node.items);
      case 'negative':
        return algebra.negative(this.evaluate(node.of));
      case 'transpose': {
        const A = this.evaluate(node.of);
        algebra.budget.spend(A.entries.length);
        return A.identity ? A : transposed(A);
      }
      case 'chain':
        return node.rest.reduce(
          (left, [operator, right]) => algebra.apply(operator, left, this.evaluate(right)),
          this.evaluate(node.first),
        );
      case 'range':
        return this.range(node.items.map((item) => numberOf(this.evaluate(item), 'A range')));
      case 'matrix': {
        const cell = (item: Expression) =>
          item.kind === 'mirror' ? undefined : this.evaluate(item);
        return blockMatrix(
          node.rows.map((row) => row.map(cell)),
          algebra.budget,
        );
      }
      default:
        throw new InputError(
          `A value should stand in place of ${node.kind === 'text' ? `'${node.name}'` : 'the colon'}.`,
        );
    }
  }

  named(name: string): Value {
    const value = this.names.get(name);
    if (value) return value;
    if (FUNCTIONS.has(name) || name === 'norm')
      throw new InputError(`${name} is a function. Write ${name}(…).`);
    throw this.unknown(name);
  }

  subscripts(A: Value, items: readonly Expression[]): Subscripts {
    const outer = this.end;
    const values = items.map((item, k) => {
      this.end = extentOf(A, k, items.length);
      return item.kind === 'all' ? undefined : this.evaluate(item);
    });
    this.end = outer;
    return values;
  }

  private unknown(name: string): InputError {
    const known = [...this.names.keys(), ...FUNCTIONS.keys(), 'norm'];
    const near = lookalike(
      name,
      known.filter((other) => other.length > 2 || other.toLowerCase() === name.toLowerCase()),
    );
    const cure =
      ADVICE.get(name) ??
      (near
        ? `Did you mean ${near}?`
        : `Give it a value above, or declare it with "variable ${name}".`);
    return new InputError(`${name} is not defined. ${cure}`);
  }

  private call(name: string, items: readonly Expression[]): Value {
    const A = this.names.get(name);
    if (A) return picked(name, sized(A), this.subscripts(A, items), this.algebra.budget);
    const input = (item: Expression) => sized(this.evaluate(item));
    if (name === 'norm') {
      requireInputs(name, 'X[, kind]', items.length);
      const [X, kind] = items;
      const chosen = !kind
        ? 2
        : kind.kind === 'text'
          ? kind.name
          : numberOf(input(kind), 'The kind of norm');
      return norm(this.algebra, input(X), chosen);
    }
    const builtin = FUNCTIONS.get(name);
    if (!builtin) throw this.unknown(name);
    requireInputs(name, builtin.inputs, items.length);
    return builtin.run(this.algebra, items.map(input));
  }

  private range(numbers: readonly number[]): Value {
    const [from, step, to] = numbers.length === 2 ? [numbers[0], 1, numbers[1]] : numbers;
    const steps = step === 0 ? -1 : Math.floor((to - from) / step + 1e-10);
    const count = steps >= 0 ? steps + 1 : 0;
    this.algebra.budget.allocate(1, count);
    return expression(tabulate(1, count, (_, k) => from + k * step));
  }
}
