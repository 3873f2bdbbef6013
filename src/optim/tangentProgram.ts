import { allocate, copyOf } from '../linalg/allocate';
import { accumulate, inner } from './vector';

/** The affine function value + slope · z. */
export interface Plane {
  readonly value: number;
  readonly slope: Float64Array;
}

/** min over z of: max(objective) + penalty · max(0, constraints) + ½·stiffness·‖z‖², with walls ≤ 0. */
export interface TangentProgram {
  readonly objective: readonly Plane[];
  readonly constraints: readonly Plane[];
  readonly walls: readonly Plane[];
  readonly penalty: number;
  readonly stiffness: number;
}

export interface TangentSolution {
  readonly step: Float64Array;
  /** For the objective's planes, then the constraints', then the walls. */
  readonly multipliers: Float64Array;
}

const FREE = -1;

/** The dual: a quadratic over two simplices (objective; constraints with a zero plane) and an orthant. */
class Dual {
  readonly planes: Plane[];
  readonly groups: number[];
  readonly weights: Float64Array;
  active: number[];

  constructor(private readonly program: TangentProgram) {
    const { objective, constraints, walls, penalty } = program;
    const slack = { value: 0, slope: allocate(objective[0].slope.length) };
    this.planes = [...objective, ...constraints, ...walls, slack];
    this.groups = [
      ...objective.map(() => 0),
      ...constraints.map(() => 1),
      ...walls.map(() => FREE),
      1,
    ];
    this.weights = allocate(this.planes.length);
    const top = objective.reduce(
      (best, { value }, i) => (value > objective[best].value ? i : best),
      0,
    );
    this.active = [top, this.planes.length - 1];
    this.weights[top] = 1;
    this.weights[this.planes.length - 1] = penalty;
  }

  step(): Float64Array {
    const z = allocate(this.planes[0].slope.length);
    for (const i of this.active)
      accumulate(z, this.planes[i].slope, -this.weights[i] / this.program.stiffness);
    return z;
  }

  /** The inactive plane that lies furthest above the active ones of its group at z, or −1. */
  mostViolated(z: Float64Array, barred: ReadonlySet<number>): number {
    const heights = this.planes.map(({ value, slope }) => value + inner(slope, z));
    const levels = [-Infinity, -Infinity];
    for (const i of this.active) {
      if (this.groups[i] !== FREE)
        levels[this.groups[i]] = Math.max(levels[this.groups[i]], heights[i]);
    }
    let [worst, largest] = [-1, 0];
    heights.forEach((height, i) => {
      const excess = height - (levels[this.groups[i]] ?? 0);
      const noise = 1e-10 * Math.abs(height - this.planes[i].value) + 1e-15 * Math.abs(height);
      if (excess > Math.max(noise, largest) && !barred.has(i) && !this.active.includes(i)) {
        [worst, largest] = [i, excess];
      }
    });
    return worst;
  }

  /** Newton's step on the active set, cut short where a multiplier reaches zero. True if it was not. */
  improve(): boolean {
    const { planes, groups, weights } = this;
    const anchors = [0, 1].map((group) =>
      this.active
        .filter((i) => groups[i] === group)
        .reduce((a, b) => (weights[b] > weights[a] ? b : a)),
    );
    const free = this.active.filter((i) => !anchors.includes(i));
    const z = this.step();
    const edges = free.map((i) =>
      groups[i] === FREE
        ? copyOf(planes[i].slope)
        : accumulate(copyOf(planes[i].slope), planes[anchors[groups[i]]].slope, -1),
    );
    const gaps = free.map(
      (i, k) => planes[i].value - (planes[anchors[groups[i]]]?.value ?? 0) + inner(edges[k], z),
    );
    const change = new Map(anchors.map((i) => [i, 0]));
    solveNormal(edges, gaps).forEach((amount, k) => {
      const move = amount * this.program.stiffness;
      change.set(free[k], move);
      const anchor = anchors[groups[free[k]]];
      if (anchor !== undefined) change.set(anchor, (change.get(anchor) ?? 0) - move);
    });
    let [length, blocking] = [1, -1];
    for (const [i, move] of change) {
      if (move < 0 && weights[i] + length * move < 0) [length, blocking] = [-weights[i] / move, i];
    }
    for (const [i, move] of change)
      weights[i] = i === blocking ? 0 : Math.max(weights[i] + length * move, 0);
    this.active = this.active.filter((i) => i !== blocking);
    return blocking < 0;
  }
}

/**
 * Solves (EᵀE) x = b through a Gram–Schmidt factorisation of the columns E, which it overwrites.
 * A dependent column gets a tiny pivot, so that x runs along the null direction.
 */
function solveNormal(columns: Float64Array[], b: readonly number[]): number[] {
  const k = columns.length;
  const R = allocate(k * k);
  columns.forEach((column, j) => {
    const size = Math.sqrt(inner(column, column));
    for (let i = 0; i < j; i++) {
      R[i * k + j] = inner(columns[i], column);
      accumulate(column, columns[i], -R[i * k + j]);
    }
    const rest = Math.sqrt(inner(column, column));
    R[j * k + j] = Math.max(rest, 1e-10 * size, 1e-60);
    for (let i = 0; i < column.length; i++) column[i] = rest < R[j * k + j] ? 0 : column[i] / rest;
  });
  const x = [...b];
  for (let j = 0; j < k; j++) {
    for (let i = 0; i < j; i++) x[j] -= R[i * k + j] * x[i];
    x[j] /= R[j * k + j];
  }
  for (let i = k - 1; i >= 0; i--) {
    for (let j = i + 1; j < k; j++) x[i] -= R[i * k + j] * x[j];
    x[i] /= R[i * k + i];
  }
  return x;
}

/** Solves the tangent program by an active-set method on its dual. It needs an objective plane. */
export function solveTangentProgram(program: TangentProgram): TangentSolution {
  const dual = new Dual(program);
  const barred = new Set<number>();
  for (let round = 0; round < 20 + 4 * dual.planes.length; round++) {
    const entering = dual.mostViolated(dual.step(), barred);
    if (entering < 0) break;
    dual.active.push(entering);
    while (!dual.improve());
    // Only rounding can throw out the plane that has just entered.
    if (!dual.active.includes(entering)) barred.add(entering);
  }
  return { step: dual.step(), multipliers: dual.weights.subarray(0, -1) };
}
