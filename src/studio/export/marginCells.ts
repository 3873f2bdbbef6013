import type { Margins } from '../../views/sampled/sampledMargins';
import { marginFigures } from '../plots/readouts/figures';
import { formatNumber, type Units } from '../units';

export const MARGIN_HEADINGS = ['Gain margin', 'Phase margin', 'Ms', 'Mt'];

/** The worst of some loops' margins, under `MARGIN_HEADINGS`. An unstable loop has none. */
export function marginCells(all: readonly Margins[], units: Units): string[] {
  if (all.length === 0 || all.some(({ stable }) => !stable)) return MARGIN_HEADINGS.map(() => '–');
  const [gain, phase] = marginFigures(all, units);
  const peaks = (['Ms', 'Mt'] as const).map((name) => Math.max(...all.map((m) => m[name])));
  return [gain.value, phase.value, ...peaks.map((peak) => formatNumber(peak))];
}
