import { range } from '../../../linalg/matrix';
import { InputError } from '../../../lti/inputError';
import { expression, part, sizeText } from '../../../optim/sdp/expression';
import { Algebra } from './algebra';
import { onLine } from './limits';
import { Scope } from './scope';
import { replaced } from './subscripts';
import type { Comparison, Declaration, Expression, Labelled, Relation, Statement } from './syntax';
import { constantOf, countOf, isScalar, matched, numberOf, sized, type Value } from './values';

/** `left` ⪯ `right`, or ≤ entry by entry, or = entry by entry. Both have one size. */
export interface Constraint {
  readonly kind: 'matrix' | 'entries' | 'equality';
  readonly strict: boolean;
  readonly left: Value;
  readonly right: Value;
}

export interface Variable {
  readonly name: string;
  readonly rows: number;
  readonly cols: number;
  readonly structure: Declaration['structure'];
  readonly lower: number;
  readonly upper: number;
}

const TESTS: Readonly<Record<string, (a: number, b: number) => boolean>> = {
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  '==': (a, b) => a === b,
  '~=': (a, b) => a !== b,
};

function constraintOf(A: Value, relation: Relation, B: Value): Constraint {
  if (relation === '~=') throw new InputError('~= is for "if". A constraint takes <=, >= or ==.');
  const wide = isScalar(A) ? B : A;
  const definite = /^[<>]/.test(relation) && wide.rows === wide.cols;
  const side = (M: Value) => (definite && isScalar(M) ? { ...M, identity: true } : M);
  if (!isScalar(A) && !isScalar(B) && (A.rows !== B.rows || A.cols !== B.cols)) {
    throw new InputError(
      `Cannot compare a ${sizeText(A)} with a ${sizeText(B)} matrix. Check the sizes, and for a missing '.`,
    );
  }
  const sides = matched(side(A), side(B), 'compare');
  const [left, right] = relation.includes('>') ? sides.reverse() : sides;
  const kind = relation === '==' ? 'equality' : definite ? 'matrix' : 'entries';
  return { kind, strict: !relation.endsWith('='), left, right };
}

/**
 * Runs a problem's statements. They are run twice: with unknowns for the variables, which sets the
 * problem up, and with the answer's numbers, which checks it.
 */
export abstract class Interpreter {
  protected readonly algebra = new Algebra();
  protected readonly scope = new Scope(this.algebra);
  protected readonly variables = new Map<string, Value>();
  protected line = 1;

  protected abstract declare(variable: Variable): Value;
  /** `interior` asks that every iterate meet it strictly. */
  protected abstract constrain(constraint: Constraint, interior: boolean): void;
  protected abstract aim(objective: Value, sense: 'minimize' | 'maximize'): void;
  protected abstract start(name: string, value: Value): void;
  protected abstract show(items: readonly Labelled[], asPlot: boolean): void;

  protected run(statements: readonly Statement[]): void {
    for (const statement of statements) {
      this.line = this.algebra.terms.line = statement.line;
      onLine(statement.line, () => this.perform(statement));
    }
  }

  protected assign(name: string, value: Value): void {
    if (this.variables.has(name)) {
      throw new InputError(
        `${name} is a variable. Constrain it with ==, or write "start ${name} = …".`,
      );
    }
    this.scope.names.set(name, value);
  }

  private perform(statement: Statement): void {
    const { scope } = this;
    switch (statement.kind) {
      case 'variable':
        return this.declareAll(statement);
      case 'assign': {
        const { name, subscripts } = statement;
        const value = scope.evaluate(statement.value);
        if (!subscripts) return this.assign(name, value);
        if (!scope.names.has(name)) {
          throw new InputError(
            `${name} has no size yet. Write "${name} = zeros(m, n)" above or, for an equality, ==.`,
          );
        }
        const A = sized(scope.named(name));
        return this.assign(
          name,
          replaced(name, A, scope.subscripts(A, subscripts), sized(value), this.algebra.budget),
        );
      }
      case 'constraint': {
        const sides = statement.sides.map((side) => scope.evaluate(side));
        return statement.relations.forEach((relation, k) =>
          this.constrain(constraintOf(sides[k], relation, sides[k + 1]), false),
        );
      }
      case 'minimize':
      case 'maximize':
        return this.aim(sized(scope.evaluate(statement.value)), statement.kind);
      case 'start':
        return this.start(statement.name, scope.evaluate(statement.value));
      case 'show':
      case 'plot':
        return this.show(statement.items, statement.kind === 'plot');
      case 'if':
        return this.run(this.holds(statement.test) ? statement.body : statement.otherwise);
      case 'for': {
        const values = sized(scope.evaluate(statement.values));
        for (const j of range(values.cols)) {
          this.algebra.budget.spend(10 + values.rows);
          this.assign(statement.name, part(values, 0, j, values.rows, 1));
          this.run(statement.body);
        }
      }
    }
  }

  private holds({ sides, relations }: Comparison): boolean {
    const numbers = sides.map((side) => numberOf(this.scope.evaluate(side), 'A condition'));
    return relations.every((relation, k) =>
      TESTS[relation.replace('.', '')](numbers[k], numbers[k + 1]),
    );
  }

  private boundsOf(bounds?: Expression): ArrayLike<number> {
    if (!bounds) return [-Infinity, Infinity];
    const { data } = constantOf(this.scope.evaluate(bounds), 'A bound');
    if (data.length === 2 && data[0] < data[1]) return data;
    throw new InputError('Give the bounds as [lower, upper], the lower first, with inf for none.');
  }

  private declareAll({ names, structure, bounds, strictly = false }: Declaration): void {
    const { 0: lower, 1: upper } = this.boundsOf(bounds);
    for (const { name, size } of names) {
      if (this.variables.has(name)) {
        throw new InputError(`${name} is declared twice. For several of them, declare a vector.`);
      }
      const counts = size.map((item) => countOf(this.scope.evaluate(item), 'A size'));
      const [rows = 1, cols = structure === 'full' ? 1 : rows] = counts;
      if (counts.length > 2 || (structure !== 'full' && (rows !== cols || counts.length === 0))) {
        throw new InputError(
          `Give the size of ${name} as ${name}(${structure === 'full' ? 'm' : 'n'}, n).`,
        );
      }
      this.algebra.budget.allocate(rows, cols);
      const X = this.declare({ name, rows, cols, structure, lower, upper });
      this.assign(name, X);
      this.variables.set(name, X);
      const relation = structure === 'full' ? '.<=' : '<=';
      if (lower > -Infinity) this.constrain(constraintOf(expression(lower), relation, X), strictly);
      if (upper < Infinity) this.constrain(constraintOf(X, relation, expression(upper)), strictly);
    }
  }
}
