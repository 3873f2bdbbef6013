import { chainOf, literal, negation, productOf, S, type Expression, type Operand } from './syntax';

const isNumber = (expression: Expression, value: number) =>
  expression.kind === 'number' && expression.value === value;

/** Takes a leading minus sign off. */
const signed = (of: Expression): Operand =>
  of.kind === 'negation' ? { inverse: true, of: of.of } : { inverse: false, of };

/** The polynomial in s with these coefficients, highest power first. */
function polynomial(coefficients: readonly Expression[]): Expression {
  const terms = coefficients.flatMap((coefficient, i): Operand[] => {
    const { inverse, of } = signed(coefficient);
    const degree = coefficients.length - 1 - i;
    if (isNumber(of, 0)) return [];
    if (degree === 0) return [{ inverse, of }];
    const power: Expression =
      degree === 1 ? S : { kind: 'power', base: S, exponent: literal(degree) };
    return [{ inverse, of: isNumber(of, 1) ? power : productOf(of, power) }];
  });
  return chainOf('sum', terms);
}

function rootFactor(root: Expression): Expression {
  const { inverse, of } = signed(root);
  if (isNumber(of, 0)) return S;
  return chainOf('sum', [
    { inverse: false, of: S },
    { inverse: !inverse, of },
  ]);
}

function ratio(above: Expression[], below: Expression, deadTime?: Expression): Expression {
  const factors = above.filter((factor) => !isNumber(factor, 1));
  if (deadTime) factors.push({ kind: 'call', name: 'exp', of: productOf(negation(deadTime), S) });
  const operands = factors.map((of) => ({ inverse: false, of }));
  if (!isNumber(below, 1)) operands.push({ inverse: true, of: below });
  return chainOf('product', operands);
}

/** MATLAB's `tf(numerator, denominator)` as an expression. */
export function fromCoefficients(
  numerator: readonly Expression[],
  denominator: readonly Expression[],
  deadTime?: Expression,
): Expression {
  return ratio([polynomial(numerator)], polynomial(denominator), deadTime);
}

/** MATLAB's `zpk(zeros, poles, gain)`, with real roots, as an expression. */
export function fromRoots(
  zeros: readonly Expression[],
  poles: readonly Expression[],
  gain: Expression,
  deadTime?: Expression,
): Expression {
  return ratio([gain, ...zeros.map(rootFactor)], productOf(...poles.map(rootFactor)), deadTime);
}
