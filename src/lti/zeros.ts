import { complex, modulus, over, plus, type Complex } from '../linalg/complex';
import { eigenvalues } from '../linalg/eigenvalues';
import { solve } from '../linalg/lu';
import { add, tabulate } from '../linalg/matrix';
import { evenStates } from './balancedReduction';
import { fromStateSpace, type StateSpace } from './system';

/**
 * The zeros of a square system, smallest first and one of each pair. They are s₀ + 1/μ for the
 * eigenvalues μ of (S − s₀E)⁻¹E, with the system matrix S, E = diag(I, 0) and s₀ near `frequency`.
 * Rounding turns those at infinity into very large ones.
 */
export function transmissionZeros(system: StateSpace, frequency: number): Complex[] {
  const shift = Math.SQRT1_2 * frequency;
  const { states, matrix } = fromStateSpace(evenStates(system));
  const E = tabulate(matrix.rows, matrix.cols, (i, j) => Number(i === j && i < states));
  return eigenvalues(solve(add(matrix, E, -shift), E))
    .filter((mu) => mu.im <= 0 && modulus(mu) > 0)
    .map((mu) => plus(complex(shift), over(complex(1), mu)))
    .sort((a, b) => modulus(a) - modulus(b));
}
