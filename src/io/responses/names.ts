// What the name of a column says about it.
import { wordsOf } from '../logs/timeUnits';
import type { FrequencyUnit, Quantity } from './choices';

const WORDS = {
  frequency:
    /^(f|w|ω|omegas?|wout|fr[eé][qck]u?([eê]n\p{L}*|s)?|freqhz|fhz|pulsa\p{L}*|kreisfrequenz|częstotliwość|частота|频率|周波数|[kmg]?hz)$/u,
  real: /^(re|real\p{L}*|r[ée]el\p{L}*)$/u,
  imaginary: /^(im|imag\p{L}*)$/u,
  dB: /^(db[a-z]?|decibels?|(mag|gain|amp)db)$/,
  degrees: /^(deg\p{L}*|grade?|grados?|gradi|graus|(ph|phase)deg)$/u,
  radians: /^(rad|rads|radian\p{L}*)$/u,
  phase: /^(ph|phi|pha|phs|phas\p{L}*|fa[sz][ea]|angle|ang|arg|winkel|θ|φ|ϕ|lag|фаза|相位|位相)$/u,
  ratio: /^(abs|lin|linear|ratio)$/,
  gain: /^(gain|mag|magn\p{L}*|amp|ampl\p{L}*|modul\p{L}*|betrag|verstärkung|ganancia|ganho|guadagno|增益|幅值|ゲイン)$/u,
  other: /^(coh|coher\p{L}*|kohärenz|std|sigma|error|uncertainty|delay|snr|thd)$/u,
};

const says = (name: string, what: keyof typeof WORDS) =>
  wordsOf(name).some((word) => WORDS[what].test(word));

export function frequencyUnitIn(name: string): FrequencyUnit | undefined {
  const [, prefix] = /(?<![a-z])([kmg]?)(?:hz|hertz)\b/i.exec(name) ?? [];
  if (prefix === 'm') return name.includes('mHz') ? 'mHz' : 'MHz';
  if (prefix) return ({ k: 'kHz', m: 'MHz', g: 'GHz' } as const)[prefix.toLowerCase() as 'k'];
  if (/khz/i.test(name)) return 'kHz';
  if (/hz|hertz/i.test(name)) return 'Hz';
  const [, time] = /rad(?:ians?)? ?(?:[/_.·*]|per|p)? ?(s|min|h)/i.exec(name) ?? [];
  if (time) return `rad/${time.toLowerCase() as 's' | 'min' | 'h'}`;
  if (/\b[rc]pm\b/i.test(name)) return 'rpm';
  return wordsOf(name).some((word) => /^(w|wout|ω|omega|pulsa.*|kreis.*)$/.test(word))
    ? 'rad/s'
    : undefined;
}

/** What a column may hold, by its name. Empty if the name says nothing, or names something else. */
export function quantitiesIn(name: string): Quantity[] {
  if (says(name, 'other')) return [];
  if (name.includes('°')) return ['degrees'];
  const stated = (['real', 'imaginary', 'dB', 'degrees'] as const).find((what) => says(name, what));
  if (stated) return [stated];
  if (says(name, 'phase')) return says(name, 'radians') ? ['radians'] : ['degrees', 'radians'];
  if (says(name, 'ratio')) return ['ratio'];
  if (says(name, 'gain') || /^\|.*\|/.test(name)) return ['dB', 'ratio'];
  return /^\(?rad\)?$/i.test(name) ? ['radians'] : [];
}

export const namesFrequency = (name: string): boolean =>
  quantitiesIn(name).length === 0 && (says(name, 'frequency') || /rad ?\/ ?s/i.test(name));

export const namesLag = (name: string): boolean => wordsOf(name).includes('lag');

/** The output and the input in a name such as G12, H_1_2, G(1,2), y1/u2 or u2 → y1. */
export function entryIn(name: string): [number, number] | undefined {
  const numberAfter = (letters: string) =>
    new RegExp(`(?<![a-z])(?:${letters})[ _(]?(\\d+)`, 'i').exec(name)?.[1];
  const [output, input] = [numberAfter('y|out|output'), numberAfter('u|in|input')];
  if (output && input) return [+output, +input];
  const pair = /(\d+)(?:[,;_] ?|\]\[)(\d+)/.exec(name) ?? /\p{L}_?(\d)(\d)(?!\d)/u.exec(name);
  return pair ? [+pair[1], +pair[2]] : undefined;
}

/** Whether a column of a long table says which output, or which input, a row belongs to. */
export const namesIndex = (name: string, side: 'output' | 'input'): boolean =>
  (side === 'output' ? /^(out(put)?|row|to|i)$/i : /^(in(put)?|col(umn)?|from|j)$/i).test(name);
