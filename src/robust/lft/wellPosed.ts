import { InputError } from '../../lti/inputError';
import { atomsOf, formulaText, parametersOf, powerOf, type Formula } from './formula';
import { formulaRange, halves, middle, pointBox, radius, type Box } from './interval';

type Need = 'nonZero' | 'positive' | 'nonNegative';

const MAX_BOXES = 20_000;
/** A box this much smaller than the whole stands for its centre. */
const POINT = 1e-9;

/** "k = 2, m = 0.5", for the listed parameters. */
export const pointText = (
  names: readonly string[],
  point: readonly number[],
  box: Box,
  listed: readonly number[] = [...names.keys()],
): string =>
  listed
    .map((k) => {
      const value = Math.abs(point[k]) < 1e-6 * radius(box[k]) ? 0 : point[k];
      return `${names[k]} = ${Number(value.toPrecision(4))}`;
    })
    .join(', ');

/** A point at which the formula breaks the need or cannot be told from doing so, by bisection. */
function offendingPoint(formula: Formula, need: Need, whole: Box): number[] | undefined {
  const own = parametersOf(formula);
  const valueAt = (point: readonly number[]) => formulaRange(formula, pointBox(point))[0];
  const pending = [whole];
  for (let count = 0, box; (box = pending.pop()); count++) {
    const [low, high] = formulaRange(formula, box);
    if (low > 0 || (need === 'nonZero' && high < 0) || (need === 'nonNegative' && low === 0))
      continue;
    const points = [box.map(([a]) => a), box.map(([, b]) => b), box.map(middle)];
    const negative = need !== 'nonZero' && points.find((point) => valueAt(point) < 0);
    if (negative) return negative;
    const shares = box.map((side, k) => (own.includes(k) ? radius(side) / radius(whole[k]) : 0));
    const widest = Math.max(...shares);
    if (widest > POINT && count < MAX_BOXES) pending.push(...halves(box, shares.indexOf(widest)));
    else if (need !== 'nonNegative') return points[2];
  }
  return undefined;
}

/**
 * Throws unless the formulas have a value everywhere in the box: no divisor is 0, every function's
 * argument lies in its domain, and no dead time is negative.
 */
export function requireDefined(
  formulas: readonly Formula[],
  deadTimes: readonly Formula[],
  names: readonly string[],
  box: Box,
): void {
  const require = (formula: Formula, need: Need, problem: (text: string) => string) => {
    const point = offendingPoint(formula, need, box);
    if (!point) return;
    const own = parametersOf(formula);
    throw new InputError(
      `${problem(formulaText(formula))} at ${pointText(names, point, box, own)}, so the box is ill-posed. Narrow the range of ${own.map((k) => names[k]).join(' or ')}.`,
      { parameter: names[own[0]] },
    );
  };
  const atoms = atomsOf([...formulas, ...deadTimes]);
  const everyFactor = [...formulas, ...deadTimes, ...atoms.map((a) => ('of' in a ? a.of : []))]
    .flat()
    .flatMap(({ factors }) => factors);
  for (const atom of atoms) {
    if (atom.kind === 'curve' && atom.curve.needs)
      require(atom.of, atom.curve.needs, () => `${atom.text} has no real value`);
    const divides = everyFactor.some((factor) => factor.atom === atom && factor.power < 0);
    if (divides && atom.kind !== 'tuned')
      require(atom.kind === 'sum' ? atom.of : powerOf(atom), 'nonZero', (text) =>
        `it divides by ${text}, which is 0`);
  }
  for (const time of deadTimes)
    require(time, 'nonNegative', (text) => `the dead time ${text} is negative`);
}
