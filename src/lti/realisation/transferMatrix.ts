import { complex, exponential, minus, modulus, over, plus, times } from '../../linalg/complex';
import type { Complex } from '../../linalg/complex';
import { range } from '../../linalg/matrix';
import { constant, fingerprint, isConstant, scale, ZERO, type Dual } from '../dual';
import { InputError, within } from '../inputError';
import { LIMITS } from '../limits';
import { valueAt } from '../roots';
import { cascade, section } from './cascade';
import { amplify, Circuit, fromMatrix, sum, toSystem, transposeRealisation } from './circuit';
import type { Realisation, Signal } from './circuit';
import { removeRepeatedModes } from './minimal';
import { commonMultiple, expand, totalDegree, upperRoots, without } from './polynomial';
import type { Polynomial } from './polynomial';
import { reduceTerm, type Term } from './terms';

/** One term of one entry of a transfer matrix. */
interface Path {
  readonly row: number;
  readonly col: number;
  readonly term: Term;
}

const mirror = (paths: readonly Path[]) => paths.map((p) => ({ ...p, row: p.col, col: p.row }));

const fewestStates = (a: Realisation, b: Realisation) =>
  (b.states - a.states || b.delays.length - a.delays.length) < 0 ? b : a;

/** Each path on its own states, except that paths from one input share equal factors. */
function byColumn(paths: readonly Path[], rows: number, cols: number, share: boolean): Realisation {
  const circuit = new Circuit(cols);
  const outputs: Signal[] = range(rows).map(() => []);
  circuit.inputs.forEach((input, col) => {
    const column = paths.filter((path) => path.col === col);
    const own = column.map(({ term }) => term.denominator);
    const common = own.reduce(commonMultiple, []);
    const over = ({ term }: Path) =>
      expand([...term.numerator, ...without(common, term.denominator)], term.gain);
    const signals =
      share && common.length < own.flat().length
        ? section(circuit, input, column.map(over), expand(common))
        : column.map(({ term }) => cascade(circuit, input, term));
    column.forEach(({ row }, k) => (outputs[row] = sum(outputs[row], signals[k])));
  });
  return circuit.finish(outputs);
}

function sharedPoles(paths: readonly Path[]): Complex[] {
  const poles = paths.flatMap(({ term }, path) =>
    term.denominator.flatMap(upperRoots).map((pole) => ({ pole, path })),
  );
  const same = (a: Complex, b: Complex) => modulus(minus(a, b)) <= 1e-10 * modulus(a);
  return poles
    .filter(({ pole }, k) => poles.findIndex((other) => same(other.pole, pole)) === k)
    .filter((a) => poles.some((b) => b.path !== a.path && same(a.pole, b.pole)))
    .map(({ pole }) => pole);
}

/** The rational parts of the paths, with shared poles counted once. */
function rationalPart(paths: readonly Path[], rows: number, cols: number): Realisation {
  const numbers = paths.flatMap(({ term }) => [
    [term.gain],
    ...term.numerator,
    ...term.denominator,
  ]);
  if (!numbers.flat().every(isConstant)) {
    const byRow = transposeRealisation(byColumn(mirror(paths), cols, rows, true));
    return fewestStates(byColumn(paths, rows, cols, true), byRow);
  }
  const poles = sharedPoles(paths);
  if (poles.length === 0) return byColumn(paths, rows, cols, false);
  // The rank tests must not depend on the units of the inputs.
  const sizes = range(cols).map(
    (col) =>
      Math.max(0, ...paths.filter((p) => p.col === col).map((p) => Math.abs(p.term.gain.value))) ||
      1,
  );
  const scaled = paths.map((path) => ({
    ...path,
    term: { ...path.term, gain: scale(path.term.gain, 1 / sizes[path.col]) },
  }));
  const minimal = removeRepeatedModes(toSystem(byColumn(scaled, rows, cols, false)), poles);
  const circuit = new Circuit(cols);
  const inputs = circuit.inputs.map((input, col) => amplify(constant(sizes[col]), input));
  return circuit.finish(circuit.embed(fromMatrix(minimal.states, minimal.matrix), inputs));
}

/** A realisation with one dead time for each different delay of each output. */
function delayedAtOutputs(paths: readonly Path[], rows: number, cols: number): Realisation {
  const lines = new Map<string, { index: number; row: number; delay: Dual }>();
  const split = paths.map((path) => {
    const key = `${path.row} ${fingerprint(path.term.delay)}`;
    const line = lines.get(key) ?? { index: lines.size, row: path.row, delay: path.term.delay };
    lines.set(key, line);
    return { ...path, row: line.index, term: { ...path.term, delay: ZERO } };
  });
  const circuit = new Circuit(cols);
  const signals = circuit.embed(rationalPart(split, lines.size, cols), circuit.inputs);
  const outputs: Signal[] = range(rows).map(() => []);
  for (const { index, row, delay } of lines.values()) {
    outputs[row] = sum(outputs[row], circuit.delay(signals[index], delay));
  }
  return circuit.finish(outputs);
}

function properTerm(written: Term, warn: (message: string) => void): Term {
  const { term, cancelled } = reduceTerm(written);
  const [above, below] = [term.numerator, term.denominator].map(totalDegree);
  if (above > below) {
    const filter = `(0.01*s + 1)${above - below > 1 ? `^${above - below}` : ''}`;
    throw new InputError(
      `the numerator has degree ${above} and the denominator ${below}, so it is improper. Add a pole, for example / ${filter}.`,
    );
  }
  for (const { re, im } of cancelled.flatMap(upperRoots).filter((pole) => pole.re >= 0)) {
    const pole = `${Number(re.toPrecision(4))}${im ? ` ± ${Number(im.toPrecision(4))}j` : ''}`;
    warn(
      `a zero cancels the unstable pole at s = ${pole}, so the loop does not include that mode.`,
    );
  }
  return term;
}

/**
 * Whether terms with different dead times share a pole that does not decay, and cancel it between them, as in
 * (1 − exp(−s))/s. States would keep that pole as a mode that no feedback reaches.
 */
export function hidesRemovablePole(terms: readonly Term[]): boolean {
  if (terms.length < 2) return false;
  const poles = terms.flatMap((term) => reduceTerm(term).term.denominator.flatMap(upperRoots));
  const shortest = 1 / Math.max(...terms.map(({ delay }) => Math.abs(delay.value)));
  return poles.some((pole) => {
    const s = complex(pole.re + 1e-7 * (modulus(pole) || shortest), pole.im);
    const values = pole.re < 0 ? [] : terms.map((term) => termAt(term, s));
    const largest = Math.max(0, ...values.map(modulus));
    return modulus(values.reduce(plus, complex(0))) < 1e-6 * largest;
  });
}

function termAt({ gain, delay, numerator, denominator }: Term, s: Complex): Complex {
  const product = (factors: readonly Polynomial[]) =>
    factors
      .map((p) =>
        valueAt(
          p.map(({ value }) => value),
          s,
        ),
      )
      .reduce(times, complex(1));
  const lag = exponential(times(s, complex(-delay.value)));
  return over(times(times(complex(gain.value), lag), product(numerator)), product(denominator));
}

/** A minimal realisation of a matrix of transfer functions, each given as its terms. */
export function realiseTransferMatrix(
  entries: readonly (readonly (readonly Term[])[])[],
  warn: (message: string) => void,
): Realisation {
  const [rows, cols] = [entries.length, entries[0].length];
  const paths = entries.flatMap((line, row) =>
    line.flatMap((terms, col) => {
      const reduce = () => terms.map((term) => ({ row, col, term: properTerm(term, warn) }));
      return rows * cols > 1 ? within(`entry (${row + 1}, ${col + 1})`, {}, reduce) : reduce();
    }),
  );
  const order = totalDegree(paths.flatMap(({ term }) => term.denominator));
  if (order > LIMITS.states) {
    throw new InputError(`the entries have ${order} poles; the limit is ${LIMITS.states} states.`);
  }
  const atOutputs = delayedAtOutputs(paths, rows, cols);
  if (paths.length < 2 || atOutputs.delays.length === 0) return atOutputs;
  return fewestStates(atOutputs, transposeRealisation(delayedAtOutputs(mirror(paths), cols, rows)));
}
