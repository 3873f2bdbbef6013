import type { Design } from '../../design/design';
import { givenValues, type Family } from '../../design/family';
import { goalType } from '../../goals';
import { passesImpulses } from '../../goals/h2';
import { modulus } from '../../linalg/complex';
import { range } from '../../linalg/matrix';
import { createRandom } from '../../linalg/random';
import { fromStateSpace, toStateSpace, type StateSpace } from '../../lti/system';
import { once } from '../../optim/pieces';
import { drawStart } from '../draws';
import { familyToTune } from '../feedthrough';
import { Task } from '../task';
import { unlessDegenerate } from '../trial';
import type { Surface } from './chart';
import { demandsOf, ratioAt, type Demand } from './demands';
import { measure } from './properties';

/** A controller with its poles and norms, which are computed from its numbers alone. */
export interface Candidate {
  readonly values: Float64Array;
  /** One for each demand. A norm's figure is infinite while any loop is unstable. */
  readonly systems: readonly StateSpace[];
  readonly figures: readonly ReturnType<typeof measure>[];
  readonly stable: boolean;
  readonly abscissa: number;
  /** The worst ratios: 0 without such a goal, and infinite while unstable. */
  readonly hard: number;
  readonly soft: number;
  readonly met: boolean;
}

/** No pole may be faster than this many times the highest frequency that the user has spoken of. */
const SPEED_LIMIT = 1e6;
/** A loop counts as stable once its poles decay at this fraction of the lowest such frequency. */
const LEAST_DECAY = 1e-7;

/** Whether `a` is better than `b`: in stability, then the hard goals, then the soft ones. */
export function improvesOn(a: Candidate, b: Candidate | undefined): boolean {
  if (!b) return true;
  if (!a.stable || !b.stable) return a.stable || (!b.stable && a.abscissa < b.abscissa);
  return a.hard > 1 || b.hard > 1 ? a.hard < b.hard : a.soft < b.soft;
}

/** What a design asks of a matrix-inequality method. Throws `InputError` if it asks anything else. */
export class Brief {
  readonly family: Family;
  readonly demands: readonly Demand[];
  /** The frequencies that the plant and the goals speak of, sorted. */
  readonly frequencies: readonly number[];
  evaluations = 0;

  constructor(design: Design) {
    this.family = familyToTune(design);
    this.demands = demandsOf(this.family);
    this.frequencies = new Task(this.family).frequencies;
  }

  /** The decay rate below which a loop does not count as stable. */
  get leastDecay(): number {
    return LEAST_DECAY * this.frequencies[0];
  }

  /** The geometric mean of `frequencies`. */
  get typicalFrequency(): number {
    const { frequencies } = this;
    return Math.exp(
      frequencies.reduce((total, each) => total + Math.log(each), 0) / frequencies.length,
    );
  }

  /** Values of a usual size, of which none is zero by chance. */
  readonly generic = once((): Float64Array => {
    const random = createRandom(0);
    const drawn = drawStart(this.family, this.frequencies, random);
    return drawn.map((value, k) => {
      const { min, max } = this.family.variables[k];
      return min === max ? min : value * (1 - 0.1 * random.uniform()) || 0.1 * random.uniform();
    });
  });

  readonly surface = once((): Surface => {
    const { variables } = this.family;
    return {
      variables,
      free: range(variables.length).filter((k) => variables[k].min < variables[k].max),
      sizes: this.generic().map(Math.abs),
      entries: (values) => flattened(this.systemsAt(values)),
    };
  });

  /** The design's own numbers, if it has them all. */
  given(): Float64Array | undefined {
    const { variables } = this.family;
    return variables.some(({ value }) => Number.isNaN(value)) ? undefined : givenValues(variables);
  }

  /** The first H2 goal that the structure of the loop makes infinite. */
  infiniteDemand(): Demand | undefined {
    const systems = this.systemsAt(this.generic());
    return this.demands.find(
      ({ kind }, k) => kind === 'h2' && passesImpulses(fromStateSpace(systems[k])),
    );
  }

  systemsAt(values: Float64Array): StateSpace[] {
    const loops = this.loopsAt(values);
    return this.demands.map(({ system, model }) => system(loops[model]));
  }

  /** Nothing if these values make the loop meaningless or absurdly fast. */
  evaluate(values: Float64Array): Candidate | undefined {
    this.evaluations++;
    if (!values.every(Number.isFinite)) return undefined;
    return unlessDegenerate(() => {
      const { demands, frequencies } = this;
      const loops = this.loopsAt(values);
      const modes = loops.map((loop) => loop.modes().dynamics);
      const limit = SPEED_LIMIT * frequencies[frequencies.length - 1];
      if (modes.some((each) => each.roots().some((root) => modulus(root) > limit)))
        return undefined;

      const systems = demands.map(({ system, model }) => system(loops[model]));
      const guards = demands.map(({ goal }, k) =>
        goal ? undefined : measure('abscissa', systems[k]),
      );
      const abscissa = Math.max(...guards.map((figure) => figure?.value ?? -Infinity));
      const stable = abscissa < -this.leastDecay && modes.every((each) => each.stable());
      const figures = demands.map(({ kind }, k) => {
        const guard = guards[k];
        if (!guard) return stable ? measure(kind, systems[k]) : UNKNOWN;
        // Poles at the origin have no size of their own.
        return stable ? guard : { ...guard, size: Math.max(guard.size, this.typicalFrequency) };
      });
      const worst = (counts: (goal: NonNullable<Demand['goal']>) => unknown) => {
        const ratios = demands.flatMap((demand, k) =>
          demand.goal && counts(demand.goal) ? ratioAt(demand, figures[k].value) : [],
        );
        return !stable ? Infinity : ratios.length > 0 ? Math.max(...ratios) : 0;
      };
      const [hard, soft] = [worst((goal) => goal.hard), worst((goal) => !goal.hard)];
      const met = worst((goal) => goalType(goal).reading(goal).limit !== undefined) <= 1;
      return { values, systems, figures, stable, abscissa, hard, soft, met };
    });
  }

  private loopsAt(values: Float64Array) {
    return this.family.members.map((_, model) => this.family.loop(model, values));
  }
}

const UNKNOWN = { value: Infinity, size: Infinity };

function flattened(systems: readonly StateSpace[]): Float64Array {
  const parts = systems.map((system) => fromStateSpace(system).matrix.data);
  const entries = new Float64Array(parts.reduce((length, part) => length + part.length, 0));
  parts.reduce((at, part) => (entries.set(part, at), at + part.length), 0);
  return entries;
}

/** Entries in the order of `Surface.entries`, as systems of the same sizes as `like`. */
export function unflattened(entries: Float64Array, like: readonly StateSpace[]): StateSpace[] {
  let at = 0;
  return like.map(({ A, D }) => {
    const [rows, cols] = [A.rows + D.rows, A.rows + D.cols];
    const data = entries.subarray(at, (at += rows * cols));
    return toStateSpace({ states: A.rows, delays: [], matrix: { rows, cols, data } });
  });
}
