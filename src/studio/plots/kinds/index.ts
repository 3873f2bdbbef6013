import type { PlotSpec, PlotType } from '../../../views/plotSpec';
import { gains } from './gains';
import { nichols } from './nichols';
import { nyquist } from './nyquist';
import { roots } from './roots';
import type { PlotKind } from './subject';
import { time } from './time';

export type { Subject } from './subject';

const KINDS: Record<PlotType, PlotKind> = {
  step: time,
  impulse: time,
  ramp: time,
  initial: time,
  bode: gains,
  gain: gains,
  error: gains,
  gang: gains,
  nyquist,
  nichols,
  poles: roots,
  locus: roots,
};

export const kindOf = ({ type }: PlotSpec): PlotKind => KINDS[type];
