// How a frequency response is taken from a table.
import { complex, type Complex } from '../../linalg/complex';

const TURN = 2 * Math.PI;

/** Radians per second for each unit. */
export const FREQUENCY_UNITS = {
  Hz: TURN,
  'rad/s': 1,
  mHz: 1e-3 * TURN,
  kHz: 1e3 * TURN,
  MHz: 1e6 * TURN,
  GHz: 1e9 * TURN,
  rpm: TURN / 60,
  'rad/min': 1 / 60,
  'rad/h': 1 / 3600,
} as const;

export type FrequencyUnit = keyof typeof FREQUENCY_UNITS;

export type Quantity = 'dB' | 'ratio' | 'real' | 'degrees' | 'radians' | 'imaginary';

/** What the two columns of a response may hold. */
export const FORMS = {
  'db-deg': { label: 'dB and degrees', parts: ['dB', 'degrees'] },
  'db-rad': { label: 'dB and radians', parts: ['dB', 'radians'] },
  'mag-deg': { label: 'magnitude and degrees', parts: ['ratio', 'degrees'] },
  'mag-rad': { label: 'magnitude and radians', parts: ['ratio', 'radians'] },
  're-im': { label: 'real and imaginary', parts: ['real', 'imaginary'] },
} as const satisfies Record<string, { label: string; parts: readonly [Quantity, Quantity] }>;

export type Form = keyof typeof FORMS;
export const FORM_NAMES = Object.keys(FORMS) as Form[];

/** The number that two cells mean. NaN if they mean none. */
export function valueOf(form: Form, first: number, second: number): Complex {
  const [gain, phase] = FORMS[form].parts;
  if (gain === 'real') return complex(first, second);
  const size = gain === 'dB' ? 10 ** (first / 20) : first >= 0 ? first : NaN;
  const angle = phase === 'degrees' ? (second * TURN) / 360 : second;
  return complex(size * Math.cos(angle), size * Math.sin(angle));
}

/** The indices of the columns of one response: its frequency, its gain or real part, and the other part. */
export type Trace = readonly [frequency: number, first: number, second: number];

export interface ResponseChoices {
  readonly unit: FrequencyUnit;
  readonly form: Form;
  readonly traces: readonly Trace[];
  /** So many responses in turn are the entries, row by row, of one measurement. */
  readonly outputs: number;
  readonly inputs: number;
  /** The phase counts a lag as positive. */
  readonly lag?: boolean;
  /** The instrument's channels were swapped, so the file holds the reciprocal. */
  readonly invert?: boolean;
  /** Pools all measurements into one. */
  readonly merge?: boolean;
  /** The frequencies to keep, in `unit`. */
  readonly range?: readonly [number, number];
}
