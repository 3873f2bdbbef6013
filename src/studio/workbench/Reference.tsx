import { FUNCTIONS } from '../../io/workbench/language/functions';

const LINES = [
  ['A = [0 1; -2 -3]', 'A constant, or a name for any expression.'],
  ['variable K(1,2) t', 'Matrices, vectors and numbers to solve for.'],
  [
    'variable P(2,2) symmetric in [1, 9]',
    'Bounds are on eigenvalues if symmetric, else on entries.',
  ],
  ["A'*P + P*A <= 0", 'Between square matrices: semidefinite. A number c means c·I.'],
  ['P > 0', 'Strict: solved with a small gap, and then checked.'],
  ['K .<= 5', 'Entry by entry, as all comparisons of vectors are.'],
  ['trace(P) == 1', 'An equality.'],
  ["[P K'; * t*I] >= 0", '0 and I take the size that fits; * mirrors a block.'],
  ['norm(K) <= t', 'Also abs, max and lambda_max, where they are convex.'],
  ['minimize trace(P)', 'Or maximize. Without one, any feasible point will do.'],
  ['for i = 1:3 … end', 'Also if … else … end, and subscripts such as P(1,:).'],
  ['start t = 2', 'Where a nonconvex search begins.'],
  ['show eig(P)', 'Adds to the answer, as does plot x, y.'],
] as const;

/** The language on one card. */
export function Reference() {
  return (
    <div className="reference" tabIndex={0} role="group" aria-label="The language">
      <dl>
        {LINES.map(([code, meaning]) => (
          <div key={code}>
            <dt>{code}</dt>
            <dd>{meaning}</dd>
          </div>
        ))}
      </dl>
      <p>
        Functions: {[...FUNCTIONS.keys(), 'norm'].sort((a, b) => a.localeCompare(b)).join(', ')}.
      </p>
    </div>
  );
}
