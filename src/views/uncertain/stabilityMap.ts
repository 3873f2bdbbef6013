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
const DEPTH = { edge: 2, through: 4 };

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

/** Samples the plane of two parameters on a grid, which is refined along the edge of stability. */
export function stabilityMap(design: Design, request: MapRequest): StabilityMap {
  const { read, ranges, cost } = reader(design, request);
  const count = Math.min(Math.max(Math.floor(Math.sqrt(WORK / cost)), 8), MOST_CELLS);
  const wanted = request.axes.map((axis, k) => {
    const [low, high] = ranges[k];
    return (request.through[axis] - low) / (high - low);
  });
  const cellAt = (x: number, y: number, size: number): Cell => ({
    ...{ x, y, size },
    ...read(x + size / 2, y + size / 2),
  });
  const touch = (a: Cell, b: Pick<Cell, 'x' | 'y' | 'size'>) =>
    Math.max(
      Math.abs(a.x - b.x + (a.size - b.size) / 2),
      Math.abs(a.y - b.y + (a.size - b.size) / 2),
    ) <
    0.51 * (a.size + b.size);
  const mark = { x: wanted[0] - 0.5 / count, y: wanted[1] - 0.5 / count, size: 1 / count };
  let cells = table(count, count, (i, j) => cellAt(i / count, j / count, 1 / count)).flat();
  let newest = cells;
  for (let depth = 0; depth < DEPTH.through; depth++) {
    const isEdge = (cell: Cell) =>
      cells.some((other) => other.kind !== cell.kind && touch(cell, other));
    const split = new Set(
      newest.filter((cell) =>
        depth < DEPTH.edge ? touch(cell, mark) || isEdge(cell) : touch(cell, mark) && isEdge(cell),
      ),
    );
    newest = [...split].flatMap(({ x, y, size }) =>
      table(2, 2, (i, j) => cellAt(x + (i * size) / 2, y + (j * size) / 2, size / 2)).flat(),
    );
    cells = [...cells.filter((cell) => !split.has(cell)), ...newest];
  }
  return { ranges, cells };
}
