// A goal as a standard problem, in which one unstructured controller takes the place of all tuned blocks.
import { modulus } from '../linalg/complex';
import { blockDiagonal, clone, identity } from '../linalg/matrix';
import type { Scope } from '../lti/expression/evaluate';
import { frequencySpan } from '../lti/frequency/grid';
import { expressionWeight } from '../lti/frequency/weight';
import { approximate } from '../lti/pade';
import type { StandardPlant } from '../lti/synthesis/standardPlant';
import { series, staticGain, type StateSpace } from '../lti/system';
import { hasType, type Block } from '../loop/blockType';
import type { MatrixValue, Scalar } from '../loop/fields';
import { signalName, type Signals } from '../loop/signals';
import { coprime } from '../goals/coprime';
import { gain } from '../goals/gain';
import type { Goal } from '../goals/goalType';
import { h2 } from '../goals/h2';
import { Family } from '../design/family';

export interface StandardProblem {
  readonly norm: 'hInfinity' | 'h2';
  readonly plant: StandardPlant;
  /** Why its optimum does not bound the goal, if it does not. */
  readonly inexact?: string;
}

/** The norm of diag(rows) · T · diag(cols), with T from `from` to `to`. Weights are expressions. */
export interface Norm {
  readonly from: readonly string[];
  readonly to: readonly string[];
  readonly rows: readonly Scalar[];
  readonly cols: readonly Scalar[];
  /** How many of the last outputs are read before their own test input is added. */
  readonly readBefore: number;
  /** The share of that test input which they leave out: all of it unless given. */
  readonly share?: number;
}

/** T with the direct paths taken out that the norm does not count. */
export function lessDirect(T: StateSpace, { readBefore, share = 1 }: Norm): StateSpace {
  const D = clone(T.D);
  for (let k = 0; k < readBefore; k++) D.data[D.data.length - 1 - k * (D.cols + 1)] -= share;
  return { ...T, D };
}

export const isNormGoal = (goal: Goal): boolean =>
  [gain, coprime, h2].some(({ type }) => type === goal.type);

/** The blocks that depend on a variable. */
export function tunedBlocks({ blocks, members }: Family): Block[] {
  return blocks.filter(({ name }) =>
    members.some(({ whole }) => {
      const rows = new Set(whole.placement(name).rows);
      return whole.initial.entries.some(({ row }) => rows.has(row));
    }),
  );
}

/** The loop of a tuned family with its tuned blocks taken out. */
export class Socket {
  private readonly rest: Family;
  private readonly controls: string[];
  private readonly measurements: string[];

  constructor(family: Family) {
    const tuned = tunedBlocks(family);
    const isTuned = (name: string) => tuned.some((block) => block.name === name);
    const blocks = family.blocks.map((block): Block =>
      isTuned(block.name)
        ? { name: block.name, type: 'gain', in: block.in.map(signalName), out: block.out, k: 0 }
        : block,
    );
    const models = family.design.models?.map((model) => ({
      ...model,
      blocks: Object.fromEntries(
        Object.entries(model.blocks ?? {}).filter(([name]) => !isTuned(name)),
      ),
    }));
    this.rest = new Family({ ...family.design, blocks, models }, 'fixed');
    const channels = (names: string[]) => family.signals.channels(names);
    this.controls = channels(tuned.flatMap((block) => block.out));
    const inputs = channels(tuned.flatMap((block) => block.in.map(signalName)));
    this.measurements = tuned.length > 1 ? [...new Set(inputs)] : inputs;
  }

  /** The standard problem of a goal that `isNormGoal`, in one model. */
  problem(goal: Goal, model: number, norm = normOf(goal, this.rest.signals)): StandardProblem {
    const { from, to, rows, cols } = norm;
    const { system } = this.rest
      .loop(model)
      .channel([...this.controls, ...from], [...this.measurements, ...to]);
    const bare = lessDirect(approximate(system, 2), norm);
    const span = frequencySpan(this.rest.plantFrequencies().map((re) => ({ re, im: 0 })));
    const [before, after] = [cols, rows].map((weights) =>
      weights.map((source) => properWeight(source, this.rest.members[model].scope, span)),
    );
    const [controls, measurements] = [this.controls.length, this.measurements.length];
    return {
      norm: hasType(goal, h2) ? 'h2' : 'hInfinity',
      plant: {
        system: series(series(sideBySide(controls, before), bare), sideBySide(measurements, after)),
        controls,
        measurements,
      },
      inexact: whyInexact(
        goal,
        system.delays.length > 0,
        [...before, ...after].includes(undefined),
      ),
    };
  }
}

/** The norm that a goal which `isNormGoal` bounds. */
export function normOf(goal: Goal, signals: Signals): Norm {
  const each = (names: readonly string[], weight: MatrixValue = 1) =>
    signals.indices(names).map((_, i) => (Array.isArray(weight) ? weight[i][i] : weight));
  if (hasType(goal, coprime)) {
    const [w1, w2] = [each(goal.input, goal.w1), each(goal.output, goal.w2)];
    const inverses = (weights: Scalar[]) => weights.map((source) => `1/(${source})`);
    const both = [...goal.output, ...goal.input];
    return {
      from: both,
      to: both,
      rows: [...w2, ...inverses(w1)],
      cols: [...inverses(w2), ...w1],
      readBefore: w1.length,
    };
  }
  // An H2 goal has the fields of a gain goal without a weight.
  const { from, to, weight } = goal as Goal<typeof gain.fields>;
  return { from, to, rows: each(to, weight), cols: each(from), readBefore: 0 };
}

function whyInexact(goal: Goal, delayed: boolean, unweighted: boolean): string | undefined {
  if (goal.band || goal.bands || goal.template)
    return 'The goal has bands or a template. A bound needs one that covers all frequencies.';
  if (goal.open?.length) return 'The goal opens a loop. A bound needs all loops closed.';
  if (delayed)
    return 'The loop has dead time. A bound needs a rational plant, such as its Padé approximation.';
  return unweighted ? 'A weight is not rational. A bound needs rational weights.' : undefined;
}

/** `plain` channels without a weight, followed by one for each weight. */
export function sideBySide(
  plain: number,
  weights: readonly (StateSpace | undefined)[],
): StateSpace {
  const parts = [
    staticGain(identity(plain)),
    ...weights.map((weight) => weight ?? staticGain(identity(1))),
  ];
  const [A, B, C, D] = (['A', 'B', 'C', 'D'] as const).map((M) =>
    blockDiagonal(parts.map((part) => part[M])),
  );
  return { A, B, C, D };
}

/** How far beyond all dynamics a weight is levelled off. */
const BEYOND = 1e4;

/**
 * A proper realisation of the weight, in which integrators and growth level off far from the `span` of the
 * plant's frequencies. It is nowhere larger than the weight, so a bound found with it holds for the goal.
 */
function properWeight(
  source: Scalar,
  scope: Scope,
  span: readonly [number, number],
): StateSpace | undefined {
  const { poles, zeros, growth, realisation } = expressionWeight(source, scope);
  const integrators = poles.filter((pole) => modulus(pole) === 0).length;
  if (integrators === 0 && growth <= 0) return realisation;
  const [low, high] = frequencySpan([...poles, ...zeros, ...span.map((re) => ({ re, im: 0 }))]);
  const levelled = `(${source})*(s/(s+${low / BEYOND}))^${integrators}/(1+s/${high * BEYOND})^${Math.max(0, growth)}`;
  return expressionWeight(levelled, scope).realisation;
}
