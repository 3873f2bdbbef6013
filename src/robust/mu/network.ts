import {
  complex,
  complexZeros,
  times,
  type Complex,
  type ComplexMatrix,
} from '../../linalg/complex';
import { complexProduct, complexSlice, complexSolve } from '../../linalg/complexMatrices';

/** A weighted sum of a network's nodes. */
export type Signal = readonly { readonly node: number; readonly gain: Complex }[];

export const amplified = (by: Complex | number, signal: Signal): Signal =>
  signal.map(({ node, gain }) => ({
    node,
    gain: times(typeof by === 'number' ? complex(by) : by, gain),
  }));

/** Linear equations in complex signals, which are solved for the outputs in terms of the inputs. */
export class Network {
  private nodes = 0;
  private readonly unknowns: number[] = [];
  private readonly equations: Signal[] = [];

  /** A signal that is given from outside. */
  input(): Signal {
    return [{ node: this.nodes++, gain: complex(1) }];
  }

  /** A signal that the equations decide. Each needs one equation. */
  unknown(): Signal {
    this.unknowns.push(this.nodes);
    return this.input();
  }

  /** The sum of these signals is 0. */
  balance(...signals: Signal[]): void {
    this.equations.push(signals.flat());
  }

  /** The matrix from all the inputs, in the order listed, to these outputs. Throws if it is singular. */
  solve(inputs: readonly Signal[], outputs: readonly Signal[]): ComplexMatrix {
    const [n, m] = [this.unknowns.length, inputs.length];
    const column = new Int32Array(this.nodes);
    [...this.unknowns, ...inputs.map(([{ node }]) => node)].forEach(
      (node, k) => (column[node] = k),
    );
    const tabulated = (signals: readonly Signal[]) => {
      const M = complexZeros(signals.length, n + m);
      signals.forEach((signal, i) => {
        for (const { node, gain } of signal) {
          M.re[i * M.cols + column[node]] += gain.re;
          M.im[i * M.cols + column[node]] += gain.im;
        }
      });
      return [complexSlice(M, 0, 0, M.rows, n), complexSlice(M, 0, n, M.rows, m)];
    };
    const [[K, L], [P, Q]] = [tabulated(this.equations), tabulated(outputs)];
    return complexProduct(P, complexSolve(K, L), Q, -1);
  }
}
