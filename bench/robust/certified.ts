import type { Design } from '../../src/design/design';
import type { Certificate } from '../../src/robust/bounds/certificate';
import { certify } from '../../src/robust/bounds/certify';
import { cpuSeconds } from '../compleib/solve';

/** Certifies a design on this thread, and prints its bounds and the time that they took. */
export async function certified(
  label: string,
  design: Design,
  tolerance: number,
): Promise<Certificate> {
  const began = cpuSeconds();
  const certificate = await certify(design, { tolerance });
  const { robustlyStable, complete, boxes, abscissa, distance, goals } = certificate;
  const pairs = [
    { name: 'abscissa', ...abscissa },
    { name: 'distance', ...distance },
    ...goals,
  ].map(({ name, lower, upper }) => `${name} ${lower.toPrecision(6)} to ${upper.toPrecision(6)}`);
  console.log(
    `${label}: ${complete ? 'closed' : 'NOT closed'} within ${100 * tolerance}% on ${boxes} boxes, in ${(cpuSeconds() - began).toFixed(2)} s of CPU. Robustly stable: ${robustlyStable}; ${pairs.join('; ')}.`,
  );
  return certificate;
}
