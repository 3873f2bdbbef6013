import { describe, expect, it } from 'vitest';
import { prepare } from '../../../src/io/workbench/prepare';
import { attempt } from '../../../src/io/workbench/solve';
import { headline } from '../../../src/io/workbench/verdict';
import { fromRows } from '../../../src/linalg/matrix';
import { expectNear, solved, tried } from './support';

const lyapunov = (A) =>
  `A = ${A}\nvariable P(2,2) symmetric\nP > 0\nA'*P + P*A < 0\nminimize trace(P)`;

describe('solving', () => {
  it.each([
    ['a cone', 'variable x(2)\nnorm(x - [3; 4]) <= 1\nminimize norm(x)', 4],
    ['the square of a norm', "variable X(2,2)\nX(1) == 3\nminimize norm(X - I, 'fro')^2", 4],
    ['a spectral norm', 'variable x\nminimize norm([1 0; 0 5] - x*I)', 2],
    ['a sum of sizes', 'variable x\nminimize norm([1 2 9] - x, 1) + abs(x - 2)', 8],
    ['the least entry', 'variable x(3)\nsum(x) <= 6\nmaximize min(x)', 2],
    ['an eigenvalue', 'variable t\nmaximize lambda_min([2 t; t 2] + [0 1; 1 0])', 2],
    ['a diagonal variable', 'variable D(2,2) diagonal\nD >= [1 1; 1 1]\nminimize trace(D)', 4],
    ['bounds on entries', 'variable K(2,2) in [-1, 3]\nK .<= 2\nmaximize sum(K(:))', 8],
    ['a variable that is not used', 'variables x unused\nx >= 1\nminimize x', 1],
    [
      'the bounded-real lemma',
      'variables p g\np >= 0\n[-4*p, p, 1; * -g*I 0; * * -g*I] <= 0\nminimize g',
      0.5,
    ],
    [
      'an entropy',
      'variable p(4) strictly in [0, inf]\nsum(p) == 1\nmaximize -sum(p .* log(p))',
      Math.log(4),
    ],
    [
      'a smooth matrix',
      'variables x y in [-2, 5]\n[exp(-x) 1; 1 y] >= 0\nminimize y - 2*x',
      2 - 2 * Math.LN2,
    ],
    [
      'a cubic matrix',
      "variable k(2,2) in [-3, 3]\nvariable p in [1, 4]\nk'*(p*[2 1; 1 2])*k <= 3*I\nstart k = I\nmaximize k(1)",
      Math.SQRT2,
    ],
    ['a quartic', 'variables x y\nminimize (1 - x)^2 + 100*(y - x^2)^2 + 1', 1],
    ['a curved equality', 'variable x(2)\nstart x = [-1; 0]\nsumsq(x) == 2\nminimize sum(x)', -2],
    ['a norm of products', 'variable x\nstart x = 2\nnorm([x^2 - 1; 0]) <= 3\nmaximize x', 2],
  ])('reaches the known optimum with %s', (_, text, optimum) => {
    expect(Math.abs(solved(text).objective - optimum)).toBeLessThan(2e-5);
  });

  it.each(['auto', 'pennon'])('keeps strict inequalities strictly, by %s', (solver) => {
    const { rows } = solved(lyapunov('[-1 2; -3 -4]'), { solver });
    for (const { margin } of rows) expect(margin).toBeGreaterThan(1e-7);
  });

  it.each(['auto', 'pennon', 'spectral-al'])(
    'never calls an unstable matrix stable, by %s',
    (solver) => {
      for (const A of ['[1 2; 0 -4]', '[0 1; -1 0]', '[1e-3 2; 0 -4]']) {
        const { result } = tried(lyapunov(A), { solver });
        expect(result.status).not.toBe('optimal');
        expect(headline(result).tone).not.toBe('good');
      }
    },
  );

  it('says infeasible, unbounded and feasible as such', () => {
    const title = (text) => headline(tried(text).result).title;
    expect(title('variable x\n[x 2; 2 1] >= 0\nx <= 3')).toBe('Infeasible');
    expect(title(lyapunov('[1 2; 0 -4]'))).toBe('Infeasible');
    expect(title('variable x\nx <= 3\nminimize x')).toBe('Unbounded');
    expect(title('variable x\n1 <= x <= 3')).toBe('Feasible');
  });

  it('says why a solver does not apply', () => {
    const { mistake } = tried('variables x y\nx*y >= 1', { solver: 'interior-point' });
    expect(mistake.message).toMatch(/not linear.*pennon/);
  });

  it('solves and checks an SDPA file, and names the line of a mistake in one', () => {
    const text = '1\n2\n2 -1\n1\n0 1 1 2 -2\n1 1 1 1 1\n1 1 2 2 1\n1 2 1 1 1\n';
    const { result } = attempt({ language: 'sdpa', options: {}, text });
    expect(result.examined.objective).toBeCloseTo(2, 5);
    expectNear([result.examined.rows.map(({ margin }) => margin)], [[0, 2]], 1e-5);
    expect(attempt({ language: 'sdpa', options: {}, text: `${text}1 3 1 1 1` }).mistake.line).toBe(
      9,
    );
  });

  it('leaves a large problem unsolved unless asked', () => {
    const { outline, result } = attempt(
      { language: 'lmi', options: {}, text: 'variable X(30,30) symmetric in [0, 1]' },
      true,
    );
    expect(outline.summary).toBe('Convex: 465 unknowns, 2 matrix inequalities of order up to 30.');
    expect(result).toBeUndefined();
  });
});

describe('smooth terms', () => {
  const term = 'exp(x*y)*sin(z)^3/(2 + x^2) + sqrt(y)*log(z + x)*tanh(x) + 2^y*cos(x*z)';
  const text = `variables x y z in [0, 9]\nf = ${term}\n[f, x/y; x/y, z^3] >= 0\nminimize f`;
  const { objective, blocks } = prepare({ language: 'lmi', options: {}, text }).problem;
  const at = Float64Array.of(0.3, 0.8, 1.1);
  const slopes = (f) =>
    [0, 1, 2].map((k) => {
      const [above, below] = [1e-6, -1e-6].map((h) => [
        ...f(at.map((x, i) => (i === k ? x + h : x))),
      ]);
      return above.map((value, i) => (value - below[i]) / 2e-6);
    });

  it('have the gradient and Hessian of finite differences', () => {
    const { smooth } = objective;
    expectNear([[...smooth.gradient(at)]], [slopes((x) => [smooth.value(x)]).flat()], 1e-8);
    expectNear([[...smooth.hessian(at).data]], [slopes((x) => smooth.gradient(x)).flat()], 1e-7);
  });

  it('have them in a matrix too', () => {
    const [{ smooth }] = blocks;
    const W = fromRows([
      [1, -2],
      [-2, 3],
    ]);
    const paired = (x) =>
      smooth.derivatives(x).map(({ data }) => data.reduce((sum, v, k) => sum + v * W.data[k], 0));
    expectNear(
      smooth.derivatives(at).map(({ data }) => [...data]),
      slopes((x) => smooth.value(x).data),
      1e-8,
    );
    expectNear([[...smooth.curvature(at, W).data]], [slopes(paired).flat()], 1e-7);
  });
});
