import { pennon as solvePennon } from '../optim/sdp/pennon';
import { spectralAl as solveSpectral } from '../optim/sdp/spectral';
import { directRoute } from '../tuning/bmi/direct';
import { partialAlRoute } from '../tuning/bmi/partialAl';
import { quasiNewtonRoute } from '../tuning/bmi/quasiNewton';
import { methodOf } from '../tuning/bmi/route';

/** The next round mends what one leaves undone, so a round is short and has no restarts. */
const ROUND = { tolerance: 1e-6, maxIterations: 200, restarts: 0 };

export const pennon = methodOf(
  directRoute('pennon', (problem, { penalty, multiplierScale }) =>
    // A barrier with large multipliers pushes the gains far from their start.
    solvePennon(problem, { ...ROUND, penalty, multiplierScale: multiplierScale / 100 }),
  ),
);
export const spectralAl = methodOf(
  directRoute('spectral-al', (problem, temper) => solveSpectral(problem, { ...ROUND, ...temper })),
);
export const partialAl = methodOf(partialAlRoute);
export const interiorPoint = methodOf(quasiNewtonRoute);
