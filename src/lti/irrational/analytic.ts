// A matrix of expressions in s as a part.
import { argument, complex, complexZeros, minus, modulus } from '../../linalg/complex';
import { range } from '../../linalg/matrix';
import type { Scope } from '../expression/evaluate';
import { mentions, type Expression } from '../expression/syntax';
import { mergeNodes } from '../frequency/grid';
import { wrapped } from '../frequency/polygon';
import { counted, InputError } from '../inputError';
import { Compiler, continued, type Formula } from './formula';
import { declaredPoles, keepingAxis, magnitudes, polesRightOf } from './part';
import type { Part, Pole } from './part';
import { poleAtOrigin, polesAmong, Uncountable, ZeroSearch } from './poles';
import { logSize } from './scaled';

/** Poles are sought, and the response is resolved, up to this many times the highest corner. */
const BEYOND = 100;
/** Between nodes, the response stays within this share of a straight line. */
const RESOLUTION = 0.05;
const MAX_NODES = 800;
const KEPT_PARTS = 16;

/** Refuses what no causal system with real signals can be. */
function checkPhysical(f: Formula, corners: readonly number[]): void {
  const far = 1e6 * corners[corners.length - 1];
  const growth = Math.max(
    ...[complex(1), complex(0.01, 1)].map(({ re, im }) => {
      const [a, b] = [far, 10 * far].map((size) => logSize(f(complex(re * size, im * size))));
      return b === -Infinity ? 0 : (b - a) / Math.LN10;
    }),
  );
  if (!(growth < 0.02)) {
    throw new InputError(
      growth < 100
        ? `it grows like s^${Number(growth.toFixed(1))} at high frequency, so it is improper. Add a pole, for example / (0.01*s + 1).`
        : 'it has no bound right of the imaginary axis, so it would look into the future or has no value. Check its signs and denominators.',
    );
  }
  for (const at of corners.flatMap((corner) => [corner / 4.1, 1.3 * corner])) {
    const { re, im } = continued(f, corners[0])(complex(at)).mantissa;
    if (Math.abs(im) > 1e-6 * Math.abs(re)) {
      throw new InputError(
        `it is not real at s = ${Number(at.toPrecision(2))}, so a root has a branch cut right of the imaginary axis, where no feedback can stabilise it. Check the signs under its roots.`,
      );
    }
  }
}

/** The poles off the origin; undefined if they cannot be counted but are declared. */
function findPoles(
  G: Part['at'],
  search: ZeroSearch,
  divisors: Iterable<Formula>,
  top: number,
  declared: number | undefined,
): Pole[] | undefined {
  try {
    for (const divisor of divisors) search.add(divisor);
    const poles = polesAmong(G, search.zeros);
    if (poles.some(({ at }) => modulus(at) > top / 3)) throw new Uncountable(true);
    return poles;
  } catch (error) {
    if (!(error instanceof Uncountable)) throw error;
    if (declared !== undefined && !error.endless) return undefined;
    throw error.endless
      ? new InputError(
          'it has endless poles on or right of the imaginary axis, as a wave without damping has, so the Nyquist test does not apply. Add some damping to the model.',
        )
      : new InputError(
          'its unstable poles cannot be counted by the argument principle. Give their number as "unstablePoles".',
          { field: 'unstablePoles' },
          { label: 'It has no unstable poles', fields: { unstablePoles: 0 } },
        );
  }
}

/** How fast the exponent of a formula turns at high frequency: the dead time of its leading term. */
function deadTimeOf(f: Formula, frequency: number): number {
  const rates = [1e3, 1e5].map((k) => -f(complex(0, k * frequency)).exponent.im / (k * frequency));
  return rates[1] > 0.5 * rates[0] ? rates[1] : 0;
}

/**
 * Adds nodes until each formula, less its dead time, is nearly straight between them. A ripple that
 * has not died away where the nodes end counts as one more dead time.
 */
function resolve(formulas: readonly Formula[], times: readonly number[], seeds: readonly number[]) {
  const logsAt = (w: number) =>
    formulas.map((f, k) => {
      const x = f(complex(0, w));
      return complex(logSize(x), argument(x.mantissa) + x.exponent.im + w * times[k]);
    });
  const nodes = [seeds[0]];
  let here = logsAt(seeds[0]);
  const floors = here.map(({ re }) => re - 60);
  const reach = (to: number, there = logsAt(to)): void => {
    const from = nodes[nodes.length - 1];
    const middle = Math.sqrt(from * to);
    const halfway = logsAt(middle);
    const bent = halfway.some((log, k) => {
      const [a, b] = [minus(log, here[k]), minus(there[k], log)];
      // What has decayed to nothing may turn as it likes.
      return log.re > floors[k] && Math.hypot(a.re - b.re, wrapped(a.im - b.im)) > 2 * RESOLUTION;
    });
    if (bent && to > from * (1 + 1e-6) && nodes.length < MAX_NODES) {
      reach(middle, halfway);
      reach(to, there);
    } else if (nodes.length < MAX_NODES) {
      nodes.push(to);
      here = there;
    }
  };
  for (const seed of seeds.slice(1)) if (nodes.length < MAX_NODES) reach(seed);
  const end = nodes[nodes.length - 1];
  const crowd = nodes.filter((at) => at > end / 2).length;
  const rest = seeds.filter((at) => at > end);
  const sparse = rest.filter((_, k) => (rest.length - 1 - k) % Math.ceil(rest.length / 300) === 0);
  return { nodes: [...nodes, ...sparse], end, ripple: crowd > 16 ? (2 * crowd) / end : 0 };
}

/** For each octave, the largest sizes of the entries at frequencies scattered over it. */
function crests(G: Part['at']): Part['sizes'] {
  const known = new Map<number, Float64Array>();
  return (frequency) => {
    const octave = Math.floor(Math.log2(frequency));
    const sizes =
      known.get(octave) ??
      range(96)
        .map((k) => magnitudes(G(complex(0, 2 ** (octave + k / 96)))))
        .reduce((a, b) => a.map((size, k) => Math.max(size, b[k])));
    known.set(octave, sizes);
    return sizes;
  };
}

/** Evaluates a matrix of formulas, or its derivative. */
function evaluator(formulas: readonly Formula[], rows: number, scale: number, variable?: number) {
  const smooth = formulas.map((f) => continued(f, scale));
  return keepingAxis((s) => {
    const G = complexZeros(rows, formulas.length / rows);
    smooth.forEach((f, k) => {
      const x = f(s.re === 0 && s.im === 0 ? complex(0, 1e-18 * scale) : s, variable);
      ({ re: G.re[k], im: G.im[k] } = variable === undefined ? x.mantissa : x.slope);
    });
    return G;
  });
}

function analyse(entries: readonly Expression[][], scope: Scope, declared?: number): Part {
  const compiler = new Compiler(scope);
  const formulas = entries.flat().map((entry) => compiler.compile(entry));
  const [rows, cols, corners] = [entries.length, entries[0].length, compiler.corners()];
  const [scale, top] = [corners[0], BEYOND * corners[corners.length - 1]];
  for (const f of formulas) checkPhysical(f, corners);
  const at = evaluator(formulas, rows, scale);

  const search = new ZeroSearch(1e-8 * scale, top);
  const found = findPoles(at, search, compiler.divisors.values(), top, declared);
  const poles = [
    ...(found ?? declaredPoles({ unstablePoles: declared })),
    ...poleAtOrigin(at, scale),
  ];
  const unstable = polesRightOf({ poles });
  if (found && (declared ?? unstable) !== unstable) {
    throw new InputError(
      `"unstablePoles" is ${declared}, but the argument principle counts ${unstable}. Remove the field, or check the expression.`,
      { field: 'unstablePoles' },
      { label: 'Use the count', fields: { unstablePoles: undefined } },
    );
  }

  const times = formulas.map((f) => deadTimeOf(f, top));
  const octaves = range(Math.ceil(Math.log2((30 * top) / scale)) + 1).map((k) => top / 2 ** k);
  const seeds = mergeNodes(octaves, search.nodes);
  const { nodes, end, ripple } = resolve(formulas, times, seeds);
  const isClear = (w: number) =>
    poles.every(({ at }) => at.re > 0 || Math.abs(w - at.im) > 1e-5 * w);
  const longest = range(rows).map((i) => Math.max(...times.slice(i * cols, (i + 1) * cols)));
  const crest = crests(at);
  const sought = `counted by the argument principle for |s| up to ${Number(top.toPrecision(1))}`;
  return {
    rows,
    cols,
    at,
    slopes: [...compiler.variables].map((variable) => ({
      variable,
      at: evaluator(formulas, rows, scale, variable),
    })),
    sizes: (w) => (ripple > 0 && w > end ? crest(w) : magnitudes(at(complex(0, w)))),
    poles,
    corners,
    nodes: nodes.filter(isClear),
    lag: longest.reduce((a, b) => a + b, ripple),
    ripples: ripple > 0 || (rows * cols > 1 && Math.max(...times) > 0),
    assumptions: [
      `has ${counted(unstable, 'unstable pole')}, ${found ? sought : 'as declared'}`,
      'has no unstable mode that its transfer function hides',
    ],
  };
}

const recent = new Map<string, Part>();

/**
 * The part that a matrix of expressions describes. `declared` is its number of unstable poles, if the user
 * gave it. The analysis is kept for the next compilation.
 */
export function analyticPart(entries: Expression[][], scope: Scope, declared?: number): Part {
  const used = [...scope.values].filter(([name]) => entries.flat().some((e) => mentions(e, name)));
  const key = JSON.stringify([entries, used, declared]);
  const part = recent.get(key) ?? analyse(entries, scope, declared);
  recent.delete(key);
  recent.set(key, part);
  if (recent.size > KEPT_PARTS) recent.delete([...recent.keys()][0]);
  return part;
}
