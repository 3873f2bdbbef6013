import type { GoalReport } from '../../design/report';
import type { Reading } from '../../goals/goalType';
import { formatNumber, type Unit, type Units } from '../units';

/** "1.52 ≤ 1.6", with enough digits to show a limit that is only just missed. */
function comparison(found: GoalReport, { limit, atLeast }: Reading, unit: Unit): string {
  const { met, worstFound: value = found.value } = found;
  if (limit === undefined) return unit.format(value, 4);
  const differ = (digits: number) => unit.format(value, digits) !== unit.format(limit, digits);
  const digits = met ? 3 : ([3, 4, 5, 6, 8, 12].find(differ) ?? 3);
  const sign = atLeast ? (met ? '≥' : '<') : met ? '≤' : '>';
  return `${formatNumber(unit.show(value), digits)} ${sign} ${unit.format(limit, digits)}`;
}

/** Limits such as Ms ≤ 1.6 are known as ratios, so a gain in decibels is given both ways. */
export function goalFigures(found: GoalReport, reading: Reading, units: Units): string {
  const shown = comparison(found, reading, units[reading.unit ?? 'plain']);
  const both = reading.unit === 'gain' && units.decibels;
  const ratio = comparison(found, reading, units.plain).replaceAll(' ', '\u00a0');
  return `${reading.label} ${shown}${both ? ` (${ratio})` : ''}`;
}
