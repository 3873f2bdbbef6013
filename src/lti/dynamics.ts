import { complex, minus, modulus, type Complex } from '../linalg/complex';
import { eigenvalues } from '../linalg/eigenvalues';
import { once } from '../optim/pieces';
import { findMode } from './frequency/modes';
import { Pencil } from './frequency/pencil';
import { countRoots, type Winding } from './frequency/winding';
import { requireStates, totalLag } from './irrational/part';
import { approximate } from './pade';
import { subsystem, type System } from './system';

/** The order of the Padé approximation whose poles seed the search for exact roots. */
const SEED_ORDER = 8;
/** With dead time there are infinitely many roots; this many of the rightmost are sought. */
const ROOTS_WITH_DELAY = 12;
const MOST_DIPS = 40;

/** How far, as a share of its value, a peak found on a grid may lie below the true one. */
export const PEAK_TOLERANCE = 1e-3;

const rightmostFirst = (roots: readonly Complex[]) =>
  roots.filter((root) => root.im >= 0).sort((a, b) => b.re - a.re);

/** The modes of a system: its stability and its characteristic roots, with exact dead times and parts. */
export class Dynamics {
  readonly pencil: Pencil;
  private readonly system: System;

  /** `tolerance` is that to which the peaks of its channels are verified, where no algebraic test applies. */
  constructor(
    system: System,
    readonly tolerance = PEAK_TOLERANCE,
  ) {
    this.system = subsystem(system, [], []);
    this.pencil = new Pencil(this.system);
  }

  /** Whether it has endless poles: it has a dead time or a part. */
  get delayed(): boolean {
    return this.system.parts !== undefined || this.system.delays.some((time) => time > 0);
  }

  /** The sweep that decides stability when there is dead time. Unless there are parts, it runs just left of the axis. */
  readonly winding = once((): Winding => {
    if (this.system.parts) return countRoots(this.system, this.pencil, 0);
    const { norm, size, delays } = this.pencil;
    const [least, rounding] = [1e-13 / Math.max(...delays), Number.EPSILON * size * norm];
    const found = countRoots(this.system, this.pencil, -Math.max(least, rounding));
    if (!found.count || rounding < 1e4 * least) return found;
    // In a very stiff loop, a slow mode may lie within the rounding error of the rotated matrices.
    return countRoots(this.system, new Pencil(this.system, true), -least);
  });

  /** Whether every mode decays, by more than rounding could account for. */
  readonly stable = once((): boolean => {
    if (this.delayed) return this.winding().count === 0;
    const doubt = 1e-12 * this.pencil.norm;
    return this.roots().every(
      (root) => root.re < -doubt || (root.re < doubt && this.decaysAfterAll(root)),
    );
  });

  /**
   * One root of each conjugate pair, rightmost first: all of them without dead time, and
   * otherwise the rightmost few, refined on the exact characteristic matrix. Refused with parts.
   */
  readonly roots = once((): Complex[] => {
    if (this.system.delays.length === 0) return rightmostFirst(this.pencil.poles());
    requireStates(this.system, 'A list of poles');
    const approximations = rightmostFirst(eigenvalues(approximate(this.system, SEED_ORDER).A));
    if (!this.delayed) return approximations;
    const longest = Math.max(...this.system.delays);
    const resonances = rightmostFirst(this.pencil.poles()).filter((p) => p.im * longest > 4);
    const found = this.refine([
      ...approximations.slice(0, ROOTS_WITH_DELAY),
      ...resonances.slice(0, ROOTS_WITH_DELAY),
    ]);
    const missed = !this.stable() && !(found[0]?.re > -1e-9 / longest);
    return missed ? this.refine([...found, this.locateRightmost(0)]) : found;
  });

  /** Points of the plane near which the responses change, to fit a grid to. No roots need be known. */
  readonly features = once((): Complex[] => {
    if (!this.delayed) return this.roots();
    const corners = this.pencil.parts.flatMap(({ part }) => part.corners);
    const lag = totalLag(this.system);
    const marks = [...corners, ...(lag > 0 ? [1 / lag] : [])].map((at) => complex(-at));
    const dips = this.winding().dips.slice(0, MOST_DIPS);
    return [...dips, ...marks, ...this.pencil.poles()];
  });

  /** The largest real part of any root. With dead time, the argument principle confirms it. */
  readonly abscissa = once((): number => {
    const found = this.roots()[0]?.re ?? -Infinity;
    if (!this.delayed) return found;
    const longest = Math.max(...this.system.delays);
    const line = Math.max(found, -30 / longest);
    const beyond = line + 1e-6 * Math.max(Math.abs(line), 1e-3 / longest);
    return this.noneRightOf(beyond) ? found : this.locateRightmost(beyond).re;
  });

  private noneRightOf(line: number): boolean {
    return countRoots(this.system, this.pencil, line).count === 0;
  }

  /** Bisects for the rightmost root, which is known to lie right of `low`. */
  private locateRightmost(low: number): Complex {
    let step = 0.1 / Math.max(...this.system.delays);
    for (let i = 0; i < 60 && !this.noneRightOf(low + step); i++)
      [low, step] = [low + step, 2 * step];
    for (let i = 0; i < 26; i++) if (!this.noneRightOf(low + (step /= 2))) low += step;
    return complex(low + step, countRoots(this.system, this.pencil, low + step).dips[0]?.im);
  }

  private refine(seeds: readonly Complex[]): Complex[] {
    const roots: Complex[] = [];
    for (const seed of seeds) {
      const found = findMode(this.pencil, seed, 25)?.root;
      if (!found) continue;
      const root = complex(
        found.re,
        Math.abs(found.im) > 1e-9 * modulus(found) ? Math.abs(found.im) : 0,
      );
      if (roots.every((other) => modulus(minus(other, root)) > 1e-7 * modulus(root)))
        roots.push(root);
    }
    return rightmostFirst(roots);
  }

  /**
   * Decides on a root that is tiny beside the fastest one. It decays if its real part exceeds what
   * rounding each entry of A could cause, ε·|y|ᵀ|A||x|.
   */
  private decaysAfterAll(guess: Complex): boolean {
    const mode = findMode(new Pencil(this.system, true), guess, 8);
    if (!mode) return false;
    const { rows, data } = this.system.matrix;
    const [x, y] = [mode.right, mode.left].map(({ re, im }) =>
      re.map((r, i) => Math.hypot(r, im[i])),
    );
    const reach = data.reduce(
      (sum, a, k) => sum + y[Math.floor(k / rows)] * Math.abs(a) * x[k % rows],
      0,
    );
    return guess.re < 0 && mode.root.re < -64 * Number.EPSILON * reach;
  }
}
