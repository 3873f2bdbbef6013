import { givenValues, type Family } from '../../design/family';
import { inModel, modelBlocks, modelParameters, modelsOf } from '../../design/models';
import { constant, recording } from '../../lti/dual';
import { Scope } from '../../lti/expression/evaluate';
import { BY_A_FIT, InputError } from '../../lti/inputError';
import { unmodelled } from '../../loop/blocks/unmodelled';
import { hasType, type Block } from '../../loop/blockType';
import type { Channel } from '../../loop/channel';
import { Interconnection } from '../../loop/interconnection';
import { Loop } from '../../loop/loop';
import type { Variable } from '../../loop/variables';
import { boxOf } from '../search/box';
import { Diagram, type Ports } from './diagram';
import { Algebra } from './formula';
import type { Box } from './interval';
import { hasGivenStates, pullOut, type Recorded } from './pullOut';
import { arranged, type UncertainBlock } from './structure';
import { NoLft, Trace } from './trace';

export interface LftOptions {
  /**
   * Leaves an uncertain dead time open as a block of its own kind. Otherwise it becomes its middle
   * value times 1 + WΔ, with a complex Δ and a weight that covers the whole range.
   */
  readonly exactDeadTimes?: boolean;
  /** Transformations that share it have the same atoms for the same quantities. */
  readonly algebra?: Algebra;
}

/** A point near the nominal one, at which no two different formulas agree by chance. */
const genericValue = ({ value, min, max }: Variable, k: number) =>
  value +
  (0.02 + 0.03 * (Math.sqrt(k + Math.PI) % 1)) *
    (value - min > max - value ? min - value : max - value);

/** Like `inBlock`, but the error keeps its class. */
function inBlock<T>({ name }: Block, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const Kind = error instanceof NoLft ? NoLft : InputError;
    throw new Kind(`Block ${name}: ${error.message}`, { blocks: [name], ...error.place });
  }
}

/** Each block's share of an interconnection, if any of its numbers depends on the variables. */
function recordedParts({ placements, initial, states }: Interconnection): Recorded[] {
  let firstDelay = 0;
  return placements.map(({ rows, cols, states: own }) => {
    const delays = rows.filter((row) => row >= states && row < states + initial.delays.length);
    firstDelay += delays.length;
    const local = new Map(rows.map((row, k) => [row, k]));
    return {
      states: own.length,
      delays: initial.delays.slice(firstDelay - delays.length, firstDelay),
      entries: initial.entries.flatMap(({ row, col, gain }) => {
        const at = local.get(row);
        return at === undefined ? [] : { row: at, col: cols.indexOf(col), gain };
      }),
    };
  });
}

/** The blocks with each unmodelled one opened up, and the complex blocks that this leaves. */
function openUnmodelled(blocks: readonly Block[], diagram: Diagram): UncertainBlock[] {
  return blocks.flatMap((block): UncertainBlock[] => {
    if (!hasType(block, unmodelled)) {
      diagram.blocks.push(block);
      return [];
    }
    const ports = diagram.addUnknown(block, block.weight, block.form !== 'additive');
    const [rows, cols] = [block.out, block.in].map((names) => diagram.width(names));
    return [{ kind: 'complex', name: block.name, rows, cols, ...ports }];
  });
}

/**
 * One model of a design as a linear fractional transformation: an ordinary loop with further
 * signals, `from` and `to`, between which the block-diagonal Δ is left open. At Δ = 0 every
 * parameter is in the middle of its range. Fixed dead times stay exact, and the loop has its
 * derivatives by the family's variables, on which the structure of Δ does not depend.
 *
 * Throws `InputError` if the box is ill-posed, and `NoLft` if a block has no such form.
 */
export class Lft implements Ports {
  readonly blocks: readonly UncertainBlock[];
  readonly from: readonly string[];
  readonly to: readonly string[];
  private readonly whole: Interconnection;
  /** The blocks whose states are not those of the design at every point. */
  private readonly restated = new Set<string>();

  constructor(family: Family, model = 0, options: LftOptions = {}) {
    const { design, variables: tuned } = family;
    const written = modelsOf(design)[model];
    const parameters = boxOf(design);
    const values = [...modelParameters(design, written)];
    const scope = new Scope(new Map(values.map(([name, value]) => [name, constant(value)])));
    const x = givenValues(tuned);

    const opened = new Diagram(family.signals);
    const complex = openUnmodelled(modelBlocks(family.blocks, written, tuned), opened);
    // A parameter whose range is one number stays a constant; its place holds a name that none has.
    const uncertain = parameters.map((p, k) => (p.min < p.max ? p : { ...p, name: `Δ ${k}` }));
    const { result: recorded, tape } = recording(() =>
      inModel(
        design,
        written,
        () =>
          new Interconnection(
            opened.blocks,
            opened.signals,
            scope,
            [...tuned, ...uncertain],
            [...x, ...uncertain.map(genericValue)],
          ),
      ),
    );

    const hidden = recorded.initial.parts.find(({ part }) =>
      part.slopes.some(({ variable }) => variable >= tuned.length),
    );
    if (hidden) {
      throw new NoLft(
        `Block ${hidden.block}: an uncertain parameter enters an irrational function of s, which has no linear fractional form. Move it to a block of its own, or cover it with unmodelled dynamics.`,
        { blocks: [hidden.block] },
      );
    }

    if (recorded.initial.parts.length > 0) {
      throw new NoLft(
        `The loop has an irrational or measured block, which no proof covers. ${BY_A_FIT}`,
      );
    }

    const aliases = tuned.map(({ block, name }, k) => (block === undefined ? name : `Δtuned${k}`));
    const names = parameters.map(({ name }) => name);
    const { algebra = new Algebra(), exactDeadTimes = false } = options;
    names.forEach((name, k) => algebra.parameter(name, k));
    const trace = new Trace(tape, algebra, [...aliases, ...names], tuned.length);
    const box: Box = parameters.map(({ min, max }) => [min, max]);
    const diagram = new Diagram(opened.signals);
    const context = { diagram, algebra, trace, names, box, coverDeadTimes: !exactDeadTimes };
    const replaced = new Set<string>();
    const pulled = recordedParts(recorded).flatMap((part, k) => {
      const block = opened.blocks[k];
      if (
        [...part.delays, ...part.entries.map(({ gain }) => gain)].some((a) => trace.isUncertain(a))
      ) {
        replaced.add(block.name);
        if (part.states > 0 && !hasGivenStates(block)) this.restated.add(block.name);
        return inBlock(block, () => pullOut(block, part, context));
      }
      diagram.blocks.push(block);
      return [];
    });

    this.blocks = arranged([...complex, ...pulled]);
    this.from = this.blocks.flatMap(({ from }) => from);
    this.to = this.blocks.flatMap(({ to }) => to);
    const variables = tuned.map((variable, k) =>
      replaced.has(variable.block ?? '')
        ? { ...variable, block: undefined, name: aliases[k] }
        : variable,
    );
    this.whole = new Interconnection(diagram.blocks, diagram.signals, scope, variables, x);
  }

  /** The loop at Δ = 0, with the tuned numbers at x or at the design's own values. */
  loop(x?: ArrayLike<number>): Loop {
    return new Loop(this.whole, x && this.whole.at(x));
  }

  /** Where these blocks' states lie, unless their meaning depends on what is uncertain. */
  statesOf(names: readonly string[]): number[] | undefined {
    const steady =
      this.blocks.every(({ kind }) => kind !== 'complex') &&
      !names.some((name) => this.restated.has(name));
    return steady ? names.flatMap((name) => this.whole.placement(name).states) : undefined;
  }

  /** From [Δ's outputs; from] to [Δ's inputs; to]. */
  channel(from: readonly string[], to: readonly string[], x?: ArrayLike<number>): Channel {
    return this.loop(x).channel([...this.from, ...from], [...this.to, ...to]);
  }
}
