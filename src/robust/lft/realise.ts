import { fromRows, range, zeros } from '../../linalg/matrix';
import { components } from '../../loop/graph';
import { atomsOf, cancelling, expanded, powerOf, type Atom, type Formula } from './formula';
import { reciprocalFraction, reduceFraction, type Fraction } from './fraction';
import { NoLft } from './trace';

export interface FormulaEntry {
  readonly row: number;
  readonly col: number;
  readonly formula: Formula;
}

/** A sparse matrix of formulas, whose first `states` rows and columns may be scaled at will. */
export interface FormulaMatrix {
  readonly rows: number;
  readonly cols: number;
  readonly states: number;
  readonly entries: readonly FormulaEntry[];
}

/** An atom that is no sum equals centre + radius · δ. */
export type Normalisation = (atom: Atom) => { centre: number; radius: number };

/** The channels of one block before they are reduced. */
const MAX_CHANNELS = 1200;
/** The search for fewer repetitions ends after about this many operations. */
const SEARCH_WORK = 3e7;

/** A weighted sum of inputs u (from 0) and channels p (from the number of inputs on). */
type Signal = Map<number, number>;

function accumulate(total: Signal, signal: Signal, weight: number): void {
  if (weight === 0) return;
  for (const [k, gain] of signal) total.set(k, cancelling(total.get(k) ?? 0, weight * gain));
}

/** Writes matrices of formulas as fractions, applying the atoms of each product in a given order. */
class Realiser {
  /** The operations spent so far. */
  work = 0;

  constructor(private readonly normalise: Normalisation) {}

  fraction({ rows, cols, entries }: FormulaMatrix, order: readonly Atom[]): Fraction {
    const owners: number[] = [];
    const taps: Signal[] = [];
    const parts = new Map<string, Fraction>();
    const through = (atom: Atom, inverse: boolean, input: Signal): Signal => {
      const key = `${atom.id} ${inverse}`;
      const part = parts.get(key) ?? this.scalar(atom, inverse, order);
      parts.set(key, part);
      const { rows: n, data } = part.matrix;
      const lines = range(n).map((i) => {
        const line: Signal = new Map(
          range(n - 1).map((j) => [cols + taps.length + j, data[i * n + j]]),
        );
        accumulate(line, input, data[i * n + n - 1]);
        return line;
      });
      taps.push(...lines.slice(0, -1));
      if (owners.push(...part.owners) <= MAX_CHANNELS) return lines[n - 1];
      throw new NoLft(`uncertain numbers enter it over ${MAX_CHANNELS} times. Simplify it.`);
    };
    // Products that begin alike share their first factors.
    const known = new Map<string, Signal>();
    const outputs = range(rows).map((): Signal => new Map());
    for (const { row, col, formula } of entries) {
      for (const { coefficient, factors } of formula) {
        let [path, signal] = [`${col}`, new Map([[col, 1]])];
        const sorted = factors.toSorted((a, b) => order.indexOf(a.atom) - order.indexOf(b.atom));
        for (const { atom, power } of sorted) {
          for (let k = 0; k < Math.abs(power); k++) {
            path += `${power < 0 ? '/' : '*'}${atom.id}`;
            signal = known.get(path) ?? through(atom, power < 0, signal);
            known.set(path, signal);
          }
        }
        accumulate(outputs[row], signal, coefficient);
      }
    }
    const r = owners.length;
    const matrix = zeros(r + rows, r + cols);
    [...taps, ...outputs].forEach((line, i) =>
      line.forEach(
        (gain, k) => (matrix.data[i * matrix.cols + (k < cols ? r + k : k - cols)] = gain),
      ),
    );
    this.work += 2e4 + 10 * (r + rows) * (r + cols) * Math.sqrt(r + 1);
    return reduceFraction({ owners, matrix });
  }

  private scalar(atom: Atom, inverse: boolean, order: readonly Atom[]): Fraction {
    if (inverse) return reciprocalFraction(this.scalar(atom, false, order));
    if (atom.kind === 'sum') {
      const entries = [{ row: 0, col: 0, formula: atom.of }];
      return this.fraction({ rows: 1, cols: 1, states: 0, entries }, order);
    }
    const { centre, radius } = this.normalise(atom);
    return {
      owners: [atom.id],
      matrix: fromRows([
        [0, 1],
        [radius, centre],
      ]),
    };
  }
}

const divisorsOf = (formulas: readonly Formula[]): Set<Atom> =>
  new Set(
    formulas.flat().flatMap(({ factors }) => factors.flatMap((f) => (f.power < 0 ? f.atom : []))),
  );

/** 1 for an entry by which a signal leaves these states, −1 for one by which it enters them. */
const leaving = (states: readonly number[], { row, col }: FormulaEntry) =>
  Number(states.includes(col)) - Number(states.includes(row));

const rescaling = (states: readonly number[], atom: Atom, power: number) => (M: FormulaMatrix) => ({
  ...M,
  entries: M.entries.map((entry) => {
    const by = power * leaving(states, entry);
    return by === 0 ? entry : { ...entry, formula: expanded(entry.formula, powerOf(atom, by)) };
  }),
});

/**
 * Changes of state that bring in no new divisor. They move a divisor from the outputs of a section
 * to its inputs, or a factor of all that leaves one state to what enters it.
 */
function rescalings({ states, entries }: FormulaMatrix): ((M: FormulaMatrix) => FormulaMatrix)[] {
  const outward = (part: readonly number[]) =>
    entries.filter((entry) => leaving(part, entry) > 0).map(({ formula }) => formula);
  const graph = range(states).map((state) =>
    entries.filter(({ row, col }) => col === state && row < states).map(({ row }) => row),
  );
  const commonFactors = (formulas: readonly Formula[]) =>
    atomsOf(formulas).filter((atom) =>
      formulas.flat().every(({ factors }) => factors.some((f) => f.atom === atom && f.power > 0)),
    );
  return [
    ...components(graph).flatMap((section) =>
      [...divisorsOf(outward(section))].map((atom) => rescaling(section, atom, 1)),
    ),
    ...range(states).flatMap((state) =>
      commonFactors(outward([state])).map((atom) => rescaling([state], atom, -1)),
    ),
  ];
}

/**
 * The matrix as a fraction whose owners are atoms, with few repetitions. Reduction cannot exchange
 * the factors of a product, so a greedy search picks their order, and the scale of the states.
 */
export function realiseFormulas(given: FormulaMatrix, normalise: Normalisation): Fraction {
  const realiser = new Realiser(normalise);
  const formulas = given.entries.map(({ formula }) => formula);
  const [atoms, divisors] = [atomsOf(formulas), divisorsOf(formulas)];
  const attempt = (matrix: FormulaMatrix, order: readonly Atom[]) => ({
    matrix,
    order,
    fraction: realiser.fraction(matrix, order),
  });
  type Attempt = ReturnType<typeof attempt>;
  const size = ({ fraction }: Attempt) => fraction.owners.length;
  const improve = (best: Attempt, other: (best: Attempt) => Attempt) => {
    if (realiser.work > SEARCH_WORK || new Set(best.fraction.owners).size === size(best))
      return best;
    const next = other(best);
    return size(next) < size(best) ? next : best;
  };
  const changes = rescalings(given).map(
    (rescale) => (best: Attempt) => attempt(rescale(best.matrix), best.order),
  );
  const begin = (order: readonly Atom[]) => changes.reduce(improve, attempt(given, order));
  const dividingLast = atoms.toSorted((a, b) => Number(divisors.has(a)) - Number(divisors.has(b)));
  let best = improve(begin(dividingLast), () => begin(dividingLast.toReversed()));
  for (const atom of atoms) {
    for (const place of range(atoms.length)) {
      best = improve(best, ({ matrix, order }) =>
        attempt(matrix, order.filter((other) => other !== atom).toSpliced(place, 0, atom)),
      );
    }
  }
  return best.fraction;
}
