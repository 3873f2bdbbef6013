import { expect, it } from 'vitest';
import { eigenvalues } from '../../src/linalg/eigenvalues';
import { hessenberg } from '../../src/linalg/hessenberg';
import { fromRows, multiply, product, transpose } from '../../src/linalg/matrix';
import { schur } from '../../src/linalg/schur';
import { SIMD_ORDER, simdKernels, withoutSimd } from '../../src/linalg/simd/simd';
import { FrequencyResponse } from '../../src/lti/frequency/response';
import {
  expectClose,
  expectOrthonormal,
  forSizes,
  randomMatrix,
  realForm,
  variedMatrix,
} from './support';

function expectAsInTypeScript(task) {
  expectClose(task(), withoutSimd(task), 1e-10);
}

it('loads, and can be set aside', () => {
  expect(simdKernels()).not.toBeNull();
  expect(withoutSimd(simdKernels)).toBeNull();
});

it('multiplies as the TypeScript kernel does', () => {
  forSizes((n, m, seed) => {
    const inner = 1 + (seed % 70);
    expectAsInTypeScript(() =>
      multiply(variedMatrix(n + 2, inner, seed), randomMatrix(inner, m + 2, seed)),
    );
  });
});

it('reduces and finds eigenvalues as the TypeScript kernels do', () => {
  forSizes((n, _, seed) => {
    const A = randomMatrix(SIMD_ORDER + n, SIMD_ORDER + n, seed);
    const sorted = () => eigenvalues(A).sort((a, b) => a.re - b.re || a.im - b.im);
    expectAsInTypeScript(() => hessenberg(A).H);
    expectAsInTypeScript(() => fromRows(sorted().map((z) => [z.re, z.im])));
  }, 30);
});

it('gives a Schur form with no residual', () => {
  forSizes((n, _, seed) => {
    const A = variedMatrix(SIMD_ORDER + n, SIMD_ORDER + n, seed);
    const { T, U } = schur(A);
    expectOrthonormal(U);
    expectClose(product(U, T, transpose(U)), A);
  }, 30);
});

it('evaluates transfer matrices as the TypeScript solver does, while others use the memory', () => {
  forSizes((p, m, seed) => {
    const states = seed % 20;
    const delays = [0.3, 1, 2].slice(seed % 7);
    const size = states + delays.length;
    const system = { states, delays, matrix: variedMatrix(size + p, size + m, seed) };
    const [fast, plain] = [
      new FrequencyResponse(system),
      withoutSimd(() => new FrequencyResponse(system)),
    ];
    for (const s of [
      { re: 0.1, im: 0.7 },
      { re: -0.31, im: 0 },
      { re: 0, im: 1e3 },
    ]) {
      expectClose(realForm(fast.evaluate(s)), realForm(plain.evaluate(s)), 1e-9);
      if (seed % 3) hessenberg(randomMatrix(SIMD_ORDER, SIMD_ORDER));
    }
  }, 100);
});
