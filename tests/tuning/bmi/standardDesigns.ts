export const zeros = (rows, cols) => Array.from({ length: rows }, () => Array(cols).fill(0));
export const eye = (n) => zeros(n, n).map((row, i) => row.with(i, 1));
export const beside = (left, right) => left.map((row, i) => [...row, ...right[i]]);

/** u = K y around a plant from [w; u] to [z; y]. */
export function standardDesign({ A, B1, B2, C1, C2, D11, D12, D21 }, goals, controller = {}) {
  const D22 = zeros(C2.length, B2[0].length);
  const [B, C, D] = [beside(B1, B2), [...C1, ...C2], [...beside(D11, D12), ...beside(D21, D22)]];
  return {
    format: 1,
    widths: { w: B1[0].length, u: B2[0].length, z: C1.length, y: C2.length },
    blocks: [
      { name: 'P', type: 'ss', in: ['w', 'u'], out: ['z', 'y'], A, B, C, D },
      { name: 'K', type: 'gain', in: ['y'], out: ['u'], tune: true, ...controller },
    ],
    goals,
  };
}

export const PEAK = { name: 'peak', type: 'gain', from: ['w'], to: ['z'] };
export const ENERGY = { name: 'energy', type: 'h2', from: ['w'], to: ['z'] };

/** A lightly damped mass whose position is measured with noise. It needs a state for damping. */
export const MASS = {
  A: [
    [0, 1],
    [-1, -0.4],
  ],
  B1: [
    [0, 0],
    [1, 0],
  ],
  B2: [[0], [1]],
  C1: [
    [1, 0],
    [0, 0],
  ],
  C2: [[1, 0]],
  D11: zeros(2, 2),
  D12: [[0], [0.5]],
  D21: [[0, 0.3]],
};
