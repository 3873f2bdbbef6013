/** The derivative of a number with respect to one variable. */
export interface Slope {
  readonly variable: number;
  readonly slope: number;
}

/**
 * A number with its derivatives (forward-mode differentiation), sorted by variable. A slope is
 * kept even when it is zero, so that what depends on a variable is the same at every point.
 */
export interface Dual {
  readonly value: number;
  readonly slopes: readonly Slope[];
}

/** How a number was made: an operator, a function's name or 'variable', and its operands. */
export interface Step {
  readonly operation: string;
  readonly a: Dual;
  readonly b: Dual;
}

export type Tape = ReadonlyMap<Dual, Step>;

let tape: Map<Dual, Step> | undefined;

/** Runs `action`, and tells how each number that it made from the variables came about. */
export function recording<T>(action: () => T): { result: T; tape: Tape } {
  const steps = (tape = new Map<Dual, Step>());
  try {
    return { result: action(), tape: steps };
  } finally {
    tape = undefined;
  }
}

/** `result`, noted on the tape while there is one. */
export function noted(result: Dual, operation: string, a = ZERO, b = ZERO): Dual {
  if (tape && !isConstant(result)) tape.set(result, { operation, a, b });
  return result;
}

const NONE: readonly Slope[] = [];

export const constant = (value: number): Dual => ({ value, slopes: NONE });
export const ZERO = constant(0);
export const ONE = constant(1);
export const MINUS_ONE = constant(-1);

export const variable = (index: number, value: number): Dual =>
  noted({ value, slopes: [{ variable: index, slope: 1 }] }, 'variable');

export const isConstant = (a: Dual): boolean => a.slopes.length === 0;

/** Whether the number is zero whatever the variables are. */
export const isZero = (a: Dual): boolean => a.value === 0 && isConstant(a);

/** f(a, b), given its value and its two partial derivatives. */
export function chain(value: number, a: Dual, byA: number, b = ZERO, byB = 0): Dual {
  if (isConstant(a) && isConstant(b)) return constant(value);
  const slopes: Slope[] = [];
  for (let i = 0, j = 0; i < a.slopes.length || j < b.slopes.length;) {
    const nextA = i < a.slopes.length ? a.slopes[i].variable : Infinity;
    const nextB = j < b.slopes.length ? b.slopes[j].variable : Infinity;
    let slope = 0;
    if (nextA <= nextB) slope += byA * a.slopes[i++].slope;
    if (nextB <= nextA) slope += byB * b.slopes[j++].slope;
    slopes.push({ variable: Math.min(nextA, nextB), slope });
  }
  return { value, slopes };
}

export const add = (a: Dual, b: Dual): Dual =>
  noted(chain(a.value + b.value, a, 1, b, 1), '+', a, b);

export const subtract = (a: Dual, b: Dual): Dual =>
  noted(chain(a.value - b.value, a, 1, b, -1), '-', a, b);

export const scale = (a: Dual, factor: number): Dual =>
  noted(chain(a.value * factor, a, factor), '*', a, tape && constant(factor));

export function multiply(a: Dual, b: Dual): Dual {
  if (a === ONE) return b;
  if (b === ONE) return a;
  if (isZero(a) || isZero(b)) return ZERO;
  return noted(chain(a.value * b.value, a, b.value, b, a.value), '*', a, b);
}

export function divide(a: Dual, b: Dual): Dual {
  const quotient = a.value / b.value;
  if (isZero(a)) return constant(quotient);
  return noted(chain(quotient, a, 1 / b.value, b, -quotient / b.value), '/', a, b);
}

export function power(a: Dual, b: Dual): Dual {
  const value = a.value ** b.value;
  const byBase = b.value === 0 ? 0 : b.value * a.value ** (b.value - 1);
  return noted(chain(value, a, byBase, b, value * Math.log(a.value)), '^', a, b);
}

/** Equal for two numbers that are the same function of the variables, to first order. */
export const fingerprint = ({ value, slopes }: Dual): string =>
  [value.toPrecision(13), ...slopes.map((s) => `${s.variable}:${s.slope.toPrecision(13)}`)].join();
