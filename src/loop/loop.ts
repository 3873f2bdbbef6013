import { Dynamics } from '../lti/dynamics';
import { channelOf, type Channel } from './channel';
import type { Interconnection, Varying } from './interconnection';
import type { Signals } from './signals';
import { Topology, type Closure, type Selection } from './topology';

/** Topologies do not depend on the variables, so all points of an interconnection share them. */
const topologies = new WeakMap<Interconnection, Map<string, Topology>>();

/** One model of the design at one point of the variables, perhaps with some signals cut open. */
export class Loop {
  private ownModes?: Channel;

  constructor(
    private readonly whole: Interconnection,
    private readonly varying: Varying = whole.initial,
    private readonly cuts: readonly number[] = [],
    private readonly closures = new Map<Topology, [Closure, Dynamics]>(),
  ) {}

  get signals(): Signals {
    return this.whole.signals;
  }

  /**
   * The loop with these signals cut from the blocks that write them. Its channels leave out the
   * states that the cuts disconnect.
   */
  opened(names: readonly string[]): Loop {
    if (names.length === 0) return this;
    const cuts = [...new Set([...this.cuts, ...this.whole.unknowns(names)])];
    return new Loop(this.whole, this.varying, cuts, this.closures);
  }

  /** From test inputs added to the signals `from`, to the signals `to`. */
  channel(from: readonly string[], to: readonly string[]): Channel {
    return this.between(this.whole.unknowns(from), this.whole.unknowns(to));
  }

  /** From additions to the derivatives of a block's states, to the signals `to`. */
  fromStates(block: string, to: readonly string[]): Channel {
    return this.between(this.whole.placement(block).states, this.whole.unknowns(to));
  }

  /** Every mode of the loop, with no inputs or outputs. With cuts: the modes of loops still closed. */
  modes(): Channel {
    return (this.ownModes ??= this.build(
      this.cuts,
      this.cuts.length > 0 ? 'inLoops' : 'all',
      [],
      [],
    ));
  }

  /** The part of (sI − A)⁻¹ between the states of these blocks, among those that `modes` has. */
  resolvent(blocks: readonly string[]): Channel {
    const states = blocks.flatMap((name) => this.whole.placement(name).states);
    return this.build(this.cuts, this.cuts.length > 0 ? 'inLoops' : 'all', states, states);
  }

  /** The loop gain L at these signals, with the sign of negative feedback: S = (I + L)⁻¹. */
  loopGain(at: readonly string[]): Channel {
    const from = this.whole.unknowns(at);
    const cuts = [...new Set([...this.cuts, ...from])];
    const to = from.map((signal) => Topology.returning(this.whole, cuts.indexOf(signal)));
    return this.build(cuts, { from, to }, from, to);
  }

  /** One block by itself, from its inputs to its outputs. */
  block(name: string): Channel {
    const { rows, cols } = this.whole.placement(name);
    const isSignal = (i: number) => i >= this.whole.internals;
    const [inputs, outputs] = [cols.filter(isSignal), rows.filter(isSignal)];
    const only = rows.filter((i) => !isSignal(i));
    return this.build([...new Set(inputs)], { only }, inputs, outputs);
  }

  /** The rest of the loop as a block sees it, from its outputs to its inputs. */
  surroundings(name: string): Channel {
    const { rows, cols } = this.whole.placement(name);
    const [from, to] = [rows, cols].map((list) => list.filter((i) => i >= this.whole.internals));
    return this.build([...new Set([...this.cuts, ...from])], { from, to }, from, to);
  }

  private between(from: readonly number[], to: readonly number[]): Channel {
    return this.build(this.cuts, this.cuts.length > 0 ? { from, to } : 'all', from, to);
  }

  private build(
    cuts: readonly number[],
    selection: Selection,
    inputs: readonly number[],
    outputs: readonly number[],
  ): Channel {
    let known = topologies.get(this.whole);
    if (!known) topologies.set(this.whole, (known = new Map<string, Topology>()));
    const key = cuts.length === 0 && selection === 'all' ? '' : JSON.stringify([cuts, selection]);
    const topology = known.get(key) ?? new Topology(this.whole, cuts, selection);
    known.set(key, topology);
    let closed = this.closures.get(topology);
    if (!closed) {
      const closure = topology.close(this.varying);
      this.closures.set(
        topology,
        (closed = [closure, new Dynamics(closure.system, this.whole.tolerance)]),
      );
    }
    const kept = (ports: readonly number[]) =>
      ports.map((i) => topology.position[i]).filter((i) => i >= 0);
    return channelOf(
      closed[0],
      closed[1],
      kept(inputs),
      kept(outputs),
      this.whole.variables.length,
    );
  }
}
