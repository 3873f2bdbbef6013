// Example 1 of Apkarian and Noll: a loop whose two unstable poles a dense logarithmic grid misses.
import { analyze } from '../../src/design/report';
import { complex } from '../../src/linalg/complex';
import { eigenvalues } from '../../src/linalg/eigenvalues';
import { add, fromRows, join, multiply, scale, toRows, zeros } from '../../src/linalg/matrix';
import { Pencil } from '../../src/lti/frequency/pencil';
import { wrapped } from '../../src/lti/frequency/polygon';
import { countRoots } from '../../src/lti/frequency/winding';
import { readPlant } from '../compleib/problems';
import { asSamples, logspace } from './sampling';

const GAIN = fromRows([
  [-1, 1],
  [1, -1],
]);

export function benchDlr1(folder: string): boolean {
  const plant = readPlant(folder, { plant: 'DLR1', objective: 'hinf' });
  const [A, B, C] = [plant.A, plant.B2, plant.C2].map(fromRows);
  const BK = scale(multiply(B, GAIN), -1);
  const unstable = eigenvalues(add(A, multiply(BK, C))).filter(({ re }) => re > 0).length;

  // Dead times of 0 cut the loop open, so that the test sees det(I + GK) and no closed-loop pole.
  const matrix = join([
    [A, BK],
    [C, zeros(2, 2)],
  ]);
  const system = { states: A.rows, delays: [0, 0], matrix };
  const closed = new Pencil(system);
  const { count, nodes, evaluations } = countRoots(system, closed, 0);

  const open = new Pencil({ states: A.rows, delays: [], matrix: A });
  const grid = logspace(1e-3, 1e3, 1000);
  const phases = [0, ...grid].map(
    (at) => closed.logDeterminant(complex(0, at)).im - open.logDeterminant(complex(0, at)).im,
  );
  const turn = phases.slice(1).reduce((sum, phase, k) => sum + wrapped(phase - phases[k]), 0);
  console.log(
    `DLR1: ${unstable} unstable poles. The adaptive grid counts ${count} on ${nodes.length} nodes ` +
      `(${evaluations} evaluations); 1000 logarithmic points count ${Math.abs(Math.round(turn / Math.PI))}.`,
  );

  const blocks = [
    { name: 'G', type: 'ss', in: ['u'], out: ['y'], A: plant.A, B: plant.B2, C: plant.C2 },
    { name: 'K', type: 'gain', in: ['y'], out: ['u'], k: toRows(scale(GAIN, -1)) },
  ];
  const design = { format: 1, widths: { u: 2, y: 2 }, blocks, goals: [] };
  const { certificate, warnings } = analyze(asSamples(design, 'G', grid));
  console.log(`  Given only those points: ${[certificate?.claims[0], ...warnings].join(' ')}`);
  return count === unstable && nodes.length <= 60;
}
