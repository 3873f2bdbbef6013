// Edits of parameters and models, which refer to each other.
import { InputError } from '../lti/inputError';
import type { Design, Model } from './design';
import { freeName, patched, patchNamed, requireFreeName, requireRoom } from './edits';
import { unlessEmpty, type Patch } from './edits';
import { isParameterName } from './read';

export function requireNewParameter({ parameters = {} }: Design, name: string): void {
  if (!isParameterName(name)) {
    throw new InputError('A name has letters, digits and "_", and is not s, pi or a function.');
  }
  if (Object.hasOwn(parameters, name)) throw new InputError('That name is taken.');
}

export function addParameter(design: Design, name: string): Design {
  requireRoom(design, 'parameters');
  requireNewParameter(design, name);
  return { ...design, parameters: { ...design.parameters, [name]: { value: 1 } } };
}

export const setModelParameter = (design: Design, model: string, name: string, value?: number) =>
  changeModel(design, model, ({ parameters = {} }) => ({
    parameters: unlessEmpty(patched(parameters, { [name]: value })),
  }));

const withoutOverrides = (design: Design, name: string) =>
  (design.models ?? []).reduce((d, model) => setModelParameter(d, model.name, name), design);

/** A tuned or uncertain parameter is the same in all models, which lose their own values of it. */
export function patchParameter(design: Design, name: string, patch: Patch): Design {
  const { parameters = {} } = design;
  const changed = patched(parameters[name], patch);
  const edited = { ...design, parameters: { ...parameters, [name]: changed } };
  return changed.tune || changed.uncertain ? withoutOverrides(edited, name) : edited;
}

export const removeParameter = (design: Design, name: string): Design =>
  patched(withoutOverrides(design, name), {
    parameters: unlessEmpty(patched(design.parameters ?? {}, { [name]: undefined })),
  });

function changeModel(design: Design, name: string, change: (model: Model) => Patch): Design {
  const model = design.models?.find((candidate) => candidate.name === name);
  if (!design.models || !model) return design;
  return { ...design, models: patchNamed(design.models, name, change(model)) };
}

/** The list is the whole set, so the first addition also lists the design as it stands. */
export function addModel(design: Design): Design {
  requireRoom(design, 'models');
  const models = unlessEmpty(design.models) ?? [{ name: 'nominal' }];
  return {
    ...design,
    models: [...models, { name: freeName(`model ${models.length + 1}`, models) }],
  };
}

/** Renames a model in the goals, or without `to` removes it. A goal left with none goes off. */
const followModel = ({ goals }: Design, from: string, to?: string) =>
  goals.map((goal) => {
    if (!goal.models?.includes(from)) return goal;
    const models = unlessEmpty(goal.models.flatMap((name) => (name === from ? (to ?? []) : name)));
    return patched(goal, { models, ...(!models && { off: true }) });
  });

export function renameModel(design: Design, from: string, to: string): Design {
  requireFreeName(to, design.models ?? []);
  return {
    ...changeModel(design, from, () => ({ name: to })),
    goals: followModel(design, from, to),
  };
}

export const removeModel = (design: Design, name: string): Design =>
  patched(design, {
    models: unlessEmpty(design.models?.filter((model) => model.name !== name)),
    goals: followModel(design, name),
  });

export const patchOverride = (design: Design, model: string, block: string, patch: Patch): Design =>
  changeModel(design, model, ({ blocks = {} }) => {
    const fields = unlessEmpty(patched(Object.hasOwn(blocks, block) ? blocks[block] : {}, patch));
    return { blocks: unlessEmpty(patched(blocks, { [block]: fields })) };
  });
