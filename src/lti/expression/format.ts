import type { Expression } from './syntax';

/** How tightly each kind of expression binds. */
const PRECEDENCE: Record<Expression['kind'], number> = {
  sum: 0,
  product: 1,
  negation: 2,
  power: 3,
  call: 4,
  name: 4,
  number: 4,
};

/** The expression, bracketed unless it binds at least as tightly as `kind`. */
function operand(expression: Expression, kind: Expression['kind']): string {
  const text = formatExpression(expression);
  return PRECEDENCE[expression.kind] < PRECEDENCE[kind] ? `(${text})` : text;
}

/** The explicit form that a design file stores, such as `2*exp(-3*s)/(10*s+1)`. */
export function formatExpression(expression: Expression): string {
  switch (expression.kind) {
    case 'number':
      return String(expression.value);
    case 'name':
      return expression.name;
    case 'call':
      return `${expression.name}(${formatExpression(expression.of)})`;
    case 'negation':
      return `-${operand(expression.of, expression.of.kind === 'negation' ? 'power' : 'product')}`;
    case 'power':
      return `${operand(expression.base, 'call')}^${operand(expression.exponent, 'power')}`;
    case 'sum':
      return expression.operands
        .map(({ inverse, of }, i) => {
          const text = operand(of, 'product');
          if (i === 0) return text;
          return (inverse ? '-' : '+') + (text.startsWith('-') ? `(${text})` : text);
        })
        .join('');
    case 'product':
      return expression.operands
        .map(({ inverse, of }, i) =>
          i === 0 ? operand(of, 'product') : (inverse ? '/' : '*') + operand(of, 'power'),
        )
        .join('');
  }
}
