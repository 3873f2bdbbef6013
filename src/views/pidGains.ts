import type { Family } from '../design/family';
import { range } from '../linalg/matrix';
import { pid } from '../loop/blocks/pid';
import { pid2 } from '../loop/blocks/pid2';
import type { ParallelGains } from '../loop/blocks/pidParts';
import { hasType, type Block } from '../loop/blockType';
import type { Scalar } from '../loop/fields';
import { matrixOf } from '../loop/shapes';

export interface ScalarPid extends ParallelGains {
  /** The block's name or, for one entry of a matrix of PIDs, such as `K[1,2]`. */
  readonly name: string;
  /** The set-point weights, if it reads the set-point and the measurement apart. */
  readonly weights?: { readonly b: number; readonly c: number };
}

/** A PID block's numbers in the first model, entry by entry. Any other block has none. */
function pidEntries(block: Block, { signals, members }: Family): ScalarPid[] {
  if (!hasType(block, pid) && !hasType(block, pid2)) return [];
  const number = (value: Scalar) => members[0].scope.number(value).value;
  const weights = hasType(block, pid2) && { b: number(block.b ?? 1), c: number(block.c ?? 1) };
  const { inputs, outputs: rows } = signals.size(block);
  const cols = weights ? inputs / 2 : inputs;
  const matrices = (['kp', 'ki', 'kd'] as const).map((field) =>
    matrixOf(field, block[field] ?? 0, rows, cols),
  );
  return range(rows).flatMap((i) =>
    range(cols).map((j) => {
      const [kp, ki, kd] = matrices.map((entries) => number(entries[i][j]));
      const name = rows * cols > 1 ? `${block.name}[${i + 1},${j + 1}]` : block.name;
      return { name, kp, ki, kd, tf: number(block.tf ?? 0), ...(weights && { weights }) };
    }),
  );
}

/** The numbers of a PID block with one error and one output. */
export function scalarPid(block: Block, family: Family): ScalarPid | undefined {
  const entries = pidEntries(block, family);
  return entries.length === 1 ? entries[0] : undefined;
}

/** All PIDs of a design, without the entries of a matrix that are zero. */
export const allPids = (family: Family): ScalarPid[] =>
  family.blocks
    .flatMap((block) => pidEntries(block, family))
    .filter(({ kp, ki, kd }) => kp !== 0 || ki !== 0 || kd !== 0);
