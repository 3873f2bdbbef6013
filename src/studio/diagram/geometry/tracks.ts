import { GRID, snap } from '../../../design/wiringEdits/layout';
import { distance, distanceTo, EAST, NORTH, rectBetween, segmentsOf, SOUTH, WEST } from './plane';
import type { Point, Rect } from './plane';
import { Queue } from './queue';

/** What a route pays, in pixels of length. Nothing is forbidden, so a route always exists. */
const COST = { bend: 40, crossing: 200, overlap: 3000, obstacle: 6000 };

/** The search steps for one diagram. Once they are spent, there is no search. */
const MAX_STEPS = 1_000_000;
/** Nor is there on a grid of more cells than this. */
const MAX_CELLS = 1_000_000;

const DIRECTIONS = [EAST, SOUTH, WEST, NORTH];

/** The grid lines near some intervals. Empty stretches need none, however long they are. */
function linesNear(intervals: readonly (readonly [number, number])[], lanes: number): number[] {
  const lines = new Set<number>();
  for (const [low, high] of intervals) {
    for (let at = snap(low) - lanes * GRID; at <= high + lanes * GRID; at += GRID) lines.add(at);
  }
  return [...lines].sort((a, b) => a - b);
}

/** The indices of the sorted lines from `low` to `high`. */
function between(lines: readonly number[], low: number, high: number): number[] {
  const found: number[] = [];
  let at = lines.findIndex((line) => line >= low);
  while (at >= 0 && lines[at] <= high) found.push(at++);
  return found;
}

/** The grid on which wires run, with what already lies on it. Nets are numbered from 1. */
export class Tracks {
  /** What all the routes so far have cost, their crossings, and the search steps they took. */
  cost = 0;
  crossings = 0;
  steps = 0;
  private readonly xs: number[];
  private readonly ys: number[];
  private readonly blocked: Uint8Array;
  /** For each cell, the net that runs level through it and the one that runs upright. */
  private readonly owners: Int16Array;
  /** For each state of a search (a cell, and the direction into it): its cost, and the state before. */
  private readonly costs: Int32Array;
  private readonly previous: Int32Array;

  constructor(obstacles: readonly Rect[], lanes: number) {
    this.xs = linesNear(
      obstacles.map(({ left, right }) => [left, right]),
      lanes,
    );
    this.ys = linesNear(
      obstacles.map(({ top, bottom }) => [top, bottom]),
      lanes,
    );
    if (this.xs.length * this.ys.length > MAX_CELLS) this.ys = [];
    const cells = this.xs.length * this.ys.length;
    this.blocked = new Uint8Array(cells);
    this.owners = new Int16Array(2 * cells);
    this.costs = new Int32Array(4 * cells);
    this.previous = new Int32Array(4 * cells);
    for (const rect of obstacles) for (const cell of this.cellsIn(rect)) this.blocked[cell] = 1;
  }

  /** Lays a wire. Other nets may cross it, but not at its corners or ends. */
  occupy(net: number, points: readonly Point[]): void {
    for (const [from, to] of segmentsOf(points)) {
      const upright = Number(from.y !== to.y);
      for (const cell of this.cellsIn(rectBetween(from, to))) this.owners[2 * cell + upright] = net;
    }
    for (const point of points) {
      for (const cell of this.cellsIn(rectBetween(point, point)))
        this.owners.fill(net, 2 * cell, 2 * cell + 2);
    }
  }

  /**
   * The cheapest way, by A* search, from any grid point of the `targets` to the grid point
   * `start`, where it turns against `outward`.
   */
  search(net: number, start: Point, outward: Point, targets: readonly Rect[]): Point[] | undefined {
    const { costs, previous } = this;
    const origin = this.cellsIn(rectBetween(start, start)).at(0);
    if (origin === undefined) return undefined;
    const queue = new Queue();
    const visited: number[] = [];
    const remaining = (point: Point) =>
      targets.reduce((least, rect) => Math.min(least, distanceTo(rect, point)), Infinity);
    // Costs count from 1, so that 0 marks a state not yet reached, and a sign one that is done.
    const reach = (state: number, cost: number, from: number) => {
      if (costs[state] !== 0 && costs[state] <= cost) return;
      costs[state] = cost;
      previous[state] = from;
      visited.push(state);
      // The slight excess breaks ties in favour of the state nearer the goal.
      queue.push(state, cost + 1.001 * remaining(this.pointOf(state >> 2)));
    };
    reach(4 * origin + DIRECTIONS.indexOf(outward), 1, -1);
    const path: Point[] = [];
    for (
      let state = queue.pop();
      state !== undefined && this.steps < MAX_STEPS;
      state = queue.pop()
    ) {
      const cost = costs[state];
      if (cost < 0) continue;
      costs[state] = -cost;
      this.steps++;
      if (remaining(this.pointOf(state >> 2)) === 0) {
        this.cost += cost;
        for (let at = state; at >= 0; at = previous[at]) {
          path.push(this.pointOf(at >> 2));
          if ((this.owners[2 * (at >> 2) + 1 - (at % 2)] || net) !== net) this.crossings++;
        }
        break;
      }
      for (const turn of [0, 1, 3]) {
        const direction = (state + turn) % 4;
        const next = this.neighbour(state >> 2, direction);
        if (next === undefined) continue;
        const toll = this.toll(net, state >> 2, next, direction % 2);
        reach(4 * next + direction, cost + toll + (turn ? COST.bend : 0), state);
      }
    }
    for (const state of visited) costs[state] = 0;
    return path.length > 0 ? path : undefined;
  }

  private toll(net: number, cell: number, next: number, upright: number): number {
    const along = this.owners[2 * next + upright] || net;
    const across = this.owners[2 * next + 1 - upright] || net;
    const wires = along !== net ? COST.overlap : across !== net ? COST.crossing : 0;
    return (
      distance(this.pointOf(cell), this.pointOf(next)) + wires + this.blocked[next] * COST.obstacle
    );
  }

  private neighbour(cell: number, direction: number): number | undefined {
    const columns = this.xs.length;
    const i = (cell % columns) + DIRECTIONS[direction].x;
    const j = Math.floor(cell / columns) + DIRECTIONS[direction].y;
    return i >= 0 && i < columns && j >= 0 && j < this.ys.length ? j * columns + i : undefined;
  }

  private pointOf(cell: number): Point {
    return { x: this.xs[cell % this.xs.length], y: this.ys[Math.floor(cell / this.xs.length)] };
  }

  private cellsIn({ left, top, right, bottom }: Rect): number[] {
    const columns = between(this.xs, left, right);
    const cells: number[] = [];
    for (const j of between(this.ys, top, bottom))
      for (const i of columns) cells.push(j * this.xs.length + i);
    return cells;
  }
}
