// The tree into which a problem's text is parsed.

export type Operator = '+' | '-' | '*' | '/' | '\\' | '^' | '.*' | './' | '.^';

export type Expression =
  | { readonly kind: 'number'; readonly value: number }
  | { readonly kind: 'name' | 'text'; readonly name: string }
  /** A function's value or a matrix's entries: only the meaning of the name tells which. */
  | { readonly kind: 'call'; readonly name: string; readonly items: readonly Expression[] }
  | { readonly kind: 'negative' | 'transpose'; readonly of: Expression }
  /** Operators of one precedence, from the left. A list keeps long sums from nesting. */
  | {
      readonly kind: 'chain';
      readonly first: Expression;
      readonly rest: readonly (readonly [Operator, Expression])[];
    }
  /** from:to or from:step:to. */
  | { readonly kind: 'range'; readonly items: readonly Expression[] }
  | { readonly kind: 'matrix'; readonly rows: readonly (readonly Expression[])[] }
  /** A lone : among subscripts, and a lone * that mirrors a block across the diagonal. */
  | { readonly kind: 'all' | 'mirror' };

export const RELATIONS = ['<', '<=', '>', '>=', '.<', '.<=', '.>', '.>=', '==', '~='] as const;
export type Relation = (typeof RELATIONS)[number];

/** `sides[0] relations[0] sides[1] …`, as in `0 <= x <= 1`. */
export interface Comparison {
  readonly sides: readonly Expression[];
  readonly relations: readonly Relation[];
}

export interface Declaration {
  readonly names: readonly { readonly name: string; readonly size: readonly Expression[] }[];
  readonly structure: 'full' | 'symmetric' | 'diagonal';
  /** [lower, upper], for the eigenvalues of a symmetric matrix and else for each entry. */
  readonly bounds?: Expression;
  /** Whether every iterate must lie inside the bounds. */
  readonly strictly?: boolean;
}

/** An expression with its name, or else its own text. */
export interface Labelled {
  readonly label: string;
  readonly value: Expression;
}

type Body = readonly Statement[];

export type Statement = { readonly line: number } & (
  | ({ readonly kind: 'variable' } & Declaration)
  | ({ readonly kind: 'constraint' } & Comparison)
  | { readonly kind: 'minimize' | 'maximize'; readonly value: Expression }
  | {
      readonly kind: 'assign' | 'start';
      readonly name: string;
      readonly subscripts?: readonly Expression[];
      readonly value: Expression;
    }
  | { readonly kind: 'show' | 'plot'; readonly items: readonly Labelled[] }
  | {
      readonly kind: 'for';
      readonly name: string;
      readonly values: Expression;
      readonly body: Body;
    }
  | {
      readonly kind: 'if';
      readonly test: Comparison;
      readonly body: Body;
      readonly otherwise: Body;
    }
);
