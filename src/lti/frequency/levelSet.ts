import { NumericalError } from '../../linalg/errors';
import { hamiltonianEigenvalues } from '../../linalg/hamiltonian';
import { solve } from '../../linalg/lu';
import { add, identity, multiply, normFrobenius, scale, transpose } from '../../linalg/matrix';
import type { StateSpace } from '../system';

/**
 * Every frequency at which a singular value of the system equals `level`, sorted, and possibly a
 * few more: the imaginary eigenvalues of the Hamiltonian matrix (Boyd, Balakrishnan and Kabamba).
 * Undefined if the level is a singular value of D, or the eigenvalues cannot be computed.
 */
export function levelCrossings(system: StateSpace, level: number): number[] | undefined {
  const { A } = system;
  const evenly = Math.sqrt(normFrobenius(system.C) / normFrobenius(system.B) / level);
  if (!(evenly > 0 && evenly < Infinity)) return [];
  const B = scale(system.B, evenly);
  const C = scale(system.C, 1 / evenly / level);
  const D = scale(system.D, 1 / level);
  const [Bt, Ct, Dt] = [B, C, D].map(transpose);
  try {
    const R = add(identity(D.cols), multiply(Dt, D), -1);
    const feedback = solve(R, multiply(Dt, C));
    const F = add(A, multiply(B, feedback));
    const Q = scale(multiply(Ct, add(C, multiply(D, feedback))), -1);
    return hamiltonianEigenvalues(F, multiply(B, solve(R, Bt)), Q)
      .filter(({ re, im }) => im > 0 && Math.abs(re) < 0.01 * im)
      .map(({ im }) => im)
      .sort((a, b) => a - b);
  } catch (error) {
    if (error instanceof NumericalError) return undefined;
    throw error;
  }
}
