import type { Design } from './design';

/** Whether a design stands for a whole set of loops: it has uncertain parameters or unmodelled dynamics. */
export const isUncertain = ({ parameters = {}, blocks }: Design): boolean =>
  Object.values(parameters).some(({ uncertain }) => uncertain) ||
  blocks.some(({ type }) => type === 'unmodelled');
