import { add, normInfinity, transpose, type Matrix } from '../../../linalg/matrix';
import { InputError } from '../../../lti/inputError';
import { Builder } from '../../../optim/sdp/builder';
import {
  factorsOf,
  plusTransposed,
  times,
  valueAt,
  type Polynomial,
} from '../../../optim/sdp/expression';
import { grouped } from '../../dataLimits';
import { LIMITS } from './limits';
import type { Curve, Intermediate } from './smooth';
import { isQuadratic, scalar, type Value } from './values';

/** A variable t that stands for a convex function, through constraints that say f(x) ≤ t. */
interface Epigraph {
  readonly name: string;
  /** Adds the constraints. It is called when t is first used, if ever. */
  readonly impose?: () => void;
  /** f(x)², where that is a polynomial. */
  readonly square?: () => Value;
}

const indexOf = (variable: Polynomial) => factorsOf([...variable.keys()][0])[1];

/** The unknowns of a problem: its variables, and those that stand for smooth and for convex terms. */
export class Terms {
  readonly builder = new Builder();
  readonly intermediates = new Map<number, Intermediate>();
  private readonly epigraphs = new Map<number, Epigraph>();
  /** A value for each unknown, with no relation among those of the variables. */
  private readonly probe: number[] = [];
  /** The line being run. */
  line = 1;

  /** Refuses `count` more unknowns if they would be too many. */
  reserve(count: number): void {
    if (this.builder.variables + count <= LIMITS.unknowns) return;
    throw new InputError(
      `The problem has more than ${grouped(LIMITS.unknowns)} unknowns and smooth terms, which is the limit.`,
    );
  }

  smooth(curve: Curve, argument: Polynomial): Polynomial {
    this.use(scalar(argument), () => false);
    const [y] = this.fresh().entries;
    const [at] = this.probed(scalar(argument)).data;
    const [value] = curve(at);
    // Outside the domain, any number that depends on the argument alone will do.
    this.probe[indexOf(y)] = Number.isFinite(value) ? value : Math.sin(at);
    this.intermediates.set(indexOf(y), { curve, argument, line: this.line });
    return y;
  }

  convex(name: string, impose: (t: Value) => void, square?: () => Value): Value {
    const t = this.fresh();
    const index = indexOf(t.entries[0]);
    const imposeOnce = () => {
      // In its own constraints, t is a variable like any other.
      this.epigraphs.delete(index);
      impose(t);
      this.epigraphs.set(index, { name, square });
    };
    this.epigraphs.set(index, { name, impose: imposeOnce, square });
    return t;
  }

  /** The square of a lone Euclidean norm, as a sum of squares. */
  squareOf({ entries: [entry] }: Value): Value | undefined {
    const lone = entry.size === 1 && !isQuadratic(entry) && [...entry.values()][0] === 1;
    return lone ? this.epigraphs.get(indexOf(entry))?.square?.() : undefined;
  }

  isAffine({ entries }: Value): boolean {
    const smooth = (key: number) => this.intermediates.has(factorsOf(key)[1]);
    return !entries.some((entry) => isQuadratic(entry) || [...entry.keys()].some(smooth));
  }

  /** A ⪯ 0. */
  negative(A: Value, strict = false): void {
    this.use(A, (k) => k % (A.cols + 1) === 0);
    // Smooth terms can be equal without being written alike, so symmetry is judged at a generic point.
    const M = this.probed(A);
    if (normInfinity(add(M, transpose(M), -1)) > 1e-10 * normInfinity(M)) {
      throw new InputError(
        'A matrix inequality must be symmetric. Check for a missing \' or "symmetric", or write .<= or .>= to compare entry by entry.',
      );
    }
    this.builder.below(times(0.5, plusTransposed(A)), 0, { strict });
  }

  /** Each entry of A is at most 0. */
  negativeEntries(A: Value): void {
    this.use(A, () => true);
    this.builder.entriesBelow(A, 0);
  }

  /**
   * Imposes the constraints of the convex terms in A. Replacing f(x) by some t ≥ f(x) is exact only
   * where a smaller t never hurts: with a positive factor, in an entry for which `pressedDown` holds.
   */
  use(A: Value, pressedDown: (entry: number) => boolean): void {
    if (this.epigraphs.size === 0) return;
    A.entries.forEach((entry, k) => {
      for (const [key, coefficient] of entry) {
        const [first, second] = factorsOf(key);
        const epigraph = this.epigraphs.get(first) ?? this.epigraphs.get(second);
        if (!epigraph) continue;
        if (first >= 0 || coefficient < 0 || !pressedDown(k)) throw misused(epigraph.name);
        epigraph.impose?.();
      }
    });
  }

  private probed(A: Value): Matrix {
    const { probe, builder } = this;
    while (probe.length < builder.variables)
      probe.push(0.5 + ((Math.sqrt(probe.length + Math.PI) * 100) % 1));
    return valueAt(A, probe);
  }

  private fresh(): Value {
    this.reserve(1);
    return this.builder.scalar();
  }
}

function misused(name: string): InputError {
  const [aim, side] = /min$/.test(name) ? ['maximised', 'below'] : ['minimised', 'above'];
  const cure = /^(norm|abs)$/.test(name)
    ? 'Elsewhere write sqrt(sumsq(x)).'
    : 'Give it a variable of its own.';
  return new InputError(
    `${name}(…) has kinks, so it may only be ${aim} or bounded from ${side}, alone or in a sum. ${cure}`,
  );
}
