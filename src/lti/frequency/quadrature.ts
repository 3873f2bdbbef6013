/** A point of a quadrature rule. */
export interface Node {
  readonly at: number;
  readonly weight: number;
}

export interface Quadrature {
  readonly value: number;
  /** Whether the error estimate came within the tolerance. */
  readonly converged: boolean;
  /** A rule that gives the value to about the tolerance, for integrating derivatives. */
  readonly rule: () => Node[];
}

// The Gauss–Kronrod pair of 7 and 15 points on [−1, 1], from the end to the middle (QUADPACK).
const POINTS = [
  0.991455371120813, 0.949107912342759, 0.864864423359769, 0.741531185599394, 0.586087235467691,
  0.405845151377397, 0.207784955007898, 0,
];
const KRONROD = [
  0.022935322010529, 0.063092092629979, 0.10479001032225, 0.140653259715525, 0.169004726639267,
  0.190350578064785, 0.204432940075298, 0.209482141084728,
];
const GAUSS = [
  0, 0.12948496616887, 0, 0.279705391489277, 0, 0.381830050505119, 0, 0.417959183673469,
];

const PAIR = POINTS.flatMap((x, k) =>
  (x === 0 ? [0] : [-x, x]).map((at) => ({ at, kronrod: KRONROD[k], gauss: GAUSS[k] })),
);

interface Panel {
  readonly middle: number;
  readonly radius: number;
  readonly value: number;
  readonly error: number;
}

function panel(f: (x: number) => number, middle: number, radius: number): Panel {
  let [fine, coarse] = [0, 0];
  for (const { at, kronrod, gauss } of PAIR) {
    const height = f(middle + radius * at);
    fine += kronrod * height;
    coarse += gauss * height;
  }
  return { middle, radius, value: radius * fine, error: radius * Math.abs(fine - coarse) };
}

/**
 * ∫ f between the first and last of `edges`. The worst panel is halved, at most `splits` times, until the
 * error is below `tolerance(value)`.
 */
export function integrate(
  f: (x: number) => number,
  edges: readonly number[],
  tolerance: (value: number) => number,
  splits: number,
): Quadrature {
  const panels = edges.slice(1).map((to, k) => panel(f, (edges[k] + to) / 2, (to - edges[k]) / 2));
  const total = (part: 'value' | 'error') => panels.reduce((sum, each) => sum + each[part], 0);
  const converged = () => total('error') <= tolerance(total('value'));
  for (let split = 0; split < splits && !converged(); split++) {
    const worst = panels.reduce((k, each, i) => (each.error > panels[k].error ? i : k), 0);
    const { middle, radius } = panels[worst];
    panels.splice(
      worst,
      1,
      ...[-0.5, 0.5].map((side) => panel(f, middle + side * radius, radius / 2)),
    );
  }
  const rule = () =>
    panels.flatMap(({ middle, radius }) =>
      PAIR.filter(({ gauss }) => gauss > 0).map(({ at, gauss }) => ({
        at: middle + radius * at,
        weight: radius * gauss,
      })),
    );
  return { value: total('value'), converged: converged(), rule };
}
