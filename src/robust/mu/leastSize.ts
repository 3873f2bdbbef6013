import { complex, type Complex } from '../../linalg/complex';

/** An unknown u with its coefficient. Its size is u/above or −u/below, or |u|/above if it is complex. */
export interface Lever {
  readonly slope: Complex;
  readonly below: number;
  readonly above: number;
  readonly isComplex?: boolean;
}

/**
 * The u with Σ slope · u = target whose largest size is least, by Lawson's reweighted least squares.
 * One round gives the least sum of squares. Where no u meets the target, it comes as near as it can.
 */
export function leastSize(levers: readonly Lever[], target: Complex, rounds: number): Complex[] {
  let weights = levers.map(() => 1);
  let dual = target;
  let solution: Complex[] = [];
  const pull = ({ slope: g, isComplex }: Lever) =>
    complex(g.re * dual.re + g.im * dual.im, isComplex ? g.re * dual.im - g.im * dual.re : 0);
  for (let round = 0; round < rounds; round++) {
    const sides = levers.map((lever) => (pull(lever).re < 0 ? lever.below : lever.above));
    const eases = sides.map((side, k) => (side * side) / weights[k]);
    let [xx, xy, yy] = [0, 0, 0];
    levers.forEach(({ slope: { re, im }, isComplex }, k) => {
      xx += eases[k] * (re * re + (isComplex ? im * im : 0));
      yy += eases[k] * (im * im + (isComplex ? re * re : 0));
      xy += isComplex ? 0 : eases[k] * re * im;
    });
    const damping = 1e-14 * (xx + yy);
    const determinant = (xx + damping) * (yy + damping) - xy * xy;
    dual = complex(
      ((yy + damping) * target.re - xy * target.im) / determinant,
      ((xx + damping) * target.im - xy * target.re) / determinant,
    );
    solution = levers.map(pull).map(({ re, im }, k) => complex(eases[k] * re, eases[k] * im));
    const grown = solution.map(
      ({ re, im }, k) => (weights[k] * Math.hypot(re, im)) / sides[k] || 0,
    );
    const largest = Math.max(...grown);
    weights = grown.map((weight) => Math.max(weight / largest || 1e-6, 1e-6));
  }
  return solution;
}
