import type { Design } from '../../design/design';
import { signalRoles } from '../../design/roles';
import { parametersOf } from '../../design/wiringEdits/references';
import { hasTuning, type Block } from '../../loop/blockType';
import { isSubtracted, signalName } from '../../loop/signals';

const ROUTING = ['sum', 'mux', 'demux'];
const PHYSICAL = ['tf', 'ss', 'delay', 'measured', 'unmodelled'];

export const inputsOf = (block: Block): string[] => block.in.map(signalName);

/** The blocks among `blocks` that these signals reach or, going `'up'`, that they depend on. */
export function follow(
  blocks: readonly Block[],
  signals: readonly string[],
  direction: 'down' | 'up',
): Block[] {
  const [reached, found] = [new Set(signals), new Set<Block>()];
  for (const signal of reached) {
    for (const block of blocks) {
      const [near, far] =
        direction === 'down' ? [inputsOf(block), block.out] : [block.out, inputsOf(block)];
      if (!near.includes(signal)) continue;
      found.add(block);
      far.forEach((name) => reached.add(name));
    }
  }
  return [...found];
}

/** The blocks behind a signal that some sum compares with the plant's output, as in a Smith predictor. */
function internalModels(others: readonly Block[], plant?: Block): Block[] {
  const compared = others.flatMap(({ type, in: inputs }) => {
    const measured = inputs.find((name) => plant?.out.includes(signalName(name)));
    if (type !== 'sum' || measured === undefined) return [];
    return inputs.filter((name) => isSubtracted(name) !== isSubtracted(measured));
  });
  const rest = others.filter((block) => block !== plant);
  return follow(rest, compared.map(signalName), 'up');
}

/**
 * Guesses which blocks run as code: the tuned ones and the compensators, what lies between them or
 * between the set-point and them, and the sums that join their outputs.
 */
export function controllerBlocks(design: Design): string[] {
  const { blocks, parameters = {} } = design;
  const roles = signalRoles(design);
  const isCompensator = (block: Block) =>
    ![...ROUTING, ...PHYSICAL, 'gain'].includes(block.type) ||
    hasTuning(block) ||
    parametersOf(design, block).some((name) => parameters[name].tune);
  const found = blocks.filter(isCompensator);
  const seeds = found.length > 0 ? found : blocks.filter(({ name }) => name === roles.controller);
  const others = blocks.filter((block) => !seeds.includes(block));
  const written = seeds.flatMap(({ out }) => out);

  const statics = others.filter(({ type }) => !PHYSICAL.includes(type));
  const looped = seeds.filter((block) => follow(blocks, block.out, 'down').includes(block));
  const commands = (looped.length > 0 ? looped : seeds).flatMap(({ out }) => out);
  const driving = [...commands, ...follow(statics, commands, 'down').flatMap(({ out }) => out)];
  const driven = others.filter(
    (block) => !statics.includes(block) && inputsOf(block).some((name) => driving.includes(name)),
  );
  const plant = driven.find(({ name }) => name === roles.plant) ?? driven.at(0);
  const models = internalModels(others, plant);
  const possible = others.filter((block) => !driven.includes(block) || models.includes(block));
  const feeding = follow(possible, seeds.flatMap(inputsOf), 'up');
  const chosen = new Set([...seeds, ...follow(feeding, [...written, ...roles.reference], 'down')]);

  const toPlant = follow(statics, driven.flatMap(inputsOf), 'up');
  for (const block of follow(toPlant, written, 'down')) {
    const known = [...chosen].flatMap(({ out }) => out);
    if (ROUTING.includes(block.type) && inputsOf(block).every((name) => known.includes(name)))
      chosen.add(block);
  }
  return blocks.filter((block) => chosen.has(block)).map(({ name }) => name);
}
