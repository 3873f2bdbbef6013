import type { Design } from '../../../design/design';
import { GRID } from '../../../design/wiringEdits/layout';
import { parametersOf } from '../../../design/wiringEdits/references';
import type { Block } from '../../../loop/blockType';
import { blockFormulas } from '../../math/blockFormula';
import type { Formula } from '../../math/formula';
import { nameFormula } from '../../math/names';
import { rectAround, union, type Point, type Rect } from './plane';

/** The size of formulas, in pixels. */
export const EM = 16;
/** The distance between neighbouring ports. */
export const PITCH = 2 * GRID;
export const CAPTION_HEIGHT = 20;

const PADDING = 16;
/** The largest formula that a block shows, in ems. */
const LARGEST = { width: 17, height: 8.5 };

/** How a block is drawn, wherever it lies. */
export interface Shape {
  readonly block: Block;
  readonly kind: 'sum' | 'bar' | 'box';
  readonly width: number;
  readonly height: number;
  /** What it can show, from the formula that it was sized for down to the briefest. */
  readonly formulas: readonly Formula[];
  readonly tuned: boolean;
}

/** Whether tuning changes a block, through its own numbers or through a parameter. */
function isTuned(block: Block, design: Design): boolean {
  const own = Array.isArray(block.tune) ? block.tune.length > 0 : block.tune;
  return own || parametersOf(design, block).some((name) => design.parameters?.[name].tune);
}

const roundUp = (size: number) => Math.ceil(size / GRID) * GRID;

/** The ports on each of the top and the bottom of a sum. One more is on the side. */
export const portsAcross = ({ in: inputs }: Block): number =>
  Math.max(1, Math.floor(inputs.length / 2));

function box(block: Block, formulas: readonly Formula[], tuned: boolean): Shape {
  const ports = Math.max(block.in.length, block.out.length);
  return {
    block,
    kind: 'box',
    width: Math.max(3 * GRID, roundUp(formulas[0].width * EM + PADDING)),
    height: Math.max(3 * GRID, ports * PITCH, roundUp(formulas[0].height * EM + PADDING / 2)),
    formulas,
    tuned,
  };
}

/** The shapes that a block can take, from the fullest to the smallest. */
export function shapesOf(block: Block, design: Design): Shape[] {
  const plain = { block, formulas: [], tuned: false };
  if (block.type === 'sum') {
    const across = portsAcross(block);
    const size = across === 1 ? 28 : 2 * (Math.floor(across / 2) * GRID + 10);
    return [{ ...plain, kind: 'sum', width: size, height: size }];
  }
  if (block.type === 'mux' || block.type === 'demux') {
    const height = Math.max(block.in.length, block.out.length) * PITCH;
    return [{ ...plain, kind: 'bar', width: 8, height }];
  }
  const all = blockFormulas(block, Object.keys(design.parameters ?? {}));
  const formulas = all.filter(
    ({ width, height }) => width <= LARGEST.width && height <= LARGEST.height,
  );
  if (formulas.length === 0) formulas.push(nameFormula(block.name));
  const tuned = isTuned(block, design);
  return formulas.map((_, k) => box(block, formulas.slice(k), tuned));
}

/** How far below the centre of a box or bar the port `index` of `count` lies. */
export const portOffset = (index: number, count: number): number =>
  (index - (count - 1) / 2) * PITCH;

/** What a block covers, with the name above it. */
export function footprint({ block, kind, width, height }: Shape, at: Point): Rect {
  const body = rectAround(at, width, height);
  if (kind !== 'box') return body;
  const above = { x: at.x, y: body.top - CAPTION_HEIGHT / 2 };
  return union([body, rectAround(above, nameFormula(block.name).width * EM * 0.9, CAPTION_HEIGHT)]);
}
