import * as dual from '../dual';
import { fingerprint, isConstant, isZero, MINUS_ONE, ONE, ZERO, type Dual } from '../dual';
import { applyFunction, type Scope } from '../expression/evaluate';
import { formatExpression } from '../expression/format';
import { mentions, type Expression } from '../expression/syntax';
import { InputError } from '../inputError';
import { LIMITS } from '../limits';
import { addPolynomials, commonMultiple, expand, S_FACTOR } from './polynomial';
import { splitFactor, totalDegree, without, type Polynomial } from './polynomial';

/**
 * gain · exp(−delay · s) · Π numerator / Π denominator. Products stay factored as they were
 * written. A constant factor is either s or equal to 1 at s = 0.
 */
export interface Term {
  readonly gain: Dual;
  readonly delay: Dual;
  readonly numerator: readonly Polynomial[];
  readonly denominator: readonly Polynomial[];
}

/** An expression that is no sum of terms. */
export class Irrational extends InputError {}

const ONLY_BLOCKS =
  'Only a tf block can be that. Here, use whole powers of s and factors such as exp(-2*s).';

const plain = (gain: Dual): Term => ({ gain, delay: ZERO, numerator: [], denominator: [] });

/** A polynomial as a term; none if it is zero. */
export function polynomialTerm(p: Polynomial): Term[] {
  const powers = p.findIndex((a) => !isZero(a));
  if (powers < 0) return [];
  const core = p.slice(powers, p.findLastIndex((a) => !isZero(a)) + 1);
  const gain = core.length === 1 || core.every(isConstant) ? core[0] : ONE;
  const numerator = Array<Polynomial>(powers).fill(S_FACTOR);
  if (core.length > 1) numerator.push(core.map((a) => dual.divide(a, gain)));
  return [{ ...plain(gain), numerator }];
}

function multiplyTerms(a: Term, b: Term): Term {
  const numerator = [...a.numerator, ...b.numerator];
  const denominator = [...a.denominator, ...b.denominator];
  if (Math.max(totalDegree(numerator), totalDegree(denominator)) > LIMITS.degree) {
    throw new InputError(`the degree is above ${LIMITS.degree}. Use a state-space block.`);
  }
  const gain = dual.multiply(a.gain, b.gain);
  return { gain, delay: dual.add(a.delay, b.delay), numerator, denominator };
}

/** The sum of two terms with the same dead time. */
function addTerms(a: Term, b: Term): Term[] {
  const denominator = commonMultiple(a.denominator, b.denominator);
  const [overA, overB] = [a, b].map((t) => [
    ...t.numerator,
    ...without(denominator, t.denominator),
  ]);
  const restA = without(overA, overB);
  const shared = { ...a, gain: ONE, numerator: without(overA, restA), denominator };
  const rest = addPolynomials(expand(restA, a.gain), expand(without(overB, overA), b.gain));
  return polynomialTerm(rest).map((term) => multiplyTerms(shared, term));
}

function collect(terms: readonly Term[]): Term[] {
  const byDelay = new Map<string, Term[]>();
  for (const term of terms) {
    const key = fingerprint(term.delay);
    const earlier = byDelay.get(key)?.[0];
    byDelay.set(key, earlier ? addTerms(earlier, term) : [term]);
    if (byDelay.size > LIMITS.delays) {
      throw new InputError(`there are more than ${LIMITS.delays} different dead times.`);
    }
  }
  return [...byDelay.values()].flat();
}

export const product = (a: readonly Term[], b: readonly Term[]): Term[] =>
  collect(a.flatMap((x) => b.map((y) => multiplyTerms(x, y))));

export function reciprocal(terms: readonly Term[]): Term[] {
  if (terms.length === 0) throw new InputError('a denominator is zero. Change it.');
  if (terms.length > 1) {
    throw new Irrational(`a dead time is added to other terms in a denominator. ${ONLY_BLOCKS}`);
  }
  const [{ gain, delay, numerator, denominator }] = terms;
  const inverse = { gain: dual.divide(ONE, gain), delay: dual.scale(delay, -1) };
  return [{ ...inverse, numerator: denominator, denominator: numerator }];
}

const irrational = (expression: Expression) =>
  new Irrational(`${formatExpression(expression).slice(0, 80)} is irrational in s. ${ONLY_BLOCKS}`);

/** The terms of an expression, one for each different dead time. */
export function toTerms(expression: Expression, scope: Scope): Term[] {
  if (expression.kind === 'number' || !mentions(expression, 's')) {
    return polynomialTerm([scope.evaluate(expression)]);
  }
  const negated = (of: Expression) => product([plain(MINUS_ONE)], toTerms(of, scope));
  switch (expression.kind) {
    case 'name':
      return polynomialTerm(S_FACTOR);
    case 'negation':
      return negated(expression.of);
    case 'sum':
      return collect(
        expression.operands.flatMap(({ inverse, of }) =>
          inverse ? negated(of) : toTerms(of, scope),
        ),
      );
    case 'product':
      return expression.operands
        .map(({ inverse, of }) => (inverse ? reciprocal(toTerms(of, scope)) : toTerms(of, scope)))
        .reduce(product);
    case 'power': {
      if (mentions(expression.exponent, 's')) throw irrational(expression);
      const exponent = scope.evaluate(expression.exponent);
      if (!isConstant(exponent) || !Number.isInteger(exponent.value)) throw irrational(expression);
      if (Math.abs(exponent.value) > LIMITS.degree) {
        throw new InputError(
          `the power ${exponent.value} is beyond the limit of ${LIMITS.degree}.`,
        );
      }
      const base = toTerms(expression.base, scope);
      const factor = exponent.value < 0 ? reciprocal(base) : base;
      return Array<Term[]>(Math.abs(exponent.value))
        .fill(factor)
        .reduce(product, [plain(ONE)]);
    }
    case 'call': {
      const [inner = plain(ZERO), ...others] = toTerms(expression.of, scope);
      const [offset, slope = ZERO, ...higher] = expand(inner.numerator, inner.gain);
      const affine = others.length + higher.length + inner.denominator.length === 0;
      if (expression.name !== 'exp' || !affine || !isZero(inner.delay))
        throw irrational(expression);
      return [{ ...plain(applyFunction('exp', offset)), delay: dual.scale(slope, -1) }];
    }
  }
}

/** Whether two factors are the same but for rounding. */
function coincide(p: Polynomial, q: Polynomial): boolean {
  const size = (k: number) => (k === 1 && p.length === 3 ? Math.sqrt(Math.abs(p[2].value)) : 0);
  return (
    p.length === q.length &&
    p.every((a, k) =>
      isConstant(a) && isConstant(q[k])
        ? Math.abs(a.value - q[k].value) <= 1e-10 * Math.max(Math.abs(a.value), size(k))
        : fingerprint(a) === fingerprint(q[k]),
    )
  );
}

/** Splits the constant factors down to their roots, and cancels those above and below. */
export function reduceTerm(term: Term): { term: Term; cancelled: Polynomial[] } {
  const numbers = [term.gain, term.delay, ...term.numerator.flat(), ...term.denominator.flat()];
  if (numbers.some((a) => !Number.isFinite(a.value)) || isZero(term.gain)) {
    throw new InputError('the coefficients are too large or too small. Choose other units.');
  }
  const numerator = term.numerator.flatMap(splitFactor);
  const cancelled: Polynomial[] = [];
  const denominator = term.denominator.flatMap(splitFactor).filter((factor) => {
    const twin = numerator.findIndex((other) => coincide(factor, other));
    if (twin >= 0) cancelled.push(...numerator.splice(twin, 1));
    return twin < 0;
  });
  return { term: { ...term, numerator, denominator }, cancelled };
}
