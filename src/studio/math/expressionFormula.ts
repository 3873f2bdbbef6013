import { readExpression } from '../../lti/expression/parse';
import type { Expression, Operand } from '../../lti/expression/syntax';
import { InputError } from '../../lti/inputError';
import type { MatrixValue, Scalar } from '../../loop/fields';
import { bracketed, fraction, grid, joined, numeral, raised, root, row } from './formula';
import { MINUS, PLUS, SIGN, symbol, text, THIN_SPACE, TIMES, type Formula } from './formula';
import { nameFormula } from './names';

export interface Style {
  /** The significant digits of a number. Left out, numbers show as they were typed. */
  readonly digits?: number;
  /** Writes a/b on one line, as in an exponent. */
  readonly inline?: boolean;
}

const startsWithDigit = ({ tex }: Formula) => /^\d/.test(tex);
const startsWithSign = ({ tex }: Formula) => tex.startsWith('-');

const isRatio = (expression: Expression) =>
  expression.kind === 'product' && expression.operands.some(({ inverse }) => inverse);

/** The factors of nested products without division, as one list. */
const factorsOf = (expression: Expression): Expression[] =>
  expression.kind === 'product' && !isRatio(expression)
    ? expression.operands.flatMap(({ of }) => factorsOf(of))
    : [expression];

/** Factors side by side, with a dot only where two would run together. */
function sideBySide(factors: readonly Expression[], style: Style): Formula {
  if (factors.length === 1) return expressionFormula(factors[0], style);
  const parts = factors.flatMap((factor, i) => {
    const bare = expressionFormula(factor, style);
    const loose =
      factor.kind === 'sum' || startsWithSign(bare) || (style.inline && isRatio(factor));
    const part = loose ? bracketed(bare) : bare;
    if (i === 0) return [part];
    if (startsWithDigit(part) || isRatio(factor)) return [TIMES, part];
    const spaced = factor.kind === 'call' || (factors[i - 1].kind === 'name' && !loose);
    return spaced ? [THIN_SPACE, part] : [part];
  });
  return row(...parts);
}

function product(operands: readonly Operand[], style: Style): Formula {
  const [above, below] = [false, true].map((side) =>
    operands.filter(({ inverse }) => inverse === side).flatMap(({ of }) => factorsOf(of)),
  );
  const [first, ...others] = above;
  if (first.kind === 'negation' && first.of.kind !== 'negation') {
    return row(
      SIGN,
      term({ kind: 'product', operands: ratio([first.of, ...others], below) }, style),
    );
  }
  const numerator = sideBySide(above, style);
  if (below.length === 0) return numerator;
  const denominator = sideBySide(below, style);
  if (!style.inline) return fraction(numerator, denominator);
  return row(
    above.length === 1 && first.kind === 'sum' ? bracketed(numerator) : numerator,
    symbol('/', 0.5),
    below.length === 1 && isAtom(below[0], denominator) ? denominator : bracketed(denominator),
  );
}

const ratio = (above: readonly Expression[], below: readonly Expression[]): Operand[] => [
  ...above.map((of) => ({ inverse: false, of })),
  ...below.map((of) => ({ inverse: true, of })),
];

/** Whether it needs no brackets under a power. */
const isAtom = ({ kind }: Expression, { tex }: Formula) =>
  kind === 'name' || (kind === 'number' && !tex.includes('^'));

/** An expression that follows a plus or minus sign. */
function term(expression: Expression, style: Style): Formula {
  const formula = expressionFormula(expression, style);
  return expression.kind === 'sum' || startsWithSign(formula) ? bracketed(formula) : formula;
}

function call({ name, of }: Extract<Expression, { kind: 'call' }>, style: Style): Formula {
  if (name === 'exp')
    return raised(symbol('e', 0.47), expressionFormula(of, { ...style, inline: true }));
  const argument = expressionFormula(of, style);
  return name === 'sqrt' ? root(argument) : row(symbol(`\\${name}`, 2), bracketed(argument));
}

/** An expression as it would stand on paper. Brackets show exactly how it was read. */
export function expressionFormula(expression: Expression, style: Style = {}): Formula {
  switch (expression.kind) {
    case 'number':
      return numeral(expression.value, style.digits);
    case 'name':
      return nameFormula(expression.name);
    case 'negation':
      return row(SIGN, term(expression.of, style));
    case 'call':
      return call(expression, style);
    case 'product':
      return product(expression.operands, style);
    case 'power': {
      const base = expressionFormula(expression.base, style);
      const exponent = expressionFormula(expression.exponent, { ...style, inline: true });
      return raised(isAtom(expression.base, base) ? base : bracketed(base), exponent);
    }
    case 'sum':
      return row(
        ...expression.operands.flatMap(({ inverse, of }, i) =>
          i === 0 ? [expressionFormula(of, style)] : [inverse ? MINUS : PLUS, term(of, style)],
        ),
      );
  }
}

/** The expression in a field, or nothing if it cannot be read. */
function tryExpression(source: string, parameters: readonly string[]) {
  try {
    return readExpression(source, parameters).expression;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** A number or an expression. One that cannot be read shows as the text it is. */
function scalarFormula(value: Scalar, parameters: readonly string[], style: Style): Formula {
  if (typeof value === 'number') return numeral(value, style.digits);
  const expression = tryExpression(value, parameters);
  if (expression) return expressionFormula(expression, style);
  return text(value.length > 40 ? `${value.slice(0, 39)}…` : value);
}

/** The rows and columns shown of a matrix. Of a larger one, dots stand for the middle ones. */
const SHOWN = 6;

function abridged<T>(items: readonly T[]): (T | undefined)[] {
  if (items.length <= SHOWN) return [...items];
  return [...items.slice(0, SHOWN - 2), undefined, ...items.slice(-1)];
}

/** The value of a field: a number, an expression or a matrix of them. */
export function valueFormula(
  value: MatrixValue,
  parameters: readonly string[] = [],
  style: Style = {},
): Formula {
  const entry = (scalar: Scalar) => scalarFormula(scalar, parameters, style);
  if (!Array.isArray(value)) return entry(value);
  if (value.length === 1 && value[0].length === 1) return entry(value[0][0]);
  const dots = (direction: string) => symbol(`\\${direction}dots`, 1.2);
  return grid(
    abridged(value).map((entries) =>
      abridged(entries ?? value[0]).map((scalar) => {
        if (scalar === undefined) return dots(entries ? 'c' : 'd');
        return entries ? entry(scalar) : dots('v');
      }),
    ),
  );
}

/** A diagonal matrix in brief: g·I if its entries are alike, or else diag(a, b). */
export function diagonalFormula(
  value: MatrixValue,
  parameters: readonly string[],
  style: Style,
): Formula | undefined {
  if (!Array.isArray(value) || value.length < 2) return undefined;
  const isDiagonal = value.every(
    (entries, i) =>
      entries.length === value.length &&
      entries.every((entry, j) => i === j || Number(entry) === 0),
  );
  if (!isDiagonal) return undefined;
  const entries = value.map((entries, i) => entries[i]);
  const formulas = abridged(entries).map((entry) =>
    entry === undefined ? symbol('\\dots', 1.2) : scalarFormula(entry, parameters, style),
  );
  if (entries.some((entry) => entry !== entries[0]))
    return row(text('diag'), bracketed(joined(formulas, symbol(',', 0.45))));
  const identity = symbol(`I_{${value.length}}`, 0.9);
  if (Number(entries[0]) === 1) return identity;
  const isSum = tryExpression(String(entries[0]), parameters)?.kind === 'sum';
  return row(isSum ? bracketed(formulas[0]) : formulas[0], THIN_SPACE, identity);
}
