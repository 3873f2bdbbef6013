// For each kind of demand: its figure, the matrix inequalities that bound it, and a Lyapunov matrix that solves them.
import { peakGain } from '../../goals/frequency/peakGain';
import { modulus, type Complex } from '../../linalg/complex';
import { eigenvalues } from '../../linalg/eigenvalues';
import { solveLyapunov } from '../../linalg/lyapunov';
import { identity, multiply, transpose } from '../../linalg/matrix';
import { dot } from '../../linalg/vectors';
import type { StateSpace } from '../../lti/system';
import {
  expression,
  minus,
  plusTransposed,
  sum,
  symmetricBlocks,
  times,
  trace,
  transposed,
  type Expression,
  type Operand,
} from '../../optim/sdp/expression';
import type { Kind } from './demands';
import {
  boundedRealBasis,
  diskBasis,
  energyBasis,
  gram,
  halfPlaneBasis,
  sectorBasis,
  type Basis,
} from './lyapunov';

/** A system whose entries may depend on variables. */
export type Symbolic = Readonly<Record<keyof StateSpace, Operand>>;

export interface Figure {
  readonly value: number;
  /** What counts as a large change of it. */
  readonly size: number;
}

/** Without a variable level, `level` is a number. Otherwise `near` is its value at the start. */
export interface Level {
  readonly level: Operand;
  readonly near: number;
  /** For `damping`: how far poles move left for each unit of damping gained. */
  readonly rate?: number;
}

export interface Property {
  /** The inequalities in words, for a certificate. */
  readonly formula: string;
  /** Of a stable system, or for poles of any. */
  measure(system: StateSpace): Figure & Pick<Level, 'rate'>;
  /** A Lyapunov matrix for a level above the figure. */
  basis(system: StateSpace, level: number): Basis;
  /** Negative definite, for some X ≻ 0, exactly when the figure is below the level. */
  inequality(system: Symbolic, X: Operand, level: Level): Expression;
}

const multipleOfI = (value: Operand, n: number) => times(value, identity(n));
const relative = (value: number): Figure => ({ value, size: value });

/** The pole at which `figure` is largest. */
function worstPole({ A }: StateSpace, figure: (pole: Complex) => number) {
  const found = eigenvalues(A).map((pole) => ({ value: figure(pole), size: modulus(pole) }));
  return found.reduce((a, b) => (b.value > a.value ? b : a), { value: -Infinity, size: 0 });
}

const hInfinity: Property = {
  formula: '[AᵀX + XA, XB, Cᵀ; BᵀX, −γI, Dᵀ; C, D, −γI] ≺ 0',
  measure: (system) => relative(peakGain(system)),
  basis: boundedRealBasis,
  inequality({ A, B, C, D }, X, { level }) {
    const { rows, cols } = expression(D);
    const negated = times(-1, level);
    return symmetricBlocks([
      [plusTransposed(times(X, A)), times(X, B), transposed(C)],
      [multipleOfI(negated, cols), transposed(D)],
      [multipleOfI(negated, rows)],
    ]);
  },
};

/** Together with `excessEnergy` < 0. */
const h2: Property = {
  formula: '[AᵀX + XA, Cᵀ; C, −γI] ≺ 0, tr(BᵀXB) < γ, D = 0',
  measure({ A, B, C }) {
    const CW = multiply(C, solveLyapunov(A, gram(transpose(B))));
    return relative(Math.sqrt(Math.max(0, dot(C.data.length, CW.data, 0, C.data, 0))));
  },
  basis: energyBasis,
  inequality: ({ A, C }, X, { level }) =>
    symmetricBlocks([
      [plusTransposed(times(X, A)), transposed(C)],
      [multipleOfI(times(-1, level), expression(C).rows)],
    ]),
};

/** tr(BᵀXB) − γ, for a constant B. */
export const excessEnergy = (B: Operand, X: Operand, level: Operand): Expression =>
  minus(trace(times(transposed(B), X, B)), level);

const abscissa: Property = {
  formula: 'AᵀX + XA − 2αX ≺ 0',
  measure(system) {
    const { value, size } = worstPole(system, ({ re }) => re);
    return { value, size: Math.max(Math.abs(value), 0.01 * size) };
  },
  basis: halfPlaneBasis,
  inequality: ({ A }, X, { level }) => minus(plusTransposed(times(X, A)), times(2, level, X)),
};

/**
 * The sector of Chilali and Gahinet. A variable angle would multiply three variables, so a level other
 * than `near` moves the apex instead, by as much as has that effect on the least damped pole.
 */
const damping: Property = {
  formula: '[c(AᵀX + XA), ζ(XA − AᵀX); ζ(AᵀX − XA), c(AᵀX + XA)] ≺ 0, c = √(1 − ζ²)',
  measure(system) {
    const { value, size } = worstPole(system, (pole) => pole.re / (modulus(pole) || 1));
    return { value, size: Math.abs(value), rate: size / Math.max(1 - value ** 2, 0.1) };
  },
  basis: (system, level) => sectorBasis(system, Math.max(0, -level)),
  inequality({ A }, X, { level, near, rate = 0 }) {
    const zeta = Math.max(0, -near);
    const XA = times(X, A);
    const apex = times(2 * rate, sum(level, zeta), X);
    const along = times(Math.sqrt(1 - zeta ** 2), minus(plusTransposed(XA), apex));
    return symmetricBlocks([[along, times(zeta, minus(XA, transposed(XA)))], [along]]);
  },
};

const speed: Property = {
  formula: '[−ρX, XA; AᵀX, −ρX] ≺ 0',
  measure: (system) => relative(worstPole(system, modulus).value),
  basis: diskBasis,
  inequality: ({ A }, X, { level }) =>
    symmetricBlocks([[times(-1, level, X), times(X, A)], [times(-1, level, X)]]),
};

export const PROPERTIES: Readonly<Record<Exclude<Kind, 'sum'>, Property>> = {
  hInfinity,
  h2,
  abscissa,
  damping,
  speed,
};

export const measure = (kind: Kind, system: StateSpace): ReturnType<Property['measure']> =>
  kind === 'sum'
    ? relative(system.D.data.reduce((total, gain) => total + Math.abs(gain), 0))
    : PROPERTIES[kind].measure(system);
