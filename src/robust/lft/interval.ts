import type { Atom, Formula } from './formula';

export type Interval = readonly [low: number, high: number];

/** An interval for each uncertain parameter, in the parameter's own units. */
export type Box = readonly Interval[];

export const middle = ([low, high]: Interval): number => (low + high) / 2;
export const radius = ([low, high]: Interval): number => (high - low) / 2;

/** The box that holds only this point. */
export const pointBox = (point: readonly number[]): Box => point.map((x) => [x, x]);

export function halves(box: Box, along: number): [Box, Box] {
  const [[low, high], cut] = [box[along], middle(box[along])];
  return [box.with(along, [low, cut]), box.with(along, [cut, high])];
}

const EVERYTHING: Interval = [-Infinity, Infinity];

function hull(...values: number[]): Interval {
  return values.some(Number.isNaN) ? EVERYTHING : [Math.min(...values), Math.max(...values)];
}

function raised([low, high]: Interval, power: number): Interval {
  const ends = [low ** power, high ** power];
  if (low > 0 || high < 0) return hull(...ends);
  return power < 0 ? EVERYTHING : hull(...ends, 0);
}

/** An interval that holds the atom's values. A function's argument is kept within its domain. */
export function atomRange(atom: Atom, box: Box): Interval {
  if (atom.kind === 'parameter') return box[atom.index];
  if (atom.kind === 'tuned') return [atom.value, atom.value];
  const [low, high] = formulaRange(atom.of, box);
  if (atom.kind === 'sum') return [low, high];
  const { at, even, needs } = atom.curve;
  const ends = [low, high].map((x) => at(needs ? Math.max(x, 0) : x));
  return even && low < 0 && high > 0 ? hull(...ends, at(0)) : hull(...ends);
}

/** An interval that holds the formula's values on the box, by interval arithmetic. */
export function formulaRange(formula: Formula, box: Box): Interval {
  let [low, high] = [0, 0];
  for (const { coefficient, factors } of formula) {
    const term = factors.reduce<Interval>(
      ([a, b], { atom, power }) => {
        const [c, d] = raised(atomRange(atom, box), power);
        return hull(a * c, a * d, b * c, b * d);
      },
      [coefficient, coefficient],
    );
    [low, high] = [low + term[0], high + term[1]];
  }
  return hull(low, high);
}
