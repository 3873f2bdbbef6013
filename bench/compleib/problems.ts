import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Design } from '../../src/design/design';
import type { Goal } from '../../src/goals/goalType';

/** ẋ = Ax + B1·w + B2·u, z = C1·x + D11·w + D12·u, y = C2·x + D21·w, with u = K·y. */
export type Plant = Record<'A' | 'B1' | 'B2' | 'C1' | 'C2' | 'D11' | 'D12' | 'D21', number[][]>;

/** A row of `best-known.json`. */
export interface Row {
  readonly plant: string;
  readonly objective: 'hinf' | 'h2' | 'abscissa';
  readonly order: number;
  readonly best: number;
  readonly target: number;
  readonly hifoo?: { readonly value: number; readonly cpuSeconds: number };
}

export const KINDS = ['static H∞', 'fixed-order H∞', 'H2', 'abscissa'] as const;

export const kindOf = ({ objective, order }: Row): (typeof KINDS)[number] =>
  objective === 'hinf' ? KINDS[order === 0 ? 0 : 1] : KINDS[objective === 'h2' ? 2 : 3];

const readJson = (folder: string, name: string): unknown =>
  JSON.parse(readFileSync(join(folder, `${name}.json`), 'utf8'));

export const readRows = (folder: string) => readJson(folder, 'best-known') as Row[];

/** The plant of a row. The H2 figures take D11 and D21 as zero. */
export function readPlant(
  folder: string,
  { plant: name, objective }: Pick<Row, 'plant' | 'objective'>,
): Plant {
  const plant = readJson(folder, name) as Plant;
  const zero = (M: number[][]) => M.map((row) => row.map(() => 0));
  return objective === 'h2' ? { ...plant, D11: zero(plant.D11), D21: zero(plant.D21) } : plant;
}

const GOALS: Record<Row['objective'], Goal> = {
  hinf: { name: 'goal', type: 'gain', from: ['w'], to: ['z'] },
  h2: { name: 'goal', type: 'h2', from: ['w'], to: ['z'] },
  abscissa: { name: 'goal', type: 'poles' },
};

/** The design that a user would write, with no start given. */
export function designOf(
  plant: Plant,
  { objective, order }: Pick<Row, 'objective' | 'order'>,
): Design {
  const { A, B1, B2, C1, C2, D11, D12, D21 } = plant;
  const beside = (left: number[][], right: number[][]) =>
    left.map((row, i) => [...row, ...right[i]]);
  const D22 = C2.map(() => B2[0].map(() => 0));
  const [B, C, D] = [beside(B1, B2), [...C1, ...C2], [...beside(D11, D12), ...beside(D21, D22)]];
  return {
    format: 1,
    widths: { w: B1[0].length, u: B2[0].length, z: C1.length, y: C2.length },
    blocks: [
      { name: 'P', type: 'ss', in: ['w', 'u'], out: ['z', 'y'], A, B, C, D },
      {
        name: 'K',
        in: ['y'],
        out: ['u'],
        tune: true,
        ...(order === 0 ? { type: 'gain' } : { type: 'ss', order }),
      },
    ],
    goals: [GOALS[objective]],
  };
}
