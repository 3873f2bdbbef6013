import { InputError } from '../lti/inputError';
import type { Block } from '../loop/blockType';
import { signalName } from '../loop/signals';

/** Mistakes in how blocks name their signals. */
export function wiringErrors(blocks: readonly Block[]): InputError[] {
  const errors: InputError[] = [];
  const writers = new Map<string, string>();
  for (const block of blocks) {
    const signed = [
      ...block.out,
      ...block.in.map((name) => (block.type === 'sum' ? signalName(name) : name)),
    ];
    for (const signal of signed.filter((name) => name === '' || signalName(name) !== name)) {
      errors.push(
        new InputError(
          `Block ${block.name}: "${signal}" is no signal name. Only the inputs of a sum take a sign, before the name.`,
          { blocks: [block.name], signal, field: block.out.includes(signal) ? 'out' : 'in' },
        ),
      );
    }
    for (const signal of block.out) {
      const other = writers.get(signal);
      writers.set(signal, block.name);
      if (other === undefined) continue;
      errors.push(
        new InputError(
          `Blocks ${other} and ${block.name} both write the signal "${signal}" in "out". Rename one, and add them with a sum.`,
          { blocks: [other, block.name], signal, field: 'out' },
        ),
      );
    }
  }
  return errors;
}
