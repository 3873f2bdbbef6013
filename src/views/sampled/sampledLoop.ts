import { complex, type Complex } from '../../linalg/complex';
import { InputError } from '../../lti/inputError';
import { once } from '../../optim/pieces';
import { ScalarResponse } from '../siso/scalarResponse';
import { controllerEquations } from './blockEquations';
import type { Discretisation } from './discretise';
import { heldPlant } from './heldPlant';
import { linearController, ring, type Recurrence } from './recurrence';
import { sampledMargins, type Margins } from './sampledMargins';
import type { Split } from './split';
import { decays } from './unitCircle';

export interface Timing extends Discretisation {
  /** From sampling the inputs to writing the outputs. */
  readonly delay: number;
}

/** The continuous plant under the discrete controller, while no limit acts. */
export class SampledLoop {
  readonly controller: Recurrence;
  private readonly plants: ReturnType<typeof heldPlant>[] = [];

  constructor(
    readonly split: Split,
    readonly timing: Timing,
  ) {
    const { method, prewarp, sampleTime } = timing;
    if (method === 'tustin' && !(prewarp * sampleTime < Math.PI)) {
      const nyquist = (Math.PI / sampleTime).toPrecision(4);
      throw new InputError(
        `The prewarping frequency must lie below the Nyquist frequency, ${nyquist} rad per time unit. Lower it, or sample faster.`,
      );
    }
    this.controller = linearController(controllerEquations(split, timing));
  }

  plant(model = 0) {
    const hold = { ...this.timing, controls: this.split.outputs.length };
    return (this.plants[model] ??= heldPlant(this.split.plant(model), hold));
  }

  /** Whether every mode decays. */
  stableIn(model: number): boolean {
    const { split } = this;
    const { dynamics, system } = split.family.loop(model).modes();
    const near = () => this.scaled(dynamics.roots());
    if (!decays(ring(this.plant(model), this.controller), near)) return false;
    // Modes outside the loop are the continuous loop's own, and may be what makes that unstable.
    const parts = [split.plant(model), ...split.blocks.map((b) => split.loop.block(b.name).system)];
    return dynamics.stable() || parts.reduce((sum, { states }) => sum + states, 0) >= system.states;
  }

  readonly stable = once(() => this.stableIn(0));

  /** The first model's margins, with the loop broken at one of the controller's inputs or outputs. */
  margins(point: string): Margins {
    const { inputs, outputs, loop } = this.split;
    const around = outputs.includes(point)
      ? ring(this.plant(), this.controller, [outputs.indexOf(point)])
      : ring(this.controller, this.plant(), [inputs.indexOf(point)]);
    const { features } = new ScalarResponse(loop.loopGain([this.split.beyond(point)]).system);
    const near = this.scaled([...features, ...loop.modes().dynamics.roots()]);
    return sampledMargins(around, this.timing.sampleTime, this.stable(), near);
  }

  private scaled(roots: readonly Complex[]): Complex[] {
    const T = this.timing.sampleTime;
    return roots.map(({ re, im }) => complex(re * T, im * T));
  }
}
