import { complexClone } from '../../linalg/complexMatrices';
import type { Chart } from './chart';

/** Couplings below this square are not worth a scaling that would hold at few frequencies. */
const WEAK = 1e-6;

/** The chart scaled by the diagonal D that makes M(0) smallest in the Frobenius norm (Osborne, 1960). */
export function balancedChart(chart: Chart): Chart {
  const { order, blocks } = chart;
  const matrix = complexClone(chart.matrix);
  const { rows, cols, re, im } = matrix;
  const nodes = blocks.flatMap(({ real, inputs, outputs }) =>
    real ? inputs.map((j, k) => ({ inputs: [j], outputs: [outputs[k]] })) : { inputs, outputs },
  );
  const square = (i: number, j: number) =>
    re[(order + i) * cols + order + j] ** 2 + im[(order + i) * cols + order + j] ** 2;
  const scale = (from: number, count: number, stride: number, factor: number) => {
    for (let k = 0, at = from; k < count; k++, at += stride) {
      re[at] *= factor;
      im[at] *= factor;
    }
  };
  for (let sweep = 0, moved = true; moved && sweep < 30; sweep++) {
    moved = false;
    for (const { inputs, outputs } of nodes) {
      let [read, written] = [WEAK, WEAK];
      for (const i of outputs)
        for (let j = 0; j < cols - order; j++) read += inputs.includes(j) ? 0 : square(i, j);
      for (const j of inputs)
        for (let i = 0; i < rows - order; i++) written += outputs.includes(i) ? 0 : square(i, j);
      const factor = (written / read) ** 0.25;
      if (Math.abs(factor - 1) < 0.1) continue;
      moved = true;
      for (const i of outputs) scale((order + i) * cols, cols, 1, factor);
      for (const j of inputs) scale(order + j, rows, cols, 1 / factor);
    }
  }
  return { ...chart, matrix };
}
