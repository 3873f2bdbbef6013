import { isConstant, type Dual, type Step, type Tape } from '../../lti/dual';
import { InputError } from '../../lti/inputError';
import { atomsOf, expanded, number, powerOf, sum } from './formula';
import type { Algebra, Curve, Formula } from './formula';

/** A sound design that cannot be written as a linear fractional transformation. */
export class NoLft extends InputError {}

/** Whole powers beyond this are enclosed like other functions, not multiplied out. */
const MAX_POWER = 24;

const CURVES: Readonly<Record<string, Curve | undefined>> = {
  exp: { at: Math.exp },
  sqrt: { at: Math.sqrt, needs: 'nonNegative' },
  sinh: { at: Math.sinh },
  cosh: { at: Math.cosh, even: true },
  tanh: { at: Math.tanh },
  log: { at: Math.log, needs: 'positive' },
};

/** Reads the formulas of recorded numbers. The tuned variables come before the uncertain ones. */
export class Trace {
  private readonly formulas = new Map<Dual, Formula>();

  constructor(
    private readonly tape: Tape,
    private readonly algebra: Algebra,
    /** A name for each variable. */
    private readonly names: readonly string[],
    private readonly tuned: number,
  ) {}

  isUncertain({ slopes }: Dual): boolean {
    return slopes.some(({ variable }) => variable >= this.tuned);
  }

  formula(x: Dual): Formula {
    if (isConstant(x)) return number(x.value);
    if (!this.isUncertain(x)) return powerOf(this.algebra.tuned(this.expression(x), x.value));
    const formula = this.formulas.get(x) ?? this.read(x);
    this.formulas.set(x, formula);
    return formula;
  }

  /** The number as an expression in the variables' names. */
  expression(x: Dual): string {
    if (isConstant(x)) return `(${x.value})`;
    const { operation, a, b } = this.step(x);
    if (operation === 'variable') return this.names[x.slopes[0].variable];
    return operation in CURVES
      ? `${operation}(${this.expression(a)})`
      : `(${this.expression(a)}${operation}${this.expression(b)})`;
  }

  private step(x: Dual): Step {
    const step = this.tape.get(x);
    if (step) return step;
    throw new NoLft('its numbers are solved for, and have no formula in the uncertain parameters.');
  }

  private read(x: Dual): Formula {
    const { algebra } = this;
    const step = this.step(x);
    const [a, b] = [this.formula(step.a), this.formula(step.b)];
    switch (step.operation) {
      case 'variable': {
        const [{ variable }] = x.slopes;
        return powerOf(algebra.parameter(this.names[variable], variable - this.tuned));
      }
      case '+':
        return sum(a, b);
      case '-':
        return sum(a, expanded(b, number(-1)));
      case '*':
        return algebra.times(a, b);
      case '/':
        return algebra.times(a, algebra.power(b, -1));
      case '^':
        return isConstant(step.b)
          ? this.raised(a, step.b.value)
          : this.call('exp', algebra.times(b, this.call('log', a)));
      default:
        return this.call(step.operation, a);
    }
  }

  private raised(base: Formula, exponent: number): Formula {
    const whole = Number.isInteger(exponent);
    if (whole && Math.abs(exponent) <= MAX_POWER) return this.algebra.power(base, exponent);
    if (exponent < 0) return this.algebra.power(this.raised(base, -exponent), -1);
    const at = (x: number) => x ** exponent;
    const curve: Curve = whole ? { at, even: exponent % 2 === 0 } : { at, needs: 'nonNegative' };
    return this.enclosed(curve, base, (text) => `(${text})^${exponent}`);
  }

  private call(name: string, argument: Formula): Formula {
    const curve = CURVES[name];
    if (curve) return this.enclosed(curve, argument, (text) => `${name}(${text})`);
    throw new NoLft(`it takes ${name} of an uncertain parameter, which cannot be enclosed.`);
  }

  private enclosed(curve: Curve, of: Formula, label: (argument: string) => string): Formula {
    const atoms = atomsOf([of]);
    if (atoms.length === 0) return number(curve.at(of[0]?.coefficient ?? 0));
    if (atoms.every(({ kind }) => kind !== 'tuned'))
      return powerOf(this.algebra.curve(curve, of, label));
    throw new NoLft(
      `it takes ${label('…')} of tuned and uncertain numbers together. Take it of each alone.`,
    );
  }
}
