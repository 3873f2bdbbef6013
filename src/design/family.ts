import { modulus } from '../linalg/complex';
import { constant } from '../lti/dual';
import { Scope } from '../lti/expression/evaluate';
import { InputError } from '../lti/inputError';
import { LIMITS } from '../lti/limits';
import { blockType } from '../loop/blocks';
import { hasTuning, type Block } from '../loop/blockType';
import type { Scalar } from '../loop/fields';
import { inBlock, Interconnection } from '../loop/interconnection';
import { Loop } from '../loop/loop';
import { compact } from '../loop/shapes';
import { Signals } from '../loop/signals';
import { blockVariables, type Variable } from '../loop/variables';
import { once } from '../optim/pieces';
import type { Design } from './design';
import { inModel, modelBlocks, modelParameters, modelsOf } from './models';
import { wiringErrors } from './wiring';

export interface Member {
  readonly name: string;
  readonly whole: Interconnection;
  /** Its parameters, in which tuned ones are variables. */
  readonly scope: Scope;
}

const numbersOf = (block: Block, signals: Signals) =>
  inBlock(block, () => blockType(block).numbers(block, signals.size(block), signals.widths));

function tunedVariables(
  { parameters = {} }: Design,
  blocks: readonly Block[],
  signals: Signals,
): Variable[] {
  const variables = Object.entries(parameters)
    .filter(([, { tune }]) => tune)
    .map(([name, { value, range: [min, max] = [-Infinity, Infinity] }]): Variable => {
      return { name, row: 0, col: 0, value, min, max, positive: min > 0 };
    });
  for (const block of blocks) {
    const numbers = numbersOf(block, signals);
    for (const variable of inBlock(block, () => blockVariables(block, numbers)))
      variables.push(variable);
  }
  return variables;
}

/** The value of each variable or, where the design has none, a neutral one. */
export const givenValues = (variables: readonly Variable[]): Float64Array =>
  Float64Array.from(variables, ({ value, positive }) =>
    Number.isNaN(value) ? Number(positive) : value,
  );

/** Lets blocks such as an observer take their model from the rest of the loop. */
export function completeBlocks(design: Design): readonly Block[] {
  const rest = once(() => {
    const blocks = design.blocks.map((block): Block =>
      blockType(block).complete
        ? { name: block.name, type: 'gain', in: block.in, out: block.out, k: 0 }
        : block,
    );
    const [{ blocks: overrides = {}, ...first }] = modelsOf(design);
    const kept = Object.entries(overrides).filter(([name]) =>
      design.blocks.some((b, k) => b.name === name && b === blocks[k]),
    );
    const models = design.models && [{ ...first, blocks: Object.fromEntries(kept) }];
    return new Family({ ...design, blocks, models }, 'tuned').loop(0);
  });
  return design.blocks.map((block) => {
    const type = blockType(block);
    if (!type.complete) return block;
    const others = rest();
    return inBlock(
      block,
      () => type.complete?.(block, () => others.surroundings(block.name).system) ?? block,
    );
  });
}

/** The blocks whose states are the user's own, or at least do not change their meaning with tuning. */
function blocksWithSteadyStates(blocks: readonly Block[], tuned: readonly Variable[]): string[] {
  const parameters = tuned.filter(({ block }) => block === undefined).map(({ name }) => name);
  const namesTuned = (block: Block) =>
    Object.keys(blockType(block).fields)
      .flatMap((field) => String(block[field] ?? '').split(/[^\p{L}\d_]+/u))
      .some((word) => parameters.includes(word));
  const varies = (block: Block) =>
    tuned.some((variable) => variable.block === block.name) ||
    (parameters.length > 0 && namesTuned(block));
  return blocks
    .filter(({ type }) => type !== 'unmodelled')
    .filter((block) => 'A' in blockType(block).fields || !varies(block))
    .map(({ name }) => name);
}

/**
 * A design's loop in each of its models. As `'fixed'`, every number is a constant and every block
 * is realised minimally; as `'tuned'`, the tuned numbers are variables. Given a list of
 * variables, such as the uncertain numbers, it has those alone.
 */
export class Family {
  readonly signals: Signals;
  readonly blocks: readonly Block[];
  readonly variables: readonly Variable[];
  readonly members: readonly Member[];
  /** See `GoalContext`. */
  readonly steadyBlocks: readonly string[];

  constructor(
    readonly design: Design,
    numbers: 'fixed' | 'tuned' | readonly Variable[],
  ) {
    const [miswired] = wiringErrors(design.blocks);
    if (miswired) throw miswired;
    if (design.blocks.length === 0) {
      throw new InputError('The design has no blocks. Add a plant and a controller.', {
        field: 'blocks',
      });
    }
    this.signals = new Signals(design.blocks, design.widths);
    this.blocks = completeBlocks(design);
    const tuned = tunedVariables(design, this.blocks, this.signals);
    this.steadyBlocks = blocksWithSteadyStates(this.blocks, tuned);
    this.variables = numbers === 'tuned' ? tuned : numbers === 'fixed' ? [] : numbers;
    if (this.variables.length > LIMITS.variables) {
      throw new InputError(
        `${tuned.length} numbers are tuned; the limit is ${LIMITS.variables}. Lower the controller's order.`,
      );
    }
    const x = givenValues(this.variables);
    const parser = new Scope();
    this.members = modelsOf(design).map((model) =>
      inModel(design, model, () => {
        const values = [...modelParameters(design, model)].map(
          ([name, value]) => [name, constant(value)] as const,
        );
        const blocks = modelBlocks(this.blocks, model, tuned);
        const whole = new Interconnection(
          blocks,
          this.signals,
          parser.with(new Map(values)),
          this.variables,
          x,
          design.tolerance,
        );
        return { name: model.name, whole, scope: whole.scopeAt(x) };
      }),
    );
  }

  get warnings(): string[] {
    return [...new Set(this.members.flatMap(({ whole }) => whole.warnings))];
  }

  /** The loop of one model, with the variables at x or at the design's own values. */
  loop(model: number, x?: ArrayLike<number>): Loop {
    const { whole } = this.members[model];
    return new Loop(whole, x && whole.at(x));
  }

  /** The sizes of the poles, the reciprocal dead times and the parts' corners of the blocks that are not tuned. Sorted. */
  readonly plantFrequencies = once((): number[] => {
    const loop = this.loop(0);
    return this.blocks
      .filter((block) => !hasTuning(block))
      .flatMap(({ name }) => {
        const { pencil } = loop.block(name).dynamics;
        const poles = pencil
          .poles()
          .map(modulus)
          .filter((size) => size > 1e-7 * pencil.norm);
        const lags = pencil.delays.filter((time) => time > 0).map((time) => 1 / time);
        return [...poles, ...lags, ...pencil.parts.flatMap(({ part }) => part.corners)];
      })
      .sort((a, b) => a - b);
  });

  /** The design with the variables at x. Blocks without variables stay the same objects. */
  designAt(x: ArrayLike<number>): Design {
    const parameters = { ...this.design.parameters };
    this.variables.forEach(({ block, name }, index) => {
      if (block === undefined) parameters[name] = { ...parameters[name], value: x[index] };
    });
    const blocks = this.blocks.map((block) => this.blockAt(block, x));
    return { ...this.design, ...(this.design.parameters && { parameters }), blocks };
  }

  private blockAt(block: Block, x: ArrayLike<number>): Block {
    if (!this.variables.some((variable) => variable.block === block.name)) return block;
    const numbers: Record<string, Scalar[][]> = {};
    for (const [name, { entries, fixed }] of Object.entries(numbersOf(block, this.signals))) {
      if (!fixed)
        numbers[name] = entries.map((row) => row.map((entry) => (Number.isNaN(entry) ? 0 : entry)));
    }
    const changed = new Set<string>();
    this.variables.forEach(({ block: owner, name, row, col }, index) => {
      if (owner === block.name) numbers[name][row][col] = x[index];
      if (owner === block.name) changed.add(name);
    });
    const stored: Record<string, unknown> =
      blockType(block).store?.(block, numbers) ??
      Object.fromEntries(
        Object.entries(numbers).map(([name, entries]) => [name, compact(entries)]),
      );
    // Fields that tuning left alone keep their spelling, unless they hold numbers under other names.
    const derived = Object.keys(numbers).some((name) => !(name in stored));
    const fields = Object.entries(stored).filter(
      ([name]) => derived || changed.has(name) || block[name] === undefined,
    );
    return { ...block, ...Object.fromEntries(fields) };
  }
}
