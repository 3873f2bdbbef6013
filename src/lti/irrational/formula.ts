// An expression as a function of complex s.
import { complex, exponential, minus, modulus, plus, times } from '../../linalg/complex';
import type { Complex } from '../../linalg/complex';
import { range } from '../../linalg/matrix';
import { isConstant } from '../dual';
import type { Scope } from '../expression/evaluate';
import { formatExpression } from '../expression/format';
import { mentions, type Expression } from '../expression/syntax';
import { mergeNodes } from '../frequency/grid';
import * as scaled from './scaled';
import { exact, logSize, plain, type Scaled } from './scaled';

/** The value at s, with the derivative by `variable`. */
export type Formula = (s: Complex, variable?: number) => Scaled;

/** The index of the term that is far larger than all others, or −1. */
const dominant = (logs: readonly number[]) =>
  logs.findIndex((log, k) => logs.every((other, i) => i === k || log > other + 1));

/** Compiles expressions, and notes what their analysis needs. */
export class Compiler {
  /** The variables on which they depend. */
  readonly variables = new Set<number>();
  /** Every factor whose zeros could be poles, each after those that it contains. */
  readonly divisors = new Map<string, Formula>();
  /** For each sum, its dominant term at s; for each function, whether its argument is large. */
  private readonly regimes: ((s: Complex) => number)[] = [];

  constructor(private readonly scope: Scope) {}

  compile(expression: Expression, divides = false): Formula {
    const formula = this.build(expression, divides);
    const { kind } = expression;
    const canVanish = kind === 'sum' || (kind === 'call' && expression.name.endsWith('h'));
    if (divides && canVanish && mentions(expression, 's'))
      this.divisors.set(formatExpression(expression), formula);
    return formula;
  }

  /** The frequencies at which one regime gives way to another, to half a decade. */
  corners(): number[] {
    const frequencies = range(61, -30).map((k) => 10 ** (k / 2 + 0.13));
    const found = this.regimes.flatMap((regime) => {
      // A little right of the axis, so that ripples die away.
      const clear = frequencies
        .map((at) => ({ at, kind: regime(complex(0.01 * at, at)) }))
        .filter(({ kind }) => kind >= 0);
      return clear
        .slice(1)
        .flatMap(({ at, kind }, k) => (kind === clear[k].kind ? [] : Math.sqrt(at * clear[k].at)));
    });
    return found.length > 0 ? mergeNodes(found, []) : [1];
  }

  /** With `divides`, its zeros could be poles. */
  private build(expression: Expression, divides: boolean): Formula {
    if (expression.kind === 'number' || !mentions(expression, 's')) return this.fixed(expression);
    switch (expression.kind) {
      case 'name':
        return (s) => exact(s);
      case 'negation': {
        const of = this.compile(expression.of, divides);
        return (s, v) => scaled.scaledBy(of(s, v), -1);
      }
      case 'sum': {
        const terms = expression.operands.map(({ inverse, of }) =>
          this.compile(inverse ? { kind: 'negation', of } : of),
        );
        this.regimes.push((s) => dominant(terms.map((term) => logSize(term(s)))));
        return (s, v) => scaled.sum(terms.map((term) => term(s, v)));
      }
      case 'product': {
        const factors = expression.operands.map(({ inverse, of }): Formula => {
          const factor = this.compile(of, divides !== inverse);
          return inverse ? (s, v) => scaled.reciprocal(factor(s, v)) : factor;
        });
        return factors.reduce((a, b) => (s, v) => scaled.product(a(s, v), b(s, v)));
      }
      case 'power':
        return this.power(expression.base, expression.exponent, divides);
      case 'call':
        return this.call(expression, divides);
    }
  }

  private fixed(expression: Expression): Formula {
    const { value, slopes } = this.scope.evaluate(expression);
    const alone = exact(complex(value));
    const varied = new Map(
      slopes.map((s) => [s.variable, exact(alone.mantissa, complex(s.slope))]),
    );
    for (const variable of varied.keys()) this.variables.add(variable);
    return (_, variable) => (variable !== undefined && varied.get(variable)) || alone;
  }

  private power(base: Expression, exponent: Expression, divides: boolean): Formula {
    if (mentions(exponent, 's')) {
      const [of, to] = [this.compile(base), this.argument(exponent)];
      return (s, v) => scaled.exp(scaled.product(to(s, v), scaled.logarithm(of(s, v))));
    }
    const number = this.scope.evaluate(exponent);
    const [of, to] = [this.compile(base, divides !== number.value < 0), this.fixed(exponent)];
    return isConstant(number) && Number.isInteger(number.value) && Math.abs(number.value) < 1e9
      ? (s, v) => scaled.wholePower(of(s, v), number.value)
      : (s, v) => scaled.power(of(s, v), to(s, v));
  }

  private call({ name, of }: Expression & { kind: 'call' }, divides: boolean): Formula {
    if (name === 'sqrt') return this.power(of, { kind: 'number', value: 0.5 }, divides);
    if (name === 'tanh') {
      const [above, below] = (['sinh', 'cosh'] as const).map((part, k) =>
        this.compile({ kind: 'call', name: part, of }, divides !== k > 0),
      );
      return (s, v) => scaled.product(above(s, v), scaled.reciprocal(below(s, v)));
    }
    const x = this.argument(of);
    if (name === 'exp') return (s, v) => scaled.exp(x(s, v));
    return (s, v) => scaled.hyperbolic(x(s, v), name === 'cosh' ? 1 : -1);
  }

  private argument(expression: Expression): Formula {
    const x = this.compile(expression, false);
    this.regimes.push((s) => Number(logSize(x(s)) > 0));
    return x;
  }
}

/** Beyond this relative error, a value is taken from its neighbours. */
const NOISY = 1e-9;
const ON_CIRCLE = range(8).map((k) => exponential(complex(0, (Math.PI * (k + 0.5)) / 4)));

const meanOf = (values: readonly Scaled[]) =>
  plain(scaled.scaledBy(scaled.sum(values), 1 / values.length));

const timesPower = (x: Scaled, s: Complex, power: number) =>
  plain(scaled.product(x, scaled.wholePower(exact(s), power)));

/** The value at s by Cauchy's formula, as the mean over a circle, unless its error would exceed `noise`. */
function fromCircle(f: (s: Complex) => Scaled, s: Complex, radius: number, noise: number) {
  const points = ON_CIRCLE.map((z) => plus(s, times(z, complex(radius))));
  const around = points.map(f);
  // About the origin, a pole may remain: then s·f or s²·f is level.
  for (const order of modulus(s) < radius / 2 ? [0, 1, 2, 3] : [0]) {
    const values = around.map((x, k) => timesPower(x, points[k], order));
    const mean = meanOf(values);
    const gap = (x: Scaled) => modulus(minus(x.mantissa, mean.mantissa)) / modulus(mean.mantissa);
    if (!values.every((x) => gap(x) < 0.7)) continue;
    // Across a branch cut, half of the points give another mean.
    const error = gap(meanOf(values.filter((_, k) => k % 2 === 0)));
    return error > noise ? undefined : timesPower(mean, s, -order);
  }
  return undefined;
}

/**
 * The formula as ordinary numbers, continued through its removable singularities. A value that
 * cancellation spoils is taken from the smallest circle on which it does not. `scale` is the lowest corner.
 */
export function continued(formula: Formula, scale: number): Formula {
  return (s, variable) => {
    const raw = plain(formula(s, variable));
    if (raw.noise < NOISY) return raw;
    const reach = Math.max(modulus(s), scale);
    for (let radius = 1e-7 * reach; radius < reach; radius *= 3) {
      if (formula(plus(s, complex(radius))).noise < NOISY)
        return fromCircle((z) => formula(z, variable), s, radius, raw.noise) ?? raw;
    }
    return raw;
  };
}
