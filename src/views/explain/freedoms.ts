// The ways in which a controller can be given more freedom.
import type { Design } from '../../design/design';
import { patchBlock, type Patch } from '../../design/edits';
import { patchParameter } from '../../design/modelEdits';
import { termsOf, withTerms, type PidTerms } from '../../design/pidEdits';
import { isTuned, shapeOf, withBound, withoutLimits } from '../../design/tuneEdits';
import type { PidBlock } from '../../loop/blocks/pidParts';
import { hasTuning, type Block } from '../../loop/blockType';
import type { MatrixValue } from '../../loop/fields';
import { table } from '../../loop/shapes';
import type { Pressed } from './multipliers';

export interface Freedom {
  readonly words: string;
  readonly design: Design;
}

type Option = readonly [words: string, patch: Patch];

function ofPid(block: PidBlock, frequency: number): Option[] {
  const terms = termsOf(block);
  const [hasI, hasD] = [terms.includes('I'), terms.includes('D')];
  const adding = (more: PidTerms) => withTerms(block, more, frequency);
  const options: Option[] = [];
  if (!hasI) options.push([`Add integral action to ${block.name}`, adding(hasD ? 'PID' : 'PI')]);
  if (!hasD) options.push([`Add a derivative term to ${block.name}`, adding(hasI ? 'PID' : 'PD')]);
  if (Array.isArray(block.tune)) {
    const standard = block.form === 'standard';
    const gains = ['kp', hasI && (standard ? 'ti' : 'ki'), hasD && (standard ? 'td' : 'kd')];
    const weights = block.type === 'pid2' ? ['b', hasD && 'c'] : [];
    const locked = [...gains, ...weights].filter((name) => name && !isTuned(block, name));
    if (locked.length > 0) {
      options.push([
        `Unlock ${locked.join(', ')} of ${block.name}`,
        { tune: [...block.tune, ...locked] },
      ]);
    }
  }
  return options;
}

const rowsOf = (value: unknown) => (Array.isArray(value) ? value : [[value]]) as MatrixValue[][];

/** One more state, which at first has no effect on the output. */
function ofStateSpace(block: Block, design: Design, frequency: number): Option[] {
  const { inputs, outputs } = shapeOf(block, design.widths).size;
  const order = block.A === undefined ? 0 : rowsOf(block.A).length;
  const old = (name: string, i: number, j: number) => rowsOf(block[name])[i]?.[j] ?? 0;
  const isNew = (k: number) => k === order;
  const patch = {
    ...withoutLimits(block, ['A', 'B', 'C', 'k']),
    ...(block.type === 'gain' && { type: 'ss', k: undefined, D: block.k }),
    order: undefined,
    A: table(order + 1, order + 1, (i, j) => (isNew(i) && isNew(j) ? -frequency : old('A', i, j))),
    B: table(order + 1, inputs, (i, j) => (isNew(i) ? frequency : old('B', i, j))),
    C: table(outputs, order + 1, (i, j) => old('C', i, j)),
    tune: true,
  };
  return [[`Raise the order of ${block.name} to ${order + 1}`, patch]];
}

/** One more pole and one more zero, which at first cancel. */
function ofRational(block: Block, frequency: number): Option[] {
  const [num, den] = [block.num, block.den].map((list) =>
    Array.isArray(list) ? [...list, 0].map((a, k) => a + frequency * (list[k - 1] ?? 0)) : [],
  );
  if (num.length === 0 || ![...num, ...den].every(Number.isFinite)) return [];
  const patch = {
    ...withoutLimits(block, ['num', 'den']),
    num,
    den,
    poles: undefined,
    zeros: undefined,
  };
  return [[`Raise the order of ${block.name} to ${den.length - 1}`, patch]];
}

function optionsOf(block: Block, design: Design, frequency: number): Option[] {
  if (!hasTuning(block)) return [];
  if (block.type.startsWith('pid')) return ofPid(block as PidBlock, frequency);
  if (block.type === 'rational') return ofRational(block, frequency);
  // A mask or a bound is a structure that the user chose, and a state would have to give it up.
  const free = ['ss', 'gain'].includes(block.type) && !block.mask && !block.bounds;
  return free && (block.tune === true || block.type === 'gain')
    ? ofStateSpace(block, design, frequency)
    : [];
}

function withoutBound(design: Design, { block: owner, name, side, bound }: Pressed): Freedom[] {
  const end = side === 'min' ? 'lower' : 'upper';
  const block = design.blocks.find((candidate) => candidate.name === owner);
  if (block?.bounds?.[name]?.[side] !== undefined) {
    const freed = patchBlock(design, block.name, withBound(block, name, side, undefined));
    return [{ words: `Remove the ${end} bound on ${name} of ${block.name}`, design: freed }];
  }
  const range = owner === undefined ? design.parameters?.[name].range : undefined;
  if (!range) return [];
  const [low, high] = range;
  const wider =
    side === 'max' ? [low, high + (high - low)] : [low > 0 ? low / 10 : bound - (high - low), high];
  return [
    { words: `Widen the range of ${name}`, design: patchParameter(design, name, { range: wider }) },
  ];
}

/** `frequency` is about the loop's crossover. */
export function freedomsOf(
  design: Design,
  pressed: readonly Pressed[],
  frequency: number,
): Freedom[] {
  const all = [
    ...pressed.flatMap((bound) => withoutBound(design, bound)),
    ...design.blocks.flatMap((block) =>
      optionsOf(block, design, Number(frequency.toPrecision(2))).map(([words, patch]) => ({
        words,
        design: patchBlock(design, block.name, patch),
      })),
    ),
  ];
  return all.filter(({ words }, k) => all.findIndex((other) => other.words === words) === k);
}
