import { figuresOf, FORM_NAMES, FORMULAS, pidForms } from '../../io/export/pidForms';
import type { ScalarPid } from '../../views/pidGains';
import { formatNumber } from '../units';

/** A PID's three forms, each with its figures as text, or with the reason why it has none. */
export function formsOf(pid: ScalarPid, own: string, unit: string) {
  const forms = pidForms(pid, own, unit);
  return FORM_NAMES.map((name) => {
    const form = forms[name];
    const figures = (typeof form === 'string' ? [] : figuresOf(form, unit)).map(
      ([label, value, symbol]) => [label, `${formatNumber(value, 5)}\u00a0${symbol}`.trim()],
    );
    const title = name[0].toUpperCase() + name.slice(1);
    return {
      title,
      formula: FORMULAS[name],
      figures,
      reason: typeof form === 'string' ? form : undefined,
    };
  });
}

export const pidTitle = ({ name, weights }: ScalarPid): string =>
  weights
    ? `${name}, with set-point weights b = ${formatNumber(weights.b, 5)} and c = ${formatNumber(weights.c, 5)}`
    : name;
