import { balance } from '../../linalg/balance';
import { solve } from '../../linalg/lu';
import { add, identity, multiply, range, select, slice, tabulate } from '../../linalg/matrix';
import { transpose, type Matrix } from '../../linalg/matrix';
import type { System } from '../../lti/system';
import { components, reachable, reversed } from '../../loop/graph';
import { reduceFraction } from '../lft/fraction';
import type { Quantity, UncertainBlock } from '../lft/structure';

/** What closes one input of a plant from one output, or for `complex` several from several. */
export type Link =
  | { readonly kind: 'state' }
  | { readonly kind: 'real'; readonly quantity: Quantity }
  | { readonly kind: 'complex'; readonly rows: number; readonly cols: number }
  /** The dead time `offset` + `slope` · quantity. */
  | {
      readonly kind: 'delay';
      readonly offset: number;
      readonly slope: number;
      readonly quantity?: Quantity;
    };

/**
 * A loop with its integrators, dead times and uncertain blocks all pulled out of one real matrix.
 * The links take its first rows and columns in turn; those left over are a goal's ports.
 */
export interface Plant {
  readonly matrix: Matrix;
  readonly links: readonly Link[];
}

/** A link with the columns of the matrix that it writes, and the rows that it reads. */
export interface Placed {
  readonly link: Link;
  readonly inputs: readonly number[];
  readonly outputs: readonly number[];
}

/** Where each link lies, and the ports that are left over. */
export function layoutOf({ matrix, links }: Plant) {
  let [row, col] = [0, 0];
  const placed = links.map((link): Placed => {
    const { rows, cols } = link.kind === 'complex' ? link : { rows: 1, cols: 1 };
    [row, col] = [row + cols, col + rows];
    return { link, inputs: range(rows, col - rows), outputs: range(cols, row - cols) };
  });
  return { placed, inputs: range(matrix.cols - col, col), outputs: range(matrix.rows - row, row) };
}

/** The plant with only these links, in this order, and these ports. */
export function withLinks(
  { matrix }: Plant,
  placed: readonly Placed[],
  outputs: readonly number[] = [],
  inputs: readonly number[] = [],
): Plant {
  const rows = [...placed.flatMap((each) => each.outputs), ...outputs];
  const cols = [...placed.flatMap((each) => each.inputs), ...inputs];
  return { matrix: select(matrix, rows, cols), links: placed.map(({ link }) => link) };
}

/** The plant of a system whose first ports are those of Δ. */
export function plantOf(
  { states, delays, matrix }: System,
  blocks: readonly UncertainBlock[],
): Plant {
  const links = [
    ...range(states).map((): Link => ({ kind: 'state' })),
    ...delays.map((offset): Link => ({ kind: 'delay', offset, slope: 0 })),
    ...blocks.flatMap((block) => Array<Link>(block.kind === 'real' ? block.rows : 1).fill(block)),
  ];
  return { matrix, links };
}

/** The plant whose transfer matrix is the transpose. */
export const transposedPlant = ({ matrix, links }: Plant): Plant => ({
  matrix: transpose(matrix),
  links: links.map((link) =>
    link.kind === 'complex' ? { ...link, rows: link.cols, cols: link.rows } : link,
  ),
});

/** The matrix after gains[k] times the output rows[k] is added to the input cols[k]. */
export function fedBack(
  S: Matrix,
  rows: readonly number[],
  cols: readonly number[],
  gains: readonly number[],
): Matrix {
  const taps = tabulate(rows.length, S.cols, (k, j) => gains[k] * S.data[rows[k] * S.cols + j]);
  const around = add(identity(rows.length), select(taps, range(rows.length), cols), -1);
  return add(S, multiply(select(S, range(S.rows), cols), solve(around, taps)));
}

/** For each link, and last for the ports together, the links that it feeds. */
function flowOf(plant: Plant) {
  const { placed, inputs, outputs } = layoutOf(plant);
  const { cols, data } = plant.matrix;
  const nodes = [...placed, { inputs, outputs }];
  const graph = nodes.map((source) =>
    range(nodes.length).filter((k) =>
      nodes[k].outputs.some((i) => source.inputs.some((j) => data[i * cols + j] !== 0)),
    ),
  );
  return { placed, inputs, outputs, graph };
}

/** The plant without the links that lie on no path between its ports. */
export function betweenPorts(plant: Plant): Plant {
  const { placed, inputs, outputs, graph } = flowOf(plant);
  const [after, before] = [graph, reversed(graph)].map(
    (g) => new Set(reachable(g, [placed.length])),
  );
  return withLinks(
    plant,
    placed.filter((_, k) => after.has(k) && before.has(k)),
    outputs,
    inputs,
  );
}

/** The plant without its ports, and without the links that move no pole. Every state stays. */
export function modesOnly(plant: Plant): Plant {
  const closed = withLinks(plant, layoutOf(plant).placed);
  const { placed, graph } = flowOf(closed);
  const looped = components(graph).filter(
    ([k, other]) => other !== undefined || graph[k].includes(k),
  );
  const kept = new Set(looped.flat());
  return withLinks(
    closed,
    placed.filter(({ link }, k) => link.kind === 'state' || kept.has(k)),
  );
}

/** The plant without its links of one kind, whose inputs are then 0. */
export function withoutLinks(plant: Plant, ...kinds: Link['kind'][]): Plant {
  const { placed, inputs, outputs } = layoutOf(plant);
  return withLinks(
    plant,
    placed.filter(({ link }) => !kinds.includes(link.kind)),
    outputs,
    inputs,
  );
}

/** Reduces the repetitions over the whole loop, which may be fewer than those of its blocks. */
function fewestRepetitions(plant: Plant): Plant {
  const { placed, inputs, outputs } = layoutOf(plant);
  // A channel that nothing reaches may still close an algebraic loop, which a proof of stability covers.
  if (inputs.length === 0) return plant;
  const real = placed.filter(({ link }) => link.kind === 'real');
  const others = placed.filter(({ link }) => link.kind !== 'real');
  const ids = real.map(({ link }) => (link.kind === 'real' ? link.quantity.atom.id : 0));
  const sorted = withLinks(plant, [...real, ...others], outputs, inputs);
  const { owners, matrix } = reduceFraction({ owners: ids, matrix: sorted.matrix });
  if (owners.length === ids.length) return sorted;
  return {
    matrix,
    links: [...owners.map((id) => real[ids.indexOf(id)]), ...others].map(({ link }) => link),
  };
}

/** The same plant with few repetitions, its states first, and its links scaled alike. */
export function tidied(given: Plant): Plant {
  const reduced = fewestRepetitions(given);
  const { placed, inputs, outputs } = layoutOf(reduced);
  const order = ['state', 'delay', 'real', 'complex'];
  const sorted = placed.toSorted((a, b) => order.indexOf(a.link.kind) - order.indexOf(b.link.kind));
  const { matrix, links } = withLinks(reduced, sorted, outputs, inputs);
  const n = links.filter(({ kind }) => kind !== 'complex').length;
  const { scale } = balance(slice(matrix, 0, 0, n, n));
  const by = (k: number) => (k < n ? scale[k] : 1);
  const entry = (i: number, j: number) => (matrix.data[i * matrix.cols + j] * by(j)) / by(i);
  return { matrix: tabulate(matrix.rows, matrix.cols, entry), links };
}
