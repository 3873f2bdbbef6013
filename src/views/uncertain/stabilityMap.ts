import type { Design } from '../../design/design';
import { modelsOf } from '../../design/models';
import type { Point } from '../../design/uncertainty';
import { goalType } from '../../goals';
import { InputError } from '../../lti/inputError';
import { table } from '../../loop/shapes';
import { keyOf, unmodelledBlocks, valuesOf } from '../../robust/search/box';
import { measured } from '../../robust/search/climb';
import { abscissa, goalRatio } from '../../robust/search/criteria';
import { isStable, Landscape } from '../../robust/search/landscape';
import { evaluationCost } from '../../tuning/task';

export interface MapRequest {
  /** Two uncertain parameters, across and up. */
  readonly axes: readonly [string, string];
  /** Where the other uncertain numbers are held. The cells around it are refined. */
  readonly through: Point;
  /** The factor by which the map reaches beyond the box. */
  readonly reach: number;
  /** The goal whose ratio shades the stable cells. Without one, the spectral abscissa does. */
  readonly goal?: string;
}

/** A square of the map, in shares of its sides from the lower left, with the worst over the models. */
export interface Cell {
  readonly x: number;
  readonly y: number;
  readonly size: number;
  readonly kind: 'stable' | 'missed' | 'unstable' | 'meaningless';
  readonly level: number;
}

export interface StabilityMap {
  readonly ranges: readonly (readonly [number, number])[];
  readonly cells: readonly Cell[];
}

/** The work that the first grid may take, in the measure of `evaluationCost`, and its finest size. */
const WORK = 4e5;
const MOST_CELLS = 32;
/** How often a cell is halved where the kind of loop changes, and around the point asked for. */
const DEPTH = { edge: 2, mark: 3 };
const AROUND = table(3, 3, (i, j) => [i - 1, j - 1]).flat();

type Reading = Pick<Cell, 'kind' | 'level'>;

/** Reads the loop at a place on the map, in every model. */
function reader(design: Design, { axes, through, reach, goal: name }: MapRequest) {
  const goal = design.goals.find((each) => each.name === name);
  const dynamics = unmodelledBlocks(design).some((block) => through[`${block.name}.gain`]);
  const models = modelsOf(design).map((model, k) => {
    const landscape = new Landscape(design, k, dynamics);
    const applies = goal && (goal.models?.includes(model.name) ?? true);
    return {
      landscape,
      criterion: applies ? goalRatio(landscape, goal) : goal ? undefined : abscissa,
    };
  });
  const { region, nominal } = models[0].landscape;
  const ranges = axes.map((axis): [number, number] => {
    const variable = region.scaled(reach).variables.find((each) => keyOf(each) === axis);
    if (variable) return [variable.min, variable.max];
    throw new InputError(`${axis} is not an uncertain parameter.`);
  });
  const read = (...place: number[]): Reading => {
    const moved = ranges.map(([low, high], k) => [axes[k], low + place[k] * (high - low)]);
    const values = valuesOf(region.variables, { ...through, ...Object.fromEntries(moved) });
    let level = -Infinity;
    for (const { landscape, criterion } of models) {
      const site = landscape.at(values);
      if (!site) return { kind: 'meaningless', level: NaN };
      if (!isStable(site)) return { kind: 'unstable', level: Infinity };
      level = Math.max(level, (criterion && measured(criterion, site)?.level) ?? level);
    }
    const limited = goal && goalType(goal).reading(goal).limit !== undefined;
    return { kind: limited && level > 1 ? 'missed' : 'stable', level };
  };
  return { read, ranges, cost: models.length * evaluationCost(nominal) * (goal ? 2 : 1) };
}

/** The cells, all of one size, that have a neighbour of another kind among them. */
function onEdges(cells: readonly Cell[]): Set<Cell> {
  const keyAt = ({ x, y, size }: Cell, dx = 0, dy = 0) =>
    `${Math.round(x / size) + dx} ${Math.round(y / size) + dy}`;
  const kinds = new Map(cells.map((cell) => [keyAt(cell), cell.kind]));
  const differs = (cell: Cell, dx: number, dy: number) =>
    (kinds.get(keyAt(cell, dx, dy)) ?? cell.kind) !== cell.kind;
  return new Set(cells.filter((cell) => AROUND.some(([dx, dy]) => differs(cell, dx, dy))));
}

/** Samples the plane of two parameters on a grid, which is refined along the edge of stability. */
export function stabilityMap(design: Design, request: MapRequest): StabilityMap {
  const { read, ranges, cost } = reader(design, request);
  const count = Math.min(Math.max(Math.floor(Math.sqrt(WORK / cost)), 8), MOST_CELLS);
  const [markX, markY] = ranges.map(
    ([low, high], k) => (request.through[request.axes[k]] - low) / (high - low),
  );
  const isNearMark = ({ x, y, size }: Cell) =>
    Math.max(Math.abs(x + size / 2 - markX), Math.abs(y + size / 2 - markY)) < 1.5 * size;
  const divided = ({ x, y, size: whole }: Omit<Cell, keyof Reading>, parts: number): Cell[] => {
    const size = whole / parts;
    return table(parts, parts, (i, j) => {
      const corner = { x: x + i * size, y: y + j * size };
      return { ...corner, size, ...read(corner.x + size / 2, corner.y + size / 2) };
    }).flat();
  };
  const cells: Cell[] = [];
  let newest = divided({ x: 0, y: 0, size: 1 }, count);
  for (let depth = 0; depth < DEPTH.mark; depth++) {
    const edges = onEdges(depth < DEPTH.edge ? newest : []);
    const isSplit = (cell: Cell) => edges.has(cell) || isNearMark(cell);
    cells.push(...newest.filter((cell) => !isSplit(cell)));
    newest = newest.filter(isSplit).flatMap((cell) => divided(cell, 2));
  }
  return { ranges, cells: [...cells, ...newest] };
}
