import { tabulate } from '../../../src/linalg/matrix';
import { solveSdp } from '../../../src/optim/sdp/methods';
import { finish } from '../../../src/optim/sdp/solver';

export const LOCAL_SOLVERS = ['pennon', 'spectral-al'];
export const SOLVERS = ['interior-point', ...LOCAL_SOLVERS];

export const solve = (problem, solver, options = {}) =>
  finish(solveSdp(problem, { solver, ...options }));

export const randomMatrix = (random, rows, cols) => tabulate(rows, cols, () => random.normal());

export const distance = (a, b) => Math.max(...Array.from(a, (value, k) => Math.abs(value - b[k])));
