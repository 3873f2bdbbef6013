// The models on offer: K (Tz s + 1) e^(−Ls) over one of five denominators.
import type { Denominator } from './simulate';

export type ParameterName = 'K' | 'T' | 'T1' | 'T2' | 'wn' | 'zeta' | 'Tz' | 'L';
export type Values = Partial<Record<ParameterName, number>>;

/** Each parameter's name in words, and the power of time in its unit. */
export const PARAMETERS: Record<ParameterName, { label: string; time: number }> = {
  K: { label: 'gain', time: 0 },
  T: { label: 'lag', time: 1 },
  T1: { label: 'slow lag', time: 1 },
  T2: { label: 'fast lag', time: 1 },
  wn: { label: 'natural frequency', time: -1 },
  zeta: { label: 'damping', time: 0 },
  Tz: { label: 'zero', time: 1 },
  L: { label: 'dead time', time: 1 },
};

/** A denominator, in coordinates that are logarithms: the first of a time, the second of a ratio. */
export interface Shape {
  readonly text: string;
  /** How many coordinates it has, and the bounds of the ratio. */
  readonly size: 0 | 1 | 2;
  readonly ratios?: readonly [number, number];
  readonly integrates?: boolean;
  denominator(time: number, ratio: number): Denominator;
  values(time: number, ratio: number): Values;
}

const LAG: Shape = {
  text: '(T*s+1)',
  size: 1,
  denominator: (T) => [0, T, 1],
  values: (T) => ({ T }),
};

/** By the lags' sum, and their product over its square, which stay regular where the lags meet. */
const TWO_LAGS: Shape = {
  text: '((T1*s+1)*(T2*s+1))',
  size: 2,
  ratios: [1e-4, 0.25],
  denominator: (sum, ratio) => [ratio * sum * sum, sum, 1],
  values(sum, ratio) {
    const T1 = (sum * (1 + Math.sqrt(Math.max(1 - 4 * ratio, 0)))) / 2;
    return { T1, T2: (ratio * sum * sum) / T1 };
  },
};

const RESONANCE: Shape = {
  text: '((s/wn)^2+2*zeta*s/wn+1)',
  size: 2,
  ratios: [1e-3, 1],
  denominator: (time, zeta) => [time * time, 2 * zeta * time, 1],
  values: (time, zeta) => ({ wn: 1 / time, zeta }),
};

const INTEGRATOR: Shape = {
  text: 's',
  size: 0,
  integrates: true,
  denominator: () => [0, 1, 0],
  values: () => ({}),
};

const LAGGED_INTEGRATOR: Shape = {
  text: '(s*(T*s+1))',
  size: 1,
  integrates: true,
  denominator: (T) => [T, 1, 0],
  values: (T) => ({ T }),
};

export interface Form {
  readonly label: string;
  readonly shape: Shape;
  readonly zero?: boolean;
}

/** By type, simplest first. */
export const FORMS = {
  'first-order': { label: 'First order', shape: LAG },
  integrating: { label: 'Integrating', shape: INTEGRATOR },
  'second-order': { label: 'Second order', shape: TWO_LAGS },
  underdamped: { label: 'Underdamped', shape: RESONANCE },
  'integrating-lag': { label: 'Integrating with a lag', shape: LAGGED_INTEGRATOR },
  'second-order-zero': { label: 'Second order with a zero', shape: TWO_LAGS, zero: true },
  'underdamped-zero': { label: 'Underdamped with a zero', shape: RESONANCE, zero: true },
  'integrating-zero': { label: 'Integrating with a zero', shape: LAGGED_INTEGRATOR, zero: true },
} as const satisfies Record<string, Form>;

export type ModelType = keyof typeof FORMS;

export const MODEL_TYPES = Object.keys(FORMS) as ModelType[];

export const formOf = (type: ModelType): Form => FORMS[type];

/** The power of time in a parameter's unit. An integrator's gain is a rate. */
export const timePower = (type: ModelType, name: ParameterName): number =>
  name === 'K' && formOf(type).shape.integrates ? -1 : PARAMETERS[name].time;

/** The transfer function, with each parameter as `spell` writes it. */
export function expressionOf(type: ModelType, spell: (name: ParameterName) => string): string {
  const { shape, zero } = formOf(type);
  const text = `K${zero ? '*(Tz*s+1)' : ''}${spell('L') === '0' ? '' : '*exp(-L*s)'}/${shape.text}`;
  return text.replace(/\b(K|T[12z]?|wn|zeta|L)\b/g, (name) => spell(name as ParameterName));
}
