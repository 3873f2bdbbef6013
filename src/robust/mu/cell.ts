import { eigenvalues } from '../../linalg/eigenvalues';
import { NumericalError } from '../../linalg/errors';
import { isFiniteMatrix, slice, type Matrix } from '../../linalg/matrix';
import { frequencySpan } from '../../lti/frequency/grid';
import { Pencil } from '../../lti/frequency/pencil';
import { countRoots } from '../../lti/frequency/winding';
import { atomRange, middle, radius, type Box } from '../lft/interval';
import type { Quantity } from '../lft/structure';
import type { Norm } from './norms';
import { fedBack, layoutOf, type Plant } from './plant';

/** What is to be shown of every loop in a box. */
export interface Claim extends Pick<Norm, 'template' | 'measure'> {
  /** No pole lies on the line with this real part. */
  readonly line: number;
  /** The size of the unmodelled dynamics, where 1 is as declared. */
  readonly size: number;
  /** The gain between the ports is below this, if there are ports. */
  readonly gain?: number;
}

/** The dead time centre + spread · δ, where δ is the quantity's own unless `apart`. */
export interface DeadTime {
  readonly centre: number;
  readonly spread: number;
  readonly quantity?: Quantity;
  readonly apart?: boolean;
}

/**
 * A tidied plant moved to the centre of a box, and scaled so that every δ again runs from −1 to 1
 * (the loop transformation of Balakrishnan, Boyd and Balemi, 1991).
 */
export interface Cell extends Plant {
  readonly states: number;
  readonly deadTimes: readonly DeadTime[];
  readonly claim: Claim;
}

/** Runs a computation that fails on a singular matrix, which only means that nothing is proven. */
export function unlessSingular<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof NumericalError) return undefined;
    throw error;
  }
}

function deadTimeOn(
  offset: number,
  slope: number,
  quantity: Quantity | undefined,
  box: Box,
): DeadTime {
  const ends = quantity ? atomRange(quantity.atom, box) : ([0, 0] as const);
  const [centre, spread] = [offset + slope * middle(ends), slope * radius(ends)];
  if (centre >= Math.abs(spread)) return { centre, spread, quantity };
  // A box stretched beyond the design's may hold negative dead times, which stand for no loop.
  const half = Math.max(centre + Math.abs(spread), 1e-9 * Math.abs(spread)) / 2;
  return { centre: half, spread: half, quantity, apart: true };
}

/** Nothing if the plant is ill-posed at the centre, or a quantity has no finite range. */
export function cellOf(plant: Plant, box: Box, claim: Claim): Cell | undefined {
  const { placed } = layoutOf(plant);
  const real = placed.flatMap(({ link, inputs: [at] }) => {
    if (link.kind !== 'real') return [];
    const { atom, centre, radius: unit } = link.quantity;
    const ends = atomRange(atom, box);
    return { at, centre: (middle(ends) - centre) / unit, radius: radius(ends) / unit };
  });
  const ports = real.map(({ at }) => at);
  const matrix = unlessSingular(() =>
    fedBack(
      plant.matrix,
      ports,
      ports,
      real.map(({ centre }) => centre),
    ),
  );
  if (!matrix) return undefined;
  for (const { at, radius: factor } of real) scaleColumn(matrix, at, factor);
  for (const { link, inputs } of placed)
    for (const at of link.kind === 'complex' ? inputs : []) scaleColumn(matrix, at, claim.size);
  const { links } = plant;
  const deadTimes = links.flatMap((link) =>
    link.kind === 'delay' ? deadTimeOn(link.offset, link.slope, link.quantity, box) : [],
  );
  const states = links.filter(({ kind }) => kind === 'state').length;
  const finite = isFiniteMatrix(matrix) && deadTimes.every(({ centre }) => centre < Infinity);
  return finite ? { matrix, links, states, deadTimes, claim } : undefined;
}

function scaleColumn({ rows, cols, data }: Matrix, col: number, factor: number): void {
  for (let i = 0; i < rows; i++) data[i * cols + col] *= factor;
}

/** Whether the loop at the centre has all its poles left of the claim's line. */
export function centreHolds({ matrix, states, deadTimes, claim: { line } }: Cell): boolean {
  const size = states + deadTimes.length;
  const system = {
    states,
    delays: deadTimes.map(({ centre }) => centre),
    matrix: slice(matrix, 0, 0, size, size),
  };
  const holds = unlessSingular(() =>
    deadTimes.length > 0
      ? countRoots(system, new Pencil(system), line).count === 0
      : eigenvalues(system.matrix).every(({ re }) => re < line),
  );
  return holds === true;
}

/** The least and the greatest frequency that the poles and dead times at the centre speak of. */
export function spanOf({ matrix, states, deadTimes }: Cell): [number, number] {
  const poles = unlessSingular(() => eigenvalues(slice(matrix, 0, 0, states, states))) ?? [];
  const fastest = frequencySpan(poles)[1];
  return frequencySpan([
    ...poles.filter(({ re, im }) => Math.hypot(re, im) > 1e-12 * fastest),
    ...deadTimes.map(({ centre }) => ({ re: 1 / centre, im: 0 })),
  ]);
}
