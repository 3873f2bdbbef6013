import type { Design } from '../../design/design';
import { Family } from '../../design/family';
import { modelBlocks, modelsOf } from '../../design/models';
import type { Complex } from '../../linalg/complex';
import type { Block } from '../../loop/blockType';
import type { Loop } from '../../loop/loop';
import { signalName } from '../../loop/signals';
import { InputError } from '../../lti/inputError';
import type { System } from '../../lti/system';
import { Aliases } from '../aliases';
import { mainSignals, type MainSignals } from '../defaultPlots';
import { controllerBlocks, follow, inputsOf } from './controllerBlocks';

const distinct = (names: readonly string[]) => [...new Set(names)];

/**
 * A design cut into the controller, which runs as code, and the plant, which is all the rest.
 * Each signal that crosses the cut passes a converter, after which it has a name of its own.
 */
export class Split {
  /** The controller's blocks, as the first model has them. */
  readonly blocks: readonly Block[];
  /** The scalar signals that the controller reads and writes, by their names in the design. */
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  /** Those of them at which a loop can be broken. */
  readonly points: readonly string[];
  readonly main: MainSignals;
  /** The design with its converters, and its loop in the first model. */
  readonly family: Family;
  readonly loop: Loop;
  private readonly converted = new Map<string, string>();
  private readonly internal: readonly string[];

  constructor(
    readonly design: Design,
    names: readonly string[] = controllerBlocks(design),
  ) {
    const whole = new Family({ ...design, goals: [] }, 'fixed');
    const aliases = new Aliases(design);
    const { signals } = whole;
    this.main = mainSignals(design, aliases);
    const own = chosenBlocks(whole.blocks, names);
    const rest = whole.blocks.filter((block) => !own.includes(block));
    const written = own.flatMap(({ out }) => out);
    const inputs = distinct(own.flatMap(inputsOf)).filter((name) => !written.includes(name));
    const acting = follow(rest, [...inputs, ...this.main.response], 'up').flatMap(inputsOf);
    const driving = written.filter((name) => acting.includes(name));
    const last = written.filter((name) => !own.flatMap(inputsOf).includes(name));
    const outputs = [driving, last, written].find((list) => list.length > 0) ?? [];
    [this.inputs, this.outputs] = [signals.channels(inputs), signals.channels(outputs)];
    this.internal = signals.channels(written);
    this.points = signals.channels([...outputs, ...inputs].filter((s) => aliases.looped().has(s)));

    const taken = [...signals.widths.keys(), ...whole.blocks.map(({ name }) => name)];
    let mark = "'";
    while (taken.some((name) => name.endsWith(mark))) mark += "'";
    const crossing = [...inputs, ...outputs];
    const reading = (block: Block, crossed: readonly string[]): Block => ({
      ...block,
      in: block.in.map((name) => (crossed.includes(signalName(name)) ? name + mark : name)),
    });
    const blocks = [
      ...whole.blocks.map((block) => reading(block, own.includes(block) ? inputs : outputs)),
      ...crossing.map((s) => ({ name: s + mark, type: 'mux', in: [s], out: [s + mark] })),
    ];
    const widths = Object.fromEntries([
      ...signals.widths,
      ...crossing.map((name) => [name + mark, signals.indices([name]).length]),
    ]);
    this.family = new Family({ ...design, goals: [], blocks, widths }, 'fixed');
    this.loop = this.family.loop(0);
    const after = this.family.signals.channels(crossing.map((name) => name + mark));
    signals.channels(crossing).forEach((name, k) => this.converted.set(name, after[k]));
    this.blocks = modelBlocks(whole.blocks, modelsOf(design)[0], []).filter(({ name }) =>
      names.includes(name),
    );
  }

  /** The poles of the controller's blocks, each by itself. */
  poles(): Complex[] {
    return this.blocks.flatMap(({ name }) => this.loop.block(name).dynamics.pencil.poles());
  }

  /** The name of a scalar signal after its converter, if it has one. */
  beyond(channel: string): string {
    return this.converted.get(channel) ?? channel;
  }

  /** Whether only the code knows this scalar signal. */
  hides(channel: string): boolean {
    return this.internal.includes(channel) && !this.outputs.includes(channel);
  }

  /** Where a test input on a scalar signal enters: on an output, it is a load on the plant. */
  entry(channel: string): string {
    return this.outputs.includes(channel) ? this.beyond(channel) : channel;
  }

  /** One model's plant, from the controller's outputs and `from` to its inputs and `to`. */
  plant(model: number, from: readonly string[] = [], to: readonly string[] = []): System {
    const held = this.outputs.map((name) => this.beyond(name));
    const opened = this.family.loop(model).opened([...held, ...this.outputs]);
    const tests = from.map((name) => this.entry(name));
    return opened.channel([...held, ...tests], [...this.inputs, ...to]).system;
  }
}

function chosenBlocks(blocks: readonly Block[], names: readonly string[]): Block[] {
  const known = blocks.map(({ name }) => name);
  const missing = names.find((name) => !known.includes(name));
  if (missing === undefined && names.length > 0)
    return blocks.filter(({ name }) => names.includes(name));
  const cause = missing === undefined ? 'No block is chosen' : `There is no block "${missing}"`;
  throw new InputError(`${cause}. Choose the controller's blocks from ${known.join(', ')}.`);
}
