import { complex, minus, modulus, over, plus, times, type Complex } from '../linalg/complex';
import { eigenvalues } from '../linalg/eigenvalues';
import { tabulate } from '../linalg/matrix';

/** Coefficients, lowest power first. */
type Coefficients = readonly number[];

const derivative = (p: Coefficients) => p.slice(1).map((a, k) => a * (k + 1));

export const valueAt = (p: Coefficients, z: Complex): Complex =>
  p.reduceRight((value, a) => plus(times(value, z), complex(a)), complex(0));

/** The relative change of the coefficients that would make z an exact root. */
function backwardError(p: Coefficients, z: Complex): number {
  const radius = modulus(z);
  return modulus(valueAt(p, z)) / p.reduceRight((size, a) => size * radius + Math.abs(a), 0);
}

/** Aberth's iteration, which gives small roots their digits back beside very large ones. */
function polish(p: Coefficients, roots: Complex[]): void {
  const slope = derivative(p);
  for (let sweep = 0, moved = true; moved && sweep < 30; sweep++) {
    moved = false;
    roots.forEach((z, i) => {
      const error = backwardError(p, z);
      if (z.im < 0 || error < 1e-14) return;
      const repulsion = roots.reduce(
        (total, other, j) => (j === i ? total : plus(total, over(complex(1), minus(z, other)))),
        complex(0),
      );
      const step = over(complex(1), minus(over(valueAt(slope, z), valueAt(p, z)), repulsion));
      const next = complex(z.re - step.re, z.im === 0 ? 0 : z.im - step.im);
      if (!(backwardError(p, next) < error) || (z.im > 0 && next.im <= 0)) return;
      const partner = roots.findIndex((other) => other.re === z.re && other.im === -z.im);
      if (z.im > 0) roots[partner] = complex(next.re, -next.im);
      roots[i] = next;
      moved = true;
    });
  }
}

/** The root of multiplicity `cluster.length` that rounding split into `cluster`, if there is one. */
function multipleRoot(p: Coefficients, cluster: readonly Complex[]): Complex | undefined {
  const derivatives = [p];
  for (let k = 0; k < cluster.length; k++) derivatives.push(derivative(derivatives[k]));
  const mean = over(cluster.reduce(plus), complex(cluster.length));
  const isReal = cluster.some((z) => z.im <= 0) && cluster.some((z) => z.im >= 0);
  if (isReal && Math.abs(mean.im) > 1e-9 * modulus(mean)) return undefined;
  const [last, slope] = derivatives.slice(-2);
  let z = isReal ? complex(mean.re) : mean;
  if (backwardError(p, z) > 1e-12) return undefined;
  for (let i = 0; i < 2; i++) z = minus(z, over(valueAt(last, z), valueAt(slope, z)));
  return derivatives.slice(0, -1).every((q) => backwardError(q, z) < 2e-15) ? z : undefined;
}

function joinMultipleRoots(p: Coefficients, roots: readonly Complex[]): Complex[] {
  const joined: Complex[] = [];
  const rest = [...roots];
  while (rest.length > 0) {
    const [seed] = rest;
    rest.sort((a, b) => modulus(minus(a, seed)) - modulus(minus(b, seed)));
    let [size, root] = [1, seed];
    for (let k = 2; k <= rest.length && modulus(minus(rest[k - 1], seed)) < modulus(seed); k++) {
      const multiple = multipleRoot(p, rest.slice(0, k));
      if (multiple) [size, root] = [k, multiple];
    }
    rest.splice(0, size);
    joined.push(...Array<Complex>(size).fill(root));
  }
  const balanced = joined.reduce((excess, z) => excess + Math.sign(z.im), 0) === 0;
  return balanced ? joined : [...roots];
}

/**
 * The roots of a real polynomial whose first and last coefficients are not zero, accurate
 * relative to their own size. A multiple root is returned as exact copies.
 */
export function polynomialRoots(p: Coefficients): Complex[] {
  const n = p.length - 1;
  const radius = Math.abs(p[0]) ** (1 / n) / Math.abs(p[n]) ** (1 / n);
  const unit = 2 ** Math.round(Math.log2(radius));
  const scaled = p.map((a, k) => a * unit ** k);
  const companion = tabulate(n, n, (i, j) =>
    i === 0 ? -scaled[n - 1 - j] / scaled[n] : Number(j === i - 1),
  );
  const roots = eigenvalues(companion);
  polish(scaled, roots);
  return joinMultipleRoots(scaled, roots).map((z) => complex(z.re * unit, z.im * unit));
}
