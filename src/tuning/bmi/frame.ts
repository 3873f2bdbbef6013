// A standard H∞ problem in units that suit a solver, and the way back from them.
import {
  blockDiagonal,
  diagonal,
  identity,
  join,
  multiply,
  normFrobenius,
  product,
  scale,
  slice,
  transpose,
  zeros,
  add,
  type Matrix,
} from '../../linalg/matrix';
import { solve } from '../../linalg/lu';
import {
  allowForFeedthrough,
  changeUnits,
  columnLengths,
  type Parts,
} from '../../lti/synthesis/standardPlant';
import type { StateSpace } from '../../lti/system';
import { evenBasis, inBasis, type Basis } from './lyapunov';

/** The diagonal T for which the columns of M T have length 1. */
export const unitColumns = (M: Matrix): Matrix =>
  diagonal(columnLengths(M).map((length) => 1 / (length || 1)));

export class Frame {
  private constructor(
    /** Without its D22. Its first `order` controls and measurements belong to states of the controller. */
    readonly plant: Parts,
    /** The H∞ norm that γ = 1 stands for. */
    readonly unit: number,
    private readonly order: number,
    private readonly frequency: number,
  ) {}

  /** Measures time by `frequency`, and the norm by the plant's gain near it. */
  static of(plant: Parts, frequency: number): Frame {
    const { A, B1, B2, C1, C2, D11 } = plant;
    const root = 1 / Math.sqrt(frequency);
    const timed = {
      ...plant,
      A: scale(A, 1 / frequency),
      ...{ B1: scale(B1, root), B2: scale(B2, root), C1: scale(C1, root), C2: scale(C2, root) },
    };
    // An irrational multiple of the frequency is no pole of the plant.
    const resolvent = add(scale(identity(A.rows), Math.SQRT2), timed.A, -1);
    const response = (C: Matrix, B: Matrix, D: Matrix) => add(D, multiply(C, solve(resolvent, B)));
    const gain = normFrobenius(response(timed.C1, timed.B1, D11));
    const frame = new Frame(timed, 1, 0, frequency).withUnit(gain || 1);
    // Controls and measurements count for the states' units as much as they matter to the goal.
    const own = frame.plant;
    const controls = multiply(own.B2, unitColumns(response(own.C1, own.B2, own.D12)));
    const sensors = multiply(unitColumns(transpose(response(own.C2, own.B1, own.D21))), own.C2);
    const [B, C] = [join([[own.B1, controls]]), join([[own.C1], [sensors]])];
    const even = evenBasis({ A: own.A, B, C, D: D11 });
    return frame.inBasis(even);
  }

  get states(): number {
    return this.plant.A.rows;
  }

  /** The same problem with w and z scaled so that γ = 1 stands for `unit`. No Lyapunov matrix changes. */
  withUnit(unit: number): Frame {
    const { B1, C1, D11, D12, D21 } = this.plant;
    const by = (M: Matrix) => scale(M, Math.sqrt(this.unit / unit));
    const parts = { B1: by(B1), C1: by(C1), D11: by(by(D11)), D12: by(D12), D21: by(D21) };
    return new Frame({ ...this.plant, ...parts }, unit, this.order, this.frequency);
  }

  inBasis(basis: Basis): Frame {
    const { A, B1, B2, C1, C2, D11 } = this.plant;
    const [first, second] = [
      { A, B: B1, C: C1, D: D11 },
      { A, B: B2, C: C2, D: D11 },
    ].map((system) => inBasis(system, basis));
    const parts = { A: first.A, B1: first.B, C1: first.C, B2: second.B, C2: second.C };
    return new Frame({ ...this.plant, ...parts }, this.unit, this.order, this.frequency);
  }

  /** With `order` integrators beside the plant, a controller of that order is the gain [A B; C D]. */
  augmented(order: number): Frame {
    const { A, B1, B2, C1, C2, D12, D21 } = this.plant;
    const [n, I] = [A.rows, identity(order)];
    const parts = {
      A: blockDiagonal([A, zeros(order, order)]),
      B1: join([[B1], [zeros(order, B1.cols)]]),
      C1: join([[C1, zeros(C1.rows, order)]]),
      B2: join([
        [zeros(n, order), B2],
        [I, zeros(order, B2.cols)],
      ]),
      C2: join([
        [zeros(order, n), I],
        [C2, zeros(C2.rows, order)],
      ]),
      D12: join([[zeros(D12.rows, order), D12]]),
      D21: join([[zeros(order, D21.cols)], [D21]]),
    };
    return new Frame({ ...this.plant, ...parts }, this.unit, order, this.frequency);
  }

  /** The plant with every control and measurement scaled to length 1, and the controller that its gain stands for. */
  normalised(): { plant: Parts; controllerOf(K: Matrix): StateSpace } {
    const { plant, order, frequency } = this;
    const Tu = unitColumns(join([[plant.B2], [plant.D12]]));
    const Ty = unitColumns(transpose(join([[plant.C2, plant.D21]])));
    const controllerOf = (K: Matrix) => {
      const whole = product(Tu, K, Ty);
      const [outputs, inputs, root] = [K.rows - order, K.cols - order, Math.sqrt(frequency)];
      const controller = {
        A: scale(slice(whole, 0, 0, order, order), frequency),
        B: scale(slice(whole, 0, order, order, inputs), root),
        C: scale(slice(whole, order, 0, outputs, order), root),
        D: slice(whole, order, order, outputs, inputs),
      };
      return allowForFeedthrough(controller, plant.D22);
    };
    return { plant: changeUnits({ ...plant, D22: zeros(Ty.rows, Tu.rows) }, Tu, Ty), controllerOf };
  }
}
