import type { Roles } from '../goals/goalType';
import { NumericalError } from '../linalg/errors';
import { InputError } from '../lti/inputError';
import { hasTuning, type Block } from '../loop/blockType';
import { signalName } from '../loop/signals';
import type { Design } from './design';
import { Family } from './family';

const inputsOf = (block?: Block) => block?.in.map(signalName) ?? [];

/** About where the loop crosses over, or could: from the slowest lag and the longest dead time. */
function typicalFrequency(design: Design): number {
  try {
    const all = new Family({ ...design, models: undefined }, 'tuned').plantFrequencies();
    return all.length > 0 ? Math.sqrt(all[0] * all[Math.floor(all.length / 2)]) : 1;
  } catch (error) {
    if (error instanceof InputError || error instanceof NumericalError) return 1;
    throw error;
  }
}

/** Guesses which signals are the set-point, the output and the control. A list is empty if there is none. */
export function signalRoles({ blocks }: Design): Omit<Roles, 'frequency'> {
  const readers = (signals: readonly string[]) =>
    blocks.filter((b) => inputsOf(b).some((name) => signals.includes(name)));
  const writers = (signals: readonly string[]) =>
    blocks.filter((b) => b.out.some((name) => signals.includes(name)));
  const closure = (from: Block[], next: (block: Block) => Block[]) => {
    const found = new Set(from);
    for (const block of found) next(block).forEach((other) => found.add(other));
    return [...found];
  };
  const after = (block: Block) => closure(readers(block.out), (b) => readers(b.out));
  const looped = blocks.filter((block) => after(block).includes(block));
  const isTuned = (block: Block) => hasTuning(block) || block.type.startsWith('pid');
  const isDynamic = (block: Block) => ['tf', 'ss', 'measured'].includes(block.type);

  const candidates = looped.length > 0 ? looped : blocks;
  const controller =
    candidates.find(isTuned) ?? candidates.find((block) => block.type !== 'sum') ?? blocks.at(0);
  const plants = (controller ? after(controller) : []).filter(
    (b) => b !== controller && candidates.includes(b) && !isTuned(b),
  );
  // The plant's output is the one that feeds the controller most directly.
  const upstream = closure(writers(inputsOf(controller)), (b) => writers(inputsOf(b)));
  const nearest = upstream.find((block) => plants.includes(block) && isDynamic(block));
  const plant = plants.find(isDynamic) ?? plants.at(0) ?? controller;
  const measured = nearest ?? plant;
  const fedBack =
    measured?.out.filter((name) => readers([name]).some((b) => looped.includes(b))) ?? [];
  const output = fedBack.length > 0 ? fedBack : (measured?.out ?? []);
  const driver = upstream.find(
    (block) => isTuned(block) && block !== controller && plant && after(block).includes(plant),
  );
  const control = (plant && writers(inputsOf(plant)).find(isTuned)) ?? driver ?? controller;
  const external = [controller, ...upstream]
    .flatMap(inputsOf)
    .filter((name) => writers([name]).length === 0);
  return {
    reference: external.length > 0 ? external.slice(0, 1) : inputsOf(controller).slice(0, 1),
    output,
    control: control?.out ?? [],
    controller: controller?.name ?? '',
    plant: plant?.name ?? '',
  };
}

/** The signals' roles, and a typical frequency, which takes a compilation. */
export const rolesOf = (design: Design): Roles => ({
  ...signalRoles(design),
  frequency: typicalFrequency(design),
});
