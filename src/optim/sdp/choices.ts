// The names among which users choose. They stand apart so that a menu can list them without loading a solver.

export const SDP_SOLVERS = ['auto', 'interior-point', 'pennon', 'spectral-al'] as const;

/** How the augmented Lagrangian is minimised. `auto` turns to the trust region when the line search is in trouble. */
export const NEWTON_METHODS = ['auto', 'line-search', 'trust-region'] as const;

/**
 * How Newton's equations are solved: by Cholesky, dense or sparse as suits; by conjugate gradients with a diagonal
 * or a limited-memory BFGS preconditioner; or by the hybrid, which `auto` takes when variables far outnumber rows.
 */
export const LINEAR_SOLVERS = ['auto', 'cholesky', 'cg', 'cg-lbfgs', 'hybrid'] as const;

export type SdpSolver = (typeof SDP_SOLVERS)[number];
export type NewtonMethod = (typeof NEWTON_METHODS)[number];
export type LinearSolver = (typeof LINEAR_SOLVERS)[number];
