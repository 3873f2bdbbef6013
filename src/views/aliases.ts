import type { Design } from '../design/design';
import type { GainSource } from '../goals/pictures';
import { components } from '../loop/graph';
import { signalName, Signals } from '../loop/signals';

/** S, T or L at a point of a loop, or any other transfer matrix. */
export type GainRole = 'S' | 'T' | 'L' | 'other';

/**
 * Tells from the wiring alone when two descriptions mean the same curve, so that a goal on r → e is
 * drawn on the sensitivity at y, and margins at u on the Nyquist plot at y.
 */
export class Aliases {
  readonly signals: Signals;
  private readonly names: string[];
  private readonly loopsWithout = new Map<string, Set<string>>();
  /** The sums e = r − y whose r is an external input that nothing else reads. */
  readonly comparators: readonly { reference: string; error: string; output: string }[];

  constructor(private readonly design: Pick<Design, 'blocks' | 'widths'>) {
    const { blocks, widths } = design;
    this.signals = new Signals(blocks, widths);
    this.names = [...this.signals.widths.keys()];
    const uses = blocks.flatMap((block) => [...block.in.map(signalName), ...block.out]);
    this.comparators = blocks.flatMap(({ type, in: inputs, out }) => {
      const [reference] = inputs.filter((name) => !name.startsWith('-')).map(signalName);
      const [output] = inputs.filter((name) => name.startsWith('-')).map(signalName);
      const plain = type === 'sum' && inputs.length === 2 && out.length === 1 && output;
      const alone = uses.filter((name) => name === reference).length === 1;
      return plain && alone ? [{ reference, error: out[0], output }] : [];
    });
  }

  /** The signals that lie on a feedback loop, with one signal cut if given. */
  looped(cut = ''): Set<string> {
    let found = this.loopsWithout.get(cut);
    if (!found) {
      const graph = this.names.map((name) =>
        this.design.blocks
          .filter((block) => name !== cut && block.in.map(signalName).includes(name))
          .flatMap((block) => block.out.map((out) => this.names.indexOf(out))),
      );
      const groups = components(graph).filter(
        ([first, second]) => second !== undefined || graph[first].includes(first),
      );
      this.loopsWithout.set(cut, (found = new Set(groups.flat().map((k) => this.names[k]))));
    }
    return found;
  }

  /** One name for all the points at which the loop gain is the same. */
  point(at: readonly string[], open: readonly string[]): string {
    const channels = this.signals.channels(at);
    if (open.length > 0 || at.length !== 1) return channels.join();
    const sum = this.comparators.find(({ output }) => output === at[0]);
    const name = sum && this.inSeries(sum.output, sum.error) ? sum.error : at[0];
    const same = (other: string) =>
      this.signals.widths.get(other) === 1 && this.inSeries(name, other);
    const first = channels.length === 1 ? this.names.find(same) : undefined;
    return this.signals.channels([first ?? name]).join();
  }

  /** What a gain is, and a key that is equal for equal gains. */
  gain(source: GainSource, open: readonly string[]): { role: GainRole; key: string } {
    const named = (role: GainRole, at: readonly string[]) => ({
      role,
      key: `${role} ${this.point(at, open)}`,
    });
    if (source.kind === 'loop') return named('L', source.at);
    const [from, to] = [source.from, source.to].map((list) => this.signals.channels(list).join());
    const [direct, complement] =
      source.kind === 'closed' ? (['S', 'T'] as const) : (['T', 'S'] as const);
    if (from === to) return named(direct, source.from);
    for (const { reference, error, output } of open.length === 0 ? this.comparators : []) {
      if (source.from.join() !== reference) continue;
      if (source.to.join() === error) return named(direct, [error]);
      if (source.to.join() === output) return named(complement, [error]);
    }
    return { role: 'other', key: `${source.kind} ${from} ${to}` };
  }

  /** Whether every loop through either signal passes through the other. */
  private inSeries(a: string, b: string): boolean {
    const looped = this.looped();
    return looped.has(a) && looped.has(b) && !this.looped(a).has(b) && !this.looped(b).has(a);
  }
}
