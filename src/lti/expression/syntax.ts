export const FUNCTIONS = ['exp', 'sqrt', 'sinh', 'cosh', 'tanh'] as const;
export type FunctionName = (typeof FUNCTIONS)[number];

export const RESERVED_NAMES: readonly string[] = ['s', 'pi', ...FUNCTIONS];

export const isFunction = (name: string): name is FunctionName =>
  FUNCTIONS.some((known) => known === name);

/** A term of a sum (`inverse` subtracts it) or a factor of a product (`inverse` divides by it). */
export interface Operand {
  readonly inverse: boolean;
  readonly of: Expression;
}

export type Expression =
  | { readonly kind: 'number'; readonly value: number }
  | { readonly kind: 'name'; readonly name: string }
  | { readonly kind: 'sum' | 'product'; readonly operands: readonly Operand[] }
  | { readonly kind: 'negation'; readonly of: Expression }
  | { readonly kind: 'power'; readonly base: Expression; readonly exponent: Expression }
  | { readonly kind: 'call'; readonly name: FunctionName; readonly of: Expression };

export const S: Expression = { kind: 'name', name: 's' };

export const negation = (of: Expression): Expression => ({ kind: 'negation', of });

export const literal = (value: number): Expression =>
  value < 0 ? negation(literal(-value)) : { kind: 'number', value };

/** A sum or product; a single operand stands for itself. */
export function chainOf(kind: 'sum' | 'product', operands: readonly Operand[]): Expression {
  if (operands.length === 0) return literal(kind === 'sum' ? 0 : 1);
  const [first, ...rest] = operands;
  if (!first.inverse) return rest.length === 0 ? first.of : { kind, operands };
  return kind === 'sum'
    ? chainOf(kind, [{ inverse: false, of: negation(first.of) }, ...rest])
    : { kind, operands: [{ inverse: false, of: literal(1) }, ...operands] };
}

export const productOf = (...factors: Expression[]): Expression =>
  chainOf(
    'product',
    factors.map((of) => ({ inverse: false, of })),
  );

/** Whether `name` occurs anywhere in the expression. */
export function mentions(expression: Expression, name: string): boolean {
  switch (expression.kind) {
    case 'number':
      return false;
    case 'name':
      return expression.name === name;
    case 'sum':
    case 'product':
      return expression.operands.some(({ of }) => mentions(of, name));
    case 'power':
      return mentions(expression.base, name) || mentions(expression.exponent, name);
    default:
      return mentions(expression.of, name);
  }
}
