import type { Design } from '../../../design/design';
import { GRID, snapUp } from '../../../design/wiringEdits/layout';
import type { Side } from '../../../design/wiringEdits/ports';
import { parametersOf } from '../../../design/wiringEdits/references';
import type { Block } from '../../../loop/blockType';
import { blockFormulas } from '../../math/blockFormula';
import type { Formula } from '../../math/formula';
import { nameFormula } from '../../math/names';
import { rectAround, union, type Point, type Rect } from './plane';

/** The size of formulas, in pixels. */
export const EM = 16;
/** The distance between neighbouring ports. */
const PITCH = 2 * GRID;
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

/** A sum has one place for an input behind it, and 2·reach + 1 on each of its top and bottom. */
export const sumReach = ({ in: inputs }: Block): number => Math.floor(inputs.length / 4);

function box(block: Block, formulas: readonly Formula[], tuned: boolean): Shape {
  const ports = Math.max(block.in.length, block.out.length);
  return {
    block,
    kind: 'box',
    width: Math.max(3 * GRID, snapUp(formulas[0].width * EM + PADDING)),
    height: Math.max(3 * GRID, ports * PITCH, snapUp(formulas[0].height * EM + PADDING / 2)),
    formulas,
    tuned,
  };
}

/** The shapes that a block can take, from the fullest to the smallest. */
export function shapesOf(block: Block, design: Design): Shape[] {
  const plain = { block, formulas: [], tuned: false };
  if (block.type === 'sum') {
    const reach = sumReach(block);
    const size = reach === 0 ? 28 : 2 * (reach * GRID + 10);
    return [{ ...plain, kind: 'sum', width: size, height: size }];
  }
  if (block.type === 'mux' || block.type === 'demux') {
    const ports = Math.max(block.in.length, block.out.length);
    const height = (ports - 1) * pitchOf('bar', ports) + PITCH;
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

/** A bar with few ports spreads them, so that a block fits in line with each. */
const pitchOf = (kind: Shape['kind'], ports: number) =>
  kind === 'bar' && ports <= 3 ? 3 * PITCH : PITCH;

/** How far below the centre a port lies. For the inputs of a sum, this is the one behind it. */
export function portOffset({ block, kind }: Shape, side: Side, index: number): number {
  const ports = block[side].length;
  return kind === 'sum' && side === 'in' ? 0 : (index - (ports - 1) / 2) * pitchOf(kind, ports);
}

/** What a block covers, with the name above it. */
export function footprint({ block, kind, width, height }: Shape, at: Point): Rect {
  const body = rectAround(at, width, height);
  if (kind !== 'box') return body;
  const above = { x: at.x, y: body.top - CAPTION_HEIGHT / 2 };
  return union([body, rectAround(above, nameFormula(block.name).width * EM * 0.9, CAPTION_HEIGHT)]);
}
