import { useMemo } from 'react';
import { isObject } from '../design/checkFields';
import type { Design } from '../design/design';
import { TIME_UNITS } from '../design/timeUnits';
import type { Presentation } from '../loop/fields';
import { useDesign } from './state/designStore';

/** A number with at most `digits` significant digits and a true minus sign. */
export function formatNumber(value: number, digits = 3): string {
  if (Number.isNaN(value)) return '–';
  if (!Number.isFinite(value)) return value > 0 ? '∞' : '−∞';
  const size = Math.abs(value);
  const rounded = Number(value.toPrecision(digits));
  const extreme = size !== 0 && (size < 1e-4 || size >= 1e6);
  return (extreme ? rounded.toExponential().replace('+', '') : String(rounded)).replace(/-/g, '−');
}

/** One kind of quantity, as the user wants to see it. */
export interface Unit {
  /** Such as "rad/s". Empty for a plain number. */
  readonly symbol: string;
  /** From the stored value to the one shown, and back. */
  show(stored: number): number;
  store(shown: number): number;
  /** A stored value as text, with its symbol. */
  format(stored: number, digits?: number): string;
}

export type Units = Readonly<Record<NonNullable<Presentation['unit']> | 'plain', Unit>> & {
  readonly hertz: boolean;
  readonly decibels: boolean;
};

export function unit(symbol: string, show = (x: number) => x, store = (x: number) => x): Unit {
  const suffix = symbol === '' || symbol === '°' ? symbol : `\u00a0${symbol}`;
  return { symbol, show, store, format: (x, digits) => formatNumber(show(x), digits) + suffix };
}

function cycles(time: string): Unit {
  const seconds = TIME_UNITS.get(time);
  const scale = 2 * Math.PI * (seconds ?? 1);
  return unit(
    seconds ? 'Hz' : `cycles/${time}`,
    (radians) => radians / scale,
    (shown) => shown * scale,
  );
}

const DECIBELS = unit(
  'dB',
  (ratio) => 20 * Math.log10(ratio),
  (level) => 10 ** (level / 20),
);

function makeUnits(time: string, hertz: boolean, decibels: boolean): Units {
  return {
    hertz,
    decibels,
    plain: unit(''),
    time: unit(time),
    frequency: hertz ? cycles(time) : unit(`rad/${time}`),
    rate: unit(`1/${time}`),
    gain: decibels ? DECIBELS : unit(''),
    dB: decibels ? unit('dB') : unit('', DECIBELS.store, DECIBELS.show),
    degrees: unit('°'),
  };
}

const choices = ({ view }: Design) => (isObject(view?.units) ? view.units : {});
const timeOf = ({ timeUnit }: Design) => timeUnit?.slice(0, 20) || 's';
const inHertz = (design: Design) => choices(design).frequency === 'Hz';
const inDecibels = (design: Design) => choices(design).gain !== 'absolute';

export const unitsOf = (design: Design): Units =>
  makeUnits(timeOf(design), inHertz(design), inDecibels(design));

export const withUnits = (
  design: Design,
  units: { frequency: 'Hz' | 'rad' } | { gain: 'dB' | 'absolute' },
): Design => ({ ...design, view: { ...design.view, units: { ...choices(design), ...units } } });

/** The open design's units. The object changes only when they do. */
export function useUnits(): Units {
  const time = useDesign(({ design }) => timeOf(design));
  const hertz = useDesign(({ design }) => inHertz(design));
  const decibels = useDesign(({ design }) => inDecibels(design));
  return useMemo(() => makeUnits(time, hertz, decibels), [time, hertz, decibels]);
}
