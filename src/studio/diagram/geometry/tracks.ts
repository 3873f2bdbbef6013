import { GRID, snap } from '../../../design/wiringEdits/layout';
import { distanceTo, EAST, NORTH, rectBetween, segmentsOf, SOUTH, WEST } from './plane';
import type { Point, Rect } from './plane';
import { Queue } from './queue';

/** What a route pays, in pixels of length. Nothing is forbidden, so a route always exists. */
export const COST = { bend: 30, crossing: 120, overlap: 3000, obstacle: 6000 };

/** The search steps for one diagram. Once they are spent, wires take the direct way. */
const STEPS = 400_000;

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
  /** What all the routes so far have cost. */
  cost = 0;
  private steps = STEPS;
  private readonly xs: number[];
  private readonly ys: number[];
  private readonly blocked = new Set<number>();
  /** The net that runs level, and the one that runs upright, through each cell. */
  private readonly owners = [new Map<number, number>(), new Map<number, number>()];

  constructor(obstacles: readonly Rect[], lanes: number) {
    this.xs = linesNear(
      obstacles.map(({ left, right }) => [left, right]),
      lanes,
    );
    this.ys = linesNear(
      obstacles.map(({ top, bottom }) => [top, bottom]),
      lanes,
    );
    for (const rect of obstacles) for (const cell of this.cellsIn(rect)) this.blocked.add(cell);
  }

  /** Lays a wire. Other nets may cross it, but not at its corners or ends. */
  occupy(net: number, points: readonly Point[]): void {
    for (const [from, to] of segmentsOf(points)) {
      const owners = this.owners[from.y === to.y ? 0 : 1];
      for (const cell of this.cellsIn(rectBetween(from, to))) owners.set(cell, net);
    }
    for (const cell of points.flatMap((point) => this.cellsIn(rectBetween(point, point)))) {
      for (const owners of this.owners) owners.set(cell, net);
    }
  }

  /**
   * The cheapest way, by A* search, from the grid point `start`, left in the direction `outward`,
   * to any grid point of the `targets`.
   */
  search(net: number, start: Point, outward: Point, targets: readonly Rect[]): Point[] | undefined {
    const goals = new Set(targets.flatMap((rect) => this.cellsIn(rect)));
    const remaining = (point: Point) =>
      targets.reduce((least, rect) => Math.min(least, distanceTo(rect, point)), Infinity);
    // A state is a cell and the direction in which it was entered.
    const first = 4 * this.cellsIn(rectBetween(start, start))[0] + DIRECTIONS.indexOf(outward);
    const reached = new Map([[first, { cost: 0, from: -1, open: true }]]);
    const queue = new Queue();
    for (let state: number | undefined = first; state !== undefined; state = queue.pop()) {
      const here = reached.get(state);
      if (!here?.open) continue;
      here.open = false;
      const cell = Math.floor(state / 4);
      if (goals.has(cell)) {
        this.cost += here.cost;
        const path: Point[] = [];
        for (let at = state; at >= 0; at = reached.get(at)?.from ?? -1) {
          path.push(this.pointOf(Math.floor(at / 4)));
        }
        return path;
      }
      if (this.steps-- <= 0) return undefined;
      for (const turn of [0, 1, 3]) {
        const direction = (state + turn) % 4;
        const next = this.neighbour(cell, direction);
        if (next === undefined) continue;
        const [from, to] = [this.pointOf(cell), this.pointOf(next)];
        const length = Math.abs(to.x - from.x + to.y - from.y);
        const cost = here.cost + length + (turn ? COST.bend : 0) + this.toll(net, next, direction);
        if (cost >= (reached.get(4 * next + direction)?.cost ?? Infinity)) continue;
        reached.set(4 * next + direction, { cost, from: state, open: true });
        // The slight excess breaks ties in favour of the state nearer the goal.
        queue.push(4 * next + direction, cost + 1.001 * remaining(to));
      }
    }
    return undefined;
  }

  private toll(net: number, cell: number, direction: number): number {
    const along = this.owners[direction % 2].get(cell) ?? net;
    const across = this.owners[1 - (direction % 2)].get(cell) ?? net;
    const wires = along !== net ? COST.overlap : across !== net ? COST.crossing : 0;
    return wires + (this.blocked.has(cell) ? COST.obstacle : 0);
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
    return between(this.ys, top, bottom).flatMap((j) => columns.map((i) => j * this.xs.length + i));
  }
}
