/** TeX with an estimate of its size in ems, so that a diagram can be laid out without a page. */
export interface Formula {
  readonly tex: string;
  readonly width: number;
  readonly height: number;
}

const LINE = 1.15;
/** The size of a superscript or subscript, relative to its base. */
const SCRIPT = 0.7;

export const symbol = (tex: string, width: number): Formula => ({ tex, width, height: LINE });

export const PLUS = symbol('+', 1.22);
export const MINUS = symbol('-', 1.22);
/** A minus sign before a single term. */
export const SIGN = symbol('-', 0.78);
export const TIMES = symbol('\\cdot ', 0.72);
export const THIN_SPACE = symbol('\\,', 0.17);

const total = (values: readonly number[]) => values.reduce((sum, value) => sum + value, 0);
const largest = (values: readonly number[]) => values.reduce((a, b) => Math.max(a, b), 0);

export const row = (...parts: readonly Formula[]): Formula => ({
  tex: parts.map(({ tex }) => tex).join(' '),
  width: total(parts.map(({ width }) => width)),
  height: largest(parts.map(({ height }) => height)),
});

export const joined = (parts: readonly Formula[], between: Formula): Formula =>
  row(...parts.flatMap((part, i) => (i === 0 ? [part] : [between, part])));

export const fraction = (above: Formula, below: Formula): Formula => ({
  tex: `\\dfrac{${above.tex}}{${below.tex}}`,
  width: Math.max(above.width, below.width) + 0.25,
  height: above.height + below.height + 0.1,
});

export function bracketed({ tex, width, height }: Formula): Formula {
  return height > 1.5 * LINE
    ? { tex: `\\left(${tex}\\right)`, width: width + 1.6, height }
    : { tex: `(${tex})`, width: width + 0.78, height };
}

export const raised = (base: Formula, exponent: Formula): Formula => ({
  tex: `${base.tex}^{${exponent.tex}}`,
  width: base.width + SCRIPT * exponent.width + 0.1,
  height: base.height + 0.1,
});

export const lowered = (base: Formula, index: Formula): Formula => ({
  tex: `${base.tex}_{${index.tex}}`,
  width: base.width + SCRIPT * index.width + 0.05,
  height: base.height,
});

export const root = ({ tex, width, height }: Formula): Formula => ({
  tex: `\\sqrt{${tex}}`,
  width: width + 0.85,
  height: height + 0.1,
});

/** Rows of cells in square brackets. */
export function grid(rows: readonly (readonly Formula[])[]): Formula {
  const heights = rows.map((cells) => largest(cells.map(({ height }) => height)));
  const gap = largest(heights) > 1.5 * LINE ? 0.9 : 0;
  const columns = Array.from({ length: largest(rows.map(({ length }) => length)) }, (_, j) =>
    largest(rows.map((cells) => cells.at(j)?.width ?? 0)),
  );
  const body = rows.map((cells) => cells.map(({ tex }) => tex).join(' & ')).join(`\\\\[${gap}em]`);
  return {
    tex: `\\begin{bmatrix}${body}\\end{bmatrix}`,
    width: total(columns) + columns.length + 0.35,
    height: total(heights) + 0.2 * rows.length,
  };
}

/** Lines above one another, centred. */
export const stacked = (...lines: readonly Formula[]): Formula => ({
  tex: `\\begin{gathered}${lines.map(({ tex }) => tex).join('\\\\[-0.25em]')}\\end{gathered}`,
  width: largest(lines.map(({ width }) => width)),
  height: total(lines.map(({ height }) => height + 0.1)),
});

/** Upright text. Every character that TeX would act on is written by its code. */
export function text(words: string): Formula {
  const plain = words.replace(/[\p{C}\p{Z}]/gu, ' ');
  const escaped = plain.replace(
    /[\\{}$&#^_%~`'-]|\p{M}/gu,
    (character) => `{\\char${character.codePointAt(0)}}`,
  );
  const narrow = plain.replace(/[^\x20-\u052f]/g, '').length;
  const broad = plain.replace(/[^A-Zmw]/g, '').length;
  return symbol(`\\text{${escaped}}`, 0.5 * narrow + 0.3 * broad + (plain.length - narrow));
}

export const small = ({ tex, width, height }: Formula): Formula => ({
  tex: `{\\footnotesize ${tex}}`,
  width: 0.8 * width,
  height: 0.8 * height,
});

/** A number to at most `digits` significant digits, with a power of ten if it is extreme. */
export function numeral(value: number, digits = 15): Formula {
  if (Number.isNaN(value)) return text('?');
  if (value < 0) return row(SIGN, numeral(-value, digits));
  if (value === Infinity) return symbol('\\infty', 1);
  const rounded = Number(value.toPrecision(digits));
  const plain = (figures: string) =>
    symbol(figures, 0.5 * figures.length - (figures.includes('.') ? 0.22 : 0));
  if (rounded === 0 || (rounded >= 1e-4 && rounded < 1e6)) return plain(String(rounded));
  const [mantissa, exponent] = rounded.toExponential().split('e');
  const power = raised(plain('10'), numeral(Number(exponent)));
  return mantissa === '1' ? power : row(plain(mantissa), symbol('{\\times}', 0.78), power);
}
