import { blockType } from '../../loop/blocks';
import { delay } from '../../loop/blocks/delay';
import { eigenstructure } from '../../loop/blocks/eigenstructure';
import { gain } from '../../loop/blocks/gain';
import { leadLag } from '../../loop/blocks/leadLag';
import { lowPass } from '../../loop/blocks/lowPass';
import { notch } from '../../loop/blocks/notch';
import { observer } from '../../loop/blocks/observer';
import { pid } from '../../loop/blocks/pid';
import { pid2 } from '../../loop/blocks/pid2';
import type { PidBlock } from '../../loop/blocks/pidParts';
import { rational } from '../../loop/blocks/rational';
import { ss } from '../../loop/blocks/ss';
import { tf } from '../../loop/blocks/tf';
import { hasType, type Block } from '../../loop/blockType';
import type { MatrixValue, Scalar } from '../../loop/fields';
import { diagonalFormula, valueFormula } from './expressionFormula';
import { joined, PLUS, row, small, stacked, symbol, text, type Formula } from './formula';
import { nameFormula } from './names';

const STYLE = { digits: 4 };

/** The symbols that stand for tuned numbers. They are parsed like parameters. */
const SYMBOLS = 'K K_p K_i K_d T_f T_i T_d N T T_1 T_2 omega'.split(' ');

const isFree = ({ tune }: Block, field: string) =>
  tune === true || (Array.isArray(tune) && tune.includes(field));

/** A field as part of an expression: its symbol if it is tuned or missing, or else its value. */
function part(block: Block, field: string, name: string, value?: Scalar): string {
  return isFree(block, field) || value === undefined ? name : `(${value})`;
}

/** A factor and its multiplication sign, or nothing for 1. */
const times = (factor: string) => (factor === '(1)' ? '' : `${factor}*`);

type Typeset = (source: MatrixValue) => Formula;

/** Which of the three terms a PID has, or may have once it is tuned. */
function pidTerms(block: PidBlock): boolean[] {
  const names = block.form === 'standard' ? ['kp', 'ti', 'td'] : ['kp', 'ki', 'kd'];
  return [block.kp, block.ki, block.kd].map(
    (value = 0, k) => isFree(block, names[k]) || [value].flat(2).some((entry) => entry !== 0),
  );
}

const pidName = (block: PidBlock) =>
  ['P', 'I', 'D'].filter((_, k) => pidTerms(block)[k]).join('') || '0';

function pidLaw(block: PidBlock, typeset: Typeset): Formula {
  const used = (terms: string[]) => terms.filter((_, k) => pidTerms(block)[k]);
  if (block.form === 'standard') {
    const terms = used(['1', '1/(T_i*s)', 'N*T_d*s/(T_d*s+N)']);
    return typeset(terms.length > 1 ? `K_p*(${terms.join('+')})` : 'K_p');
  }
  const terms = used(['K_p', 'K_i/s', 'K_d*s/(T_f*s+1)']);
  return terms.length > 0 ? joined(terms.map(typeset), PLUS) : typeset(0);
}

/** A polynomial in s from its coefficients, highest power first. */
function polynomial(coefficients: readonly Scalar[]): string {
  const terms = coefficients.flatMap((coefficient, i) => {
    const degree = coefficients.length - 1 - i;
    const negative = typeof coefficient === 'number' && coefficient < 0;
    const size = negative ? -coefficient : coefficient;
    const factors = [
      ...(size === 1 && degree > 0 ? [] : [`(${size})`]),
      ...(degree > 0 ? [degree > 1 ? `s^${degree}` : 's'] : []),
    ];
    return size === 0 ? [] : [(negative ? '-' : '+') + factors.join('*')];
  });
  return `(${terms.join('') || 0})`;
}

const caption = (formula: Formula, words: string) => stacked(formula, small(text(words)));

function rationalForms(block: Block<typeof rational.fields>, parameters: readonly string[]) {
  const poles = block.den ? block.den.length - 1 : (block.poles ?? 0);
  const zeros = block.num ? block.num.length - 1 : (block.zeros ?? poles);
  const brief = caption(systemName(block), `order ${poles}`);
  if (Math.max(poles, zeros) > 6) return [brief];
  const named = (letter: string, degree: number) =>
    Array.from({ length: degree + 1 }, (_, i) => `${letter}_${degree - i}`);
  const [b, a] = [named('b', zeros), named('a', poles)];
  const above = isFree(block, 'num') || !block.num ? b : block.num;
  const below =
    isFree(block, 'den') || !block.den ? [block.den?.[0] ?? 1, ...a.slice(1)] : block.den;
  const source = `${polynomial(above)}/${polynomial(below)}`;
  return [valueFormula(source, [...parameters, ...a, ...b], STYLE), brief];
}

const systemName = ({ name }: Block) => row(nameFormula(name), symbol('(s)', 1.25));

function matrixForms(value: MatrixValue, name: Formula, parameters: readonly string[]): Formula[] {
  const diagonal = diagonalFormula(value, parameters, STYLE);
  const size = Array.isArray(value) ? `${value.length} × ${value[0]?.length ?? 0}` : undefined;
  return [
    ...(diagonal ? [diagonal] : []),
    valueFormula(value, parameters, STYLE),
    size ? caption(name, size) : name,
  ];
}

const atFrequency = (omega: string, typeset: Typeset) =>
  omega === 'omega' ? typeset(omega) : row(symbol('\\omega =', 2), typeset(omega));

function filterForms(block: Block, typeset: Typeset): Formula[] {
  if (hasType(block, delay))
    return [typeset(`exp(-${times(part(block, 'time', 'T', block.time))}s)`)];
  if (hasType(block, leadLag)) {
    const k = part(block, 'k', 'K', block.k ?? 1);
    const [lead, lag] = [
      part(block, 'lead', 'T_1', block.lead),
      part(block, 'lag', 'T_2', block.lag),
    ];
    return [typeset(`${times(k)}(${times(lead)}s+1)/(${times(lag)}s+1)`)];
  }
  if (hasType(block, notch)) {
    const omega = part(block, 'frequency', 'omega', block.frequency);
    return [caption(atFrequency(omega, typeset), 'notch')];
  }
  if (hasType(block, lowPass)) {
    const omega = part(block, 'frequency', 'omega', block.frequency);
    const order = block.order ?? 1;
    if (order === 1) return [typeset(`${omega}/(s+${omega})`)];
    return [caption(atFrequency(omega, typeset), `low-pass, order ${order}`)];
  }
  return [];
}

/**
 * Ways to show a block, from the fullest to the briefest. Tuned numbers appear as symbols, so
 * that a block keeps its size while it is tuned. A type without a formula shows its label.
 */
export function blockFormulas(block: Block, parameters: readonly string[] = []): Formula[] {
  const typeset: Typeset = (source) => valueFormula(source, [...parameters, ...SYMBOLS], STYLE);
  if (hasType(block, tf)) return matrixForms(block.tf, systemName(block), parameters);
  if (hasType(block, gain)) {
    return isFree(block, 'k') || block.k === undefined
      ? [nameFormula(block.name)]
      : matrixForms(block.k, nameFormula(block.name), parameters);
  }
  if (hasType(block, pid)) return [pidLaw(block, typeset), text(pidName(block))];
  if (hasType(block, pid2)) return [caption(text(pidName(block)), '2-DOF')];
  if (hasType(block, rational)) return rationalForms(block, parameters);
  if (hasType(block, ss)) {
    const order = Array.isArray(block.A) ? block.A.length : block.A === undefined ? block.order : 1;
    return [caption(systemName(block), order === undefined ? 'state space' : `order ${order}`)];
  }
  if (block.type === 'unmodelled')
    return [block.form === 'additive' ? symbol('W\\Delta', 2) : symbol('1+W\\Delta', 3.8)];
  if (block.type === 'measured')
    return [caption(row(nameFormula(block.name), symbol('(j\\omega)', 1.9)), 'measured')];
  if (hasType(block, observer)) return [caption(symbol('-K_c\\,\\hat x', 2.9), 'observer')];
  if (hasType(block, eigenstructure)) return [symbol('W(CV)^{-1}', 4.5)];
  return [...filterForms(block, typeset), text(blockType(block).label)];
}
