import { lowered, symbol, text, type Formula } from './formula';

const GREEK = (
  'alpha beta gamma delta epsilon zeta theta eta iota kappa lambda mu nu xi pi rho sigma tau ' +
  'phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega'
).split(' ');

/** What follows a letter in names such as `Kp`, `m2`, `ym0`, `yref` and `W1inv`. */
const SUFFIX = /^(\d+|[a-z]\d*|\d*(ref|inv|max|min|nom|cmd|out|ff|fb|sp))$/;

const LONGEST_NAME = 24;

function letter(name: string): Formula | undefined {
  if (GREEK.includes(name)) return symbol(`\\${name} `, 0.62);
  if (/^[A-Zmw]$/.test(name)) return symbol(name, 0.8);
  return /^[a-zα-ω]$/.test(name) ? symbol(name, 0.53) : undefined;
}

/** A name's letter and its subscript, if it has that form. */
function split(name: string): [string, string] | undefined {
  const [, base, index] = /^([^_]+)_(.+)$/.exec(name) ?? [];
  if (base) return [base, index];
  const greek = GREEK.find((candidate) => name.startsWith(candidate));
  const rest = name.slice(greek?.length);
  // "pid" and "mux" are words, but "pi2" and "taud" have subscripts.
  if (greek && (greek.length > 2 ? SUFFIX : /^\d+$/).test(rest)) return [greek, rest];
  return SUFFIX.test(name.slice(1)) ? [name[0], name.slice(1)] : undefined;
}

/** A name as a textbook would print it: `tau1` as τ₁, `Kp` with a subscript, `sensor` upright. */
export function nameFormula(name: string): Formula {
  if (name.length > LONGEST_NAME) return text(`${[...name].slice(0, LONGEST_NAME - 1).join('')}…`);
  const [base, index] = split(name) ?? [];
  const first = base === undefined ? undefined : letter(base);
  const indexed = first && index !== undefined && lowered(first, letter(index) ?? text(index));
  return letter(name) ?? (indexed || text(name));
}

export const nameTex = (name: string): string => nameFormula(name).tex;
