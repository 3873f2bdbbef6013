import { InputError, within } from '../lti/inputError';
import { blockType } from '../loop/blocks';
import { BLOCK_FIELDS, type Block } from '../loop/blockType';
import type { Variable } from '../loop/variables';
import { checkFields, quoted } from './checkFields';
import type { Design, Model } from './design';

/** The design's models. Without a list there is one: the design as it stands. */
export const modelsOf = ({ models }: Design): readonly Model[] =>
  models?.length ? models : [{ name: 'nominal' }];

/** Names the model in any error, if the design lists models. */
export const inModel = <T>(design: Design, { name }: Model, action: () => T): T =>
  design.models?.length ? within(`Model ${name}`, { model: name }, action) : action();

/** The parameters' values in one model. */
export function modelParameters({ parameters = {} }: Design, model: Model): Map<string, number> {
  const values = new Map(Object.entries(parameters).map(([name, { value }]) => [name, value]));
  for (const [name, value] of Object.entries(model.parameters ?? {})) {
    if (!values.has(name)) {
      throw new InputError(
        `there is no parameter ${quoted(name)}. Declare it under "parameters".`,
        { field: 'parameters' },
      );
    }
    if (parameters[name].tune || parameters[name].uncertain) {
      throw new InputError(
        `it sets the parameter "${name}", which is ${parameters[name].tune ? 'tuned' : 'uncertain'} and so the same in all models. Remove it from the model.`,
        { field: 'parameters', parameter: name },
      );
    }
    values.set(name, value);
  }
  return values;
}

/** The blocks of one model, with its overrides merged in. */
export function modelBlocks(
  blocks: readonly Block[],
  model: Model,
  tuned: readonly Variable[],
): Block[] {
  const overrides = new Map(Object.entries(model.blocks ?? {}));
  for (const name of overrides.keys()) {
    if (blocks.some((block) => block.name === name)) continue;
    throw new InputError(`there is no block ${quoted(name)} to override.`, { field: 'blocks' });
  }
  return blocks.map((block) => {
    const override = overrides.get(block.name);
    if (!override) return block;
    return within(`Block ${block.name}`, { blocks: [block.name] }, () => {
      const own = tuned.filter((variable) => variable.block === block.name).map(({ name }) => name);
      const derived = own.some((name) => !Object.hasOwn(blockType(block).fields, name));
      const field = Object.keys(override).find(
        (name) => Object.hasOwn(BLOCK_FIELDS, name) || own.includes(name) || derived,
      );
      if (field !== undefined) {
        throw new InputError(
          `"${field}" is ${Object.hasOwn(BLOCK_FIELDS, field) ? 'part of the structure' : 'tuned'}, and so the same in all models. Remove it from the model.`,
          { field },
        );
      }
      const merged = { ...block, ...override };
      checkFields(merged, { ...BLOCK_FIELDS, ...blockType(block).fields }, (message) => {
        if (Object.keys(override).some((name) => message.includes(quoted(name))))
          throw new InputError(message);
      });
      return merged;
    });
  });
}
