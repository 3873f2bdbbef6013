/** A function that is not rational. It is monotone, or else even and rising from 0. */
export interface Curve {
  readonly at: (x: number) => number;
  readonly even?: boolean;
  /** What its argument must be, if not any number will do. */
  readonly needs?: 'positive' | 'nonNegative';
}

/** A factor of a monomial. All but sums become blocks of Δ. */
export type Atom = { readonly id: number; readonly text: string } & (
  | { readonly kind: 'parameter'; readonly index: number }
  /** A number that depends on tuned numbers alone; `text` is its expression. */
  | { readonly kind: 'tuned'; readonly value: number }
  | { readonly kind: 'sum'; readonly of: Formula }
  | { readonly kind: 'curve'; readonly curve: Curve; readonly of: Formula }
);

export interface Factor {
  readonly atom: Atom;
  /** A whole number other than 0. */
  readonly power: number;
}

export interface Monomial {
  readonly coefficient: number;
  /** Sorted by atom. */
  readonly factors: readonly Factor[];
}

/** A sum of monomials. Products of sums stay factored, so that nothing cancels or explodes. */
export type Formula = readonly Monomial[];

export const number = (coefficient: number): Formula =>
  coefficient === 0 ? [] : [{ coefficient, factors: [] }];

export const powerOf = (atom: Atom, power = 1): Formula => [
  { coefficient: 1, factors: [{ atom, power }] },
];

const keyOf = ({ factors }: Monomial) =>
  factors.map(({ atom, power }) => `${atom.id}^${power}`).join();

/** a + b, or exactly 0 if they cancel to rounding error. */
export const cancelling = (a: number, b: number): number =>
  Math.abs(a + b) <= 1e-13 * Math.abs(a) ? 0 : a + b;

export function sum(...formulas: Formula[]): Formula {
  const terms = new Map<string, Monomial>();
  for (const term of formulas.flat()) {
    const key = keyOf(term);
    const coefficient = cancelling(terms.get(key)?.coefficient ?? 0, term.coefficient);
    if (coefficient === 0) terms.delete(key);
    else terms.set(key, { coefficient, factors: term.factors });
  }
  return [...terms].sort(([a], [b]) => (a < b ? 1 : -1)).map(([, term]) => term);
}

function multiplyMonomials(a: Monomial, b: Monomial): Monomial {
  const powers = new Map<Atom, number>();
  for (const { atom, power } of [...a.factors, ...b.factors])
    powers.set(atom, (powers.get(atom) ?? 0) + power);
  const factors = [...powers]
    .map(([atom, power]) => ({ atom, power }))
    .filter(({ power }) => power !== 0)
    .sort((p, q) => p.atom.id - q.atom.id);
  return { coefficient: a.coefficient * b.coefficient, factors };
}

/** The product, multiplied out. */
export const expanded = (a: Formula, b: Formula): Formula =>
  sum(a.flatMap((x) => b.map((y) => multiplyMonomials(x, y))));

/** Every atom in the formulas, each after those that it contains. */
export function atomsOf(formulas: readonly Formula[], found = new Set<Atom>()): Atom[] {
  for (const { atom } of formulas.flat().flatMap(({ factors }) => factors)) {
    if (found.has(atom)) continue;
    if ('of' in atom) atomsOf([atom.of], found);
    found.add(atom);
  }
  return [...found];
}

/** The indices of the parameters that a formula depends on. */
export const parametersOf = (formula: Formula): number[] =>
  atomsOf([formula]).flatMap((atom) => (atom.kind === 'parameter' ? atom.index : []));

/** The formula for a message, cut short if it is long. */
export function formulaText(formula: Formula): string {
  const terms = formula.map(({ coefficient, factors }) => {
    const size = Number(Math.abs(coefficient).toPrecision(4));
    const parts = factors.map(({ atom, power }) => {
      const base = atom.kind === 'sum' ? `(${atom.text})` : atom.text;
      return power === 1 ? base : `${base}^${power}`;
    });
    const product = [...(size === 1 && parts.length > 0 ? [] : [size]), ...parts].join('*');
    return `${coefficient < 0 ? '-' : '+'} ${product}`;
  });
  const text = terms.join(' ').replace(/^\+ /, '').replace(/^- /, '-') || '0';
  return text.length > 80 ? `${text.slice(0, 80)}…` : text;
}

/** Makes atoms, so that equal ones are the same object. */
export class Algebra {
  private readonly atoms = new Map<string, Atom>();

  parameter(name: string, index: number): Atom {
    return this.intern(name, (id) => ({ id, text: name, kind: 'parameter', index }));
  }

  tuned(text: string, value: number): Atom {
    return this.intern(text, (id) => ({ id, text, kind: 'tuned', value }));
  }

  /** `label` writes the function of its argument's text. */
  curve(curve: Curve, of: Formula, label: (argument: string) => string): Atom {
    const text = label(formulaText(of));
    return this.intern(label(this.key(of)), (id) => ({ id, text, kind: 'curve', curve, of }));
  }

  times(a: Formula, b: Formula): Formula {
    return a.length > 1 && b.length > 1
      ? expanded([this.monomial(a)], [this.monomial(b)])
      : expanded(a, b);
  }

  /** A formula other than 0 to a whole power. */
  power(base: Formula, exponent: number): Formula {
    if (exponent === 0) return number(1);
    if (exponent === 1 || base.length === 0) return base;
    const { coefficient, factors } = this.monomial(base);
    return [
      {
        coefficient: coefficient ** exponent,
        factors: factors.map(({ atom, power }) => ({ atom, power: power * exponent })),
      },
    ];
  }

  private monomial(formula: Formula): Monomial {
    if (formula.length === 1) return formula[0];
    const [{ coefficient }] = formula;
    const of = expanded(formula, number(1 / coefficient));
    const atom = this.intern(this.key(of), (id) => ({
      id,
      text: formulaText(of),
      kind: 'sum',
      of,
    }));
    return { coefficient, factors: [{ atom, power: 1 }] };
  }

  private key(formula: Formula): string {
    return `[${formula.map((term) => `${term.coefficient.toPrecision(14)} ${keyOf(term)}`).join(';')}]`;
  }

  private intern(key: string, make: (id: number) => Atom): Atom {
    const atom = this.atoms.get(key) ?? make(this.atoms.size);
    this.atoms.set(key, atom);
    return atom;
  }
}
