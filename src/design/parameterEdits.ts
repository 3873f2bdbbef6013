// Edits that make numbers uncertain, and that rename parameters.
import { goalType } from '../goals';
import { parseExpression } from '../lti/expression/parse';
import { InputError } from '../lti/inputError';
import { blockType } from '../loop/blocks';
import { holdsExpressions, type Fields, type Scalar } from '../loop/fields';
import type { Design, Model, Parameter } from './design';
import { patchBlock, patched } from './edits';
import { WORD, type Spot } from './literals';
import { addParameter, patchParameter, requireNewParameter } from './modelEdits';
import { isParameterName } from './read';

/** The share by which a number varies, until the user says otherwise. */
const USUAL_SPREAD = 0.2;

const tidy = (value: number) => Number(value.toPrecision(12));

/** value ± amount. */
export const rangeAround = (value: number, amount: number): [number, number] => [
  tidy(value - Math.abs(amount)),
  tidy(value + Math.abs(amount)),
];

/** The share of its value by which a parameter varies, if it does so evenly and by a round percentage. */
export function spreadOf({ value, range }: Parameter): number | undefined {
  if (!range) return undefined;
  const spread = Number(((range[1] - value) / Math.abs(value)).toPrecision(3));
  const [low, high] = rangeAround(value, spread * value);
  return low === range[0] && high === range[1] ? spread : undefined;
}

/** Lets parameters vary over the ranges that they have, such as those of a fit, or else by ± 20%. */
export const makeUncertain = (design: Design, ...names: string[]): Design =>
  names.reduce((edited, name) => {
    const { value = 0, range, tune } = edited.parameters?.[name] ?? {};
    const usable = !tune && range && range[0] <= value && value <= range[1] && range[0] < range[1];
    return patchParameter(edited, name, {
      range: usable ? range : rangeAround(value, USUAL_SPREAD * (value || 1)),
      uncertain: true,
      tune: undefined,
    });
  }, design);

/** A new nominal value. A range that is a percentage moves with it. */
export function withNominal(design: Design, name: string, value: number): Design {
  const parameter = design.parameters?.[name];
  const spread = parameter && value !== 0 ? spreadOf(parameter) : undefined;
  const range = spread === undefined ? parameter?.range : rangeAround(value, spread * value);
  if (range && (value < range[0] || value > range[1]))
    throw new InputError('That is outside the range. Widen the range first.');
  return patchParameter(design, name, { value, range });
}

/** The customary letter for the number between two pieces of a transfer function, if it has one. */
function letterFor(before: string, after: string): string | undefined {
  if (/exp\(-$/.test(before)) return 'L';
  if (/^\*s\+1\)/.test(after) && before.endsWith('(')) return 'T';
  return /^-?$/.test(before) && /^($|[*/](?!s\b))/.test(after) ? 'K' : undefined;
}

function freeParameterName({ parameters = {} }: Design, wish: string): string {
  const stem = isParameterName(wish) ? wish : 'p';
  let name = stem;
  for (let k = 2; Object.hasOwn(parameters, name); k++) name = `${stem}_${k}`;
  return name;
}

type Nested = Scalar | readonly Nested[];

function changedAt(
  value: Nested,
  [index, ...rest]: readonly number[],
  change: (entry: Scalar) => Scalar,
): Nested {
  if (typeof value !== 'object') return change(value);
  return value.with(index, changedAt(value[index], rest, change));
}

/** Puts a new uncertain parameter in the place of a number. `shown` is the number of a field left out. */
export function makeNumberUncertain(design: Design, spot: Spot, shown = 0): Design {
  const { field, entry: indices, position } = spot;
  const block = design.blocks.find(({ name }) => name === spot.block);
  if (!block) return design;
  const isTransfer = blockType(block).fields[field].kind.startsWith('transfer');
  let [name, value] = ['', 0];
  const changed = changedAt((block[field] ?? shown) as Nested, indices, (entry) => {
    const text = String(entry);
    const [word] = typeof entry === 'number' ? [text] : (text.slice(position).match(WORD) ?? ['']);
    const start = typeof entry === 'number' ? 0 : position;
    const [before, after] = [text.slice(0, start), text.slice(start + word.length)];
    const stem = isTransfer ? (letterFor(before, after) ?? 'a') : field;
    name = freeParameterName(design, stem + indices.map((index) => index + 1).join(''));
    value = Number(word);
    return before + name + after;
  });
  const declared = patchParameter(addParameter(design, name), name, { value });
  return makeUncertain(patchBlock(declared, block.name, { [field]: changed }), name);
}

/** Multiplies a scalar transfer function by an uncertain gain, which is nominally 1. */
export function addUncertainGain(design: Design, name: string): Design {
  const tf = String(design.blocks.find((block) => block.name === name)?.tf);
  const isSum = parseExpression(tf, Object.keys(design.parameters ?? {})).kind === 'sum';
  const scaled = isSum || tf.startsWith('-') ? `1*(${tf})` : `1*${tf}`;
  const spot = { block: name, field: 'tf', entry: [], position: 0 };
  return makeNumberUncertain(patchBlock(design, name, { tf: scaled }), spot);
}

/** Renames a parameter in every expression and model. */
export function renameParameter(design: Design, from: string, to: string): Design {
  requireNewParameter(design, to);
  const inValue = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(inValue);
    return typeof value === 'string'
      ? value.replace(WORD, (word) => (word === from ? to : word))
      : value;
  };
  const inFields = <T extends object>(item: T, fields: Fields): T => {
    const expressions = Object.entries(item).filter(
      ([field]) => Object.hasOwn(fields, field) && holdsExpressions(fields[field]),
    );
    return patched(
      item,
      Object.fromEntries(expressions.map(([field, value]) => [field, inValue(value)])),
    );
  };
  const inKeys = (record?: object) =>
    record &&
    Object.fromEntries(
      Object.entries(record).map(([key, value]) => [key === from ? to : key, value]),
    );
  const inOverrides = (overrides: Model['blocks']) =>
    overrides &&
    Object.fromEntries(
      Object.entries(overrides).map(([name, override]) => {
        const block = design.blocks.find((each) => each.name === name);
        return [name, block ? inFields(override, blockType(block).fields) : override];
      }),
    );
  return patched(design, {
    parameters: inKeys(design.parameters),
    blocks: design.blocks.map((block) => inFields(block, blockType(block).fields)),
    goals: design.goals.map((goal) => inFields(goal, goalType(goal).fields)),
    models: design.models?.map((model) =>
      patched(model, { parameters: inKeys(model.parameters), blocks: inOverrides(model.blocks) }),
    ),
  });
}
