import type { BlockType } from '../blockType';
import { delay } from './delay';
import { eigenstructure } from './eigenstructure';
import { gain } from './gain';
import { leadLag } from './leadLag';
import { lowPass } from './lowPass';
import { measured } from './measured';
import { notch } from './notch';
import { observer } from './observer';
import { pid } from './pid';
import { pid2 } from './pid2';
import { rational } from './rational';
import { demux, mux } from './routing';
import { ss } from './ss';
import { sum } from './sum';
import { tf } from './tf';
import { unmodelled } from './unmodelled';

/** Every block type, in the order of the palette. */
export const BLOCK_TYPES: readonly BlockType[] = [
  sum,
  gain,
  tf,
  ss,
  delay,
  measured,
  unmodelled,
  pid,
  pid2,
  leadLag,
  notch,
  lowPass,
  rational,
  observer,
  eigenstructure,
  mux,
  demux,
];

/** The type of a block that has passed validation. */
export function blockType({ type }: { readonly type: string }): BlockType {
  const found = BLOCK_TYPES.find((candidate) => candidate.type === type);
  if (!found) throw new RangeError(`Unknown block type "${type}".`);
  return found;
}
