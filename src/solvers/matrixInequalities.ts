import { pennon as solvePennon } from '../optim/sdp/pennon';
import { spectralAl as solveSpectral } from '../optim/sdp/spectral';
import { directRoute } from '../tuning/bmi/direct';
import { partialAlRoute } from '../tuning/bmi/partialAl';
import { quasiNewtonRoute } from '../tuning/bmi/quasiNewton';
import { methodOf } from '../tuning/bmi/route';

/**
 * A round starts feasible and well scaled, so a small penalty keeps it from wandering off. The next round mends
 * what it leaves undone.
 */
const ROUND = { penalty: 0.01, tolerance: 1e-6, maxIterations: 200, restarts: 0 };

export const pennon = methodOf(
  directRoute('pennon', (problem) => solvePennon(problem, { ...ROUND, multiplierScale: 0.01 })),
);
export const spectralAl = methodOf(
  directRoute('spectral-al', (problem) => solveSpectral(problem, ROUND)),
);
export const partialAl = methodOf(partialAlRoute);
export const interiorPoint = methodOf(quasiNewtonRoute);
