// The simple models that tuning rules start from.
import { modulus } from '../../linalg/complex';
import type { Channel } from '../../loop/channel';
import { countRoots } from '../../lti/frequency/winding';
import { localMaxima } from '../../optim/localMaxima';
import { bracketedRoot } from '../../optim/root';
import { gainCrossovers, phaseCrossovers } from '../siso/crossings';
import { ScalarResponse } from '../siso/scalarResponse';
import { settledStep } from '../siso/stepResponse';
import { sweep } from '../siso/sweep';

/** Beyond this overshoot, in percent, a lag does not describe a step response. */
const MOST_OVERSHOOT = 25;

/** gain · exp(−delay·s) / (s^integrators · Π (lag·s + 1)). */
export interface Reduced {
  readonly gain: number;
  readonly integrators: number;
  readonly lags: readonly number[];
  readonly delay: number;
  /** How it was found. */
  readonly method: string;
}

/** The gain at which proportional control oscillates, and the period. */
export interface Ultimate {
  readonly gain: number;
  readonly period: number;
}

const ORIGIN = { frequency: 0, gain: 0, phase: 0 };
const total = (times: readonly number[]) => times.reduce((a, b) => a + b, 0);

/** A scalar plant. Each reduction gives its model, or a sentence on why there is none. */
export class Reductions {
  private readonly response: ScalarResponse;
  private readonly integrators: number;
  /** Of s^integrators · G at s = 0: its value, and the sum of its lags and dead time less its leads. */
  private readonly gain: number;
  private readonly residence: number;
  private readonly obstacle?: string;

  constructor(private readonly plant: Channel) {
    const response = (this.response = new ScalarResponse(plant.system));
    const [low] = response.span;
    this.integrators = -response.slope(low);
    const [first, second] = [low, 2 * low].map((frequency) => response.at(frequency, ORIGIN));
    const sign = Math.sign(Math.cos(first.phase + (this.integrators * Math.PI) / 2));
    const [a, b] = [first, second].map(
      ({ gain, frequency }) => gain * frequency ** this.integrators,
    );
    this.gain = (sign * (4 * a - b)) / 3;
    this.residence = (first.phase - response.at(2 * low, first).phase) / low;
    this.obstacle = this.findObstacle();
  }

  private findObstacle(): string | undefined {
    const { poles, deadTime, span } = this.response;
    const { system, dynamics } = this.plant;
    const grows = deadTime.pure
      ? poles.some(({ re }) => re > 0)
      : countRoots(system, dynamics.pencil, span[0] / 100).count !== 0;
    if (grows)
      return 'The plant is unstable by itself, and the rule is for stable or integrating plants.';
    if (poles.some(({ re, im }) => re === 0 && im !== 0)) return 'The plant has an undamped mode.';
    if (this.integrators < 0 || !(Math.abs(this.gain) > 0))
      return 'The plant has no steady-state gain.';
    return undefined;
  }

  ultimate(): Ultimate | string {
    if (this.obstacle) return this.obstacle;
    if (this.integrators > 1)
      return 'No proportional gain stabilises a plant with two integrators.';
    // The sweep's phase starts from 0 or −180°; the gain's sign is taken out.
    const shift = this.gain < 0 ? Math.PI : 0;
    const shifted = <T extends typeof ORIGIN>(sample: T, by: number) => ({
      ...sample,
      phase: sample.phase + by,
    });
    const response = {
      deadTime: this.response.deadTime,
      at: (frequency: number, near: typeof ORIGIN) =>
        shifted(this.response.at(frequency, shifted(near, -shift)), shift),
    };
    const nodes = sweep(this.response).nodes.map((node) => shifted(node, shift));
    const [strongest] = phaseCrossovers(response, nodes, gainCrossovers(response, nodes))
      .filter(({ frequency }) => frequency > 0)
      .sort((p, q) => (q.gain > p.gain * (1 + 1e-9) ? 1 : p.gain > q.gain * (1 + 1e-9) ? -1 : 0));
    if (!strongest) return 'The phase never reaches −180°, so there is no ultimate gain.';
    return {
      gain: Math.sign(this.gain) / strongest.gain,
      period: (2 * Math.PI) / strongest.frequency,
    };
  }

  /** The time constants, largest first, and the dead time with any inverse response; undefined for other roots. */
  private factored(): { lags: number[]; delay: number } | undefined {
    const { poles, zeros, deadTime } = this.response;
    const real = [...poles, ...zeros].every((root) => Math.abs(root.im) <= 1e-4 * modulus(root));
    if (!deadTime.pure || !real || zeros.some(({ re }) => re <= 0)) return undefined;
    const lags = poles.filter(({ re }) => re < 0).map(({ re }) => -1 / re);
    return {
      lags: lags.sort((a, b) => b - a),
      delay: deadTime.time + total(zeros.map(({ re }) => 1 / re)),
    };
  }

  private isExactly(order: number): boolean {
    const { zeros, poles, system } = this.response;
    return !system.parts && zeros.length === 0 && poles.length <= order;
  }

  /**
   * Skogestad's half rule: the largest lag that is left out goes half to the dead time and half to
   * the smallest that is kept. A plant with other roots gets the model of its step response.
   */
  halfRule(order: 1 | 2): Reduced | string {
    const { gain, integrators, obstacle } = this;
    const factors = this.factored();
    if (obstacle || !factors || integrators > 2) return this.fromStep();
    const kept = factors.lags.slice(0, Math.max(order - integrators, 0));
    const [halved = 0, ...rest] = factors.lags.slice(kept.length);
    const lags = kept.map((lag, k) => (k === kept.length - 1 ? lag + halved / 2 : lag));
    const delay = factors.delay + halved / 2 + total(rest);
    return {
      gain,
      integrators,
      lags,
      delay,
      method: this.isExactly(order) ? 'exact' : 'half rule',
    };
  }

  /**
   * One lag or integrator with dead time, from the step response: the dead time from its steepest
   * tangent or its asymptote, and the lag from the time to 63% (Åström and Hägglund).
   */
  fromStep(): Reduced | string {
    const { gain, integrators, obstacle } = this;
    if (obstacle) return obstacle;
    if (integrators > 1)
      return `The plant has ${integrators} integrators, and the rule allows for one.`;
    const factors = this.factored();
    if (factors && this.isExactly(1)) return { gain, integrators, ...factors, method: 'exact' };
    if (integrators === 1) {
      const delay = Math.max(this.residence, 0);
      return { gain, integrators, lags: [], delay, method: 'asymptote of the step response' };
    }
    if (!this.plant.dynamics.stable()) return 'The plant has a mode that does not decay.';
    const { curves, metrics } = settledStep(this.plant);
    if ((metrics.overshoot ?? 0) > MOST_OVERSHOOT) {
      return `The plant's step response overshoots by ${Math.round(metrics.overshoot ?? 0)}%, which a lag with dead time cannot describe.`;
    }
    const [times, slopes] = [curves.nodes(0, curves.end), curves.derivative()];
    const share = (t: number) => curves.at(0, t) / metrics.final;
    const [steepest] = localMaxima((t) => slopes.at(0, t) / metrics.final, times);
    const short = (t: number) => share(t) + Math.expm1(-1);
    const k = times.findIndex((t) => short(t) >= 0);
    if (k < 0) return "The plant's step response is too slow to follow.";
    const reached = k === 0 ? 0 : bracketedRoot(short, times[k - 1], times[k]);
    const tangent = steepest.position - share(steepest.position) / steepest.value;
    const delay = Math.min(Math.max(tangent || 0, this.response.deadTime.time), reached);
    return {
      gain,
      integrators,
      lags: [reached - delay],
      delay: delay > 1e-6 * reached ? delay : 0,
      method: 'tangent and 63% of the step response',
    };
  }
}
