import { GOAL_TYPES } from '../goals';
import { GOAL_FIELDS } from '../goals/goalType';
import { RESERVED_NAMES } from '../lti/expression/syntax';
import { InputError, within, type Place } from '../lti/inputError';
import { LIMITS } from '../lti/limits';
import { BLOCK_TYPES } from '../loop/blocks';
import { BLOCK_FIELDS } from '../loop/blockType';
import type { Fields } from '../loop/fields';
import { checkFields, isObject, lookalike, quoted } from './checkFields';
import { DESIGN_FIELDS, FORMAT, MODEL_FIELDS, PARAMETER_FIELDS, type Design } from './design';
import { BUTTON_FIELDS, LESSON_FIELDS, STEP_FIELDS } from './lesson';

type Warn = (message: string) => void;

export const isParameterName = (name: string): boolean =>
  /^[\p{L}_][\p{L}\d_]*$/u.test(name) && !RESERVED_NAMES.includes(name);

function checkFormat(document: unknown): void {
  if (!isObject(document) || document.format === undefined) {
    throw new InputError(
      `This is not a Loopwright design: the field "format" is missing. A design starts with { "format": ${FORMAT}.`,
      { field: 'format' },
    );
  }
  const { format } = document;
  if (format === FORMAT) return;
  throw new InputError(
    typeof format === 'number' && format > FORMAT
      ? `The field "format" is ${format}, which is newer than this Loopwright can read (${FORMAT}). Update Loopwright.`
      : `The field "format" must be the number ${FORMAT}, but is ${quoted(format)}.`,
    { field: 'format' },
  );
}

function checkCount(field: 'blocks' | 'goals' | 'models' | 'parameters', count: number): void {
  if (count <= LIMITS[field]) return;
  throw new InputError(`"${field}" has ${count} entries; the limit is ${LIMITS[field]}.`, {
    field,
  });
}

/** The fields of an item with a `type`, which must be one of `types`. */
function fieldsOf(
  item: unknown,
  common: Fields,
  types: readonly { type: string; fields: Fields }[],
): Fields {
  if (!isObject(item)) return common;
  const found = types.find(({ type }) => type === item.type);
  if (found) return { ...common, ...found.fields };
  const names = types.map(({ type }) => type);
  const meant = typeof item.type === 'string' && lookalike(item.type, names);
  const cure = meant ? `Did you mean "${meant}"?` : `Choose from ${names.join(', ')}.`;
  throw new InputError(`"type" is ${quoted(item.type)}, which is not a known type. ${cure}`, {
    field: 'type',
  });
}

function checkList(
  items: readonly unknown[],
  noun: 'Block' | 'Goal' | 'Model',
  place: (name: string) => Place,
  fields: (item: unknown) => Fields,
  warn: Warn,
): void {
  const names = new Set<string>();
  items.forEach((item, index) => {
    const name = isObject(item) && typeof item.name === 'string' ? item.name : '';
    const label = `${noun} ${name.slice(0, 80) || `number ${index + 1}`}`;
    within(label, place(name), () => {
      checkFields(item, fields(item), (message) => warn(`${label}: ${message}`));
      if (name === '' || names.has(name)) {
        throw new InputError(`"name" is ${name ? 'used twice' : 'empty'}. Give each its own.`, {
          field: 'name',
        });
      }
      names.add(name);
    });
  });
}

function checkLesson(lesson: unknown, warn: Warn): void {
  const check = <F extends Fields>(label: string, part: unknown, fields: () => F) =>
    within(label, { field: 'lesson' }, () =>
      checkFields(part, fields(), (message) => warn(`${label}: ${message}`)),
    );
  check('The lesson', lesson, () => LESSON_FIELDS).steps.forEach((step, k) => {
    const label = `Lesson step ${k + 1}`;
    const { buttons = [], goals = [] } = check(label, step, () => STEP_FIELDS);
    buttons.forEach((button, j) => check(`${label}, button ${j + 1}`, button, () => BUTTON_FIELDS));
    goals.forEach((goal, j) => {
      if (typeof goal === 'string') return;
      check(`${label}, goal ${j + 1}`, goal, () => fieldsOf(goal, GOAL_FIELDS, GOAL_TYPES));
    });
  });
}

/**
 * The one gateway for stored designs: checks that a JSON value has the shape of one, and returns
 * it with nothing dropped. Whether its parts fit together is for `diagnose` and the compiler.
 */
export function readDesign(document: unknown, warn: Warn = () => {}): Design {
  checkFormat(document);
  const top = within('The design', {}, () => {
    const checked = checkFields(document, DESIGN_FIELDS, (message) =>
      warn(`The design: ${message}`),
    );
    if (!checked.blocks)
      throw new InputError('"blocks" is missing. Add a list of blocks.', { field: 'blocks' });
    for (const field of ['blocks', 'goals', 'models', 'parameters'] as const) {
      checkCount(field, Object.keys(checked[field] ?? []).length);
    }
    return checked;
  });
  const { blocks = [], goals = [], models = [], parameters = {} } = top;
  checkList(
    blocks,
    'Block',
    (name) => ({ blocks: [name] }),
    (b) => fieldsOf(b, BLOCK_FIELDS, BLOCK_TYPES),
    warn,
  );
  checkList(
    goals,
    'Goal',
    (goal) => ({ goal }),
    (g) => fieldsOf(g, GOAL_FIELDS, GOAL_TYPES),
    warn,
  );
  checkList(
    models,
    'Model',
    (model) => ({ model }),
    () => MODEL_FIELDS,
    warn,
  );
  for (const [name, value] of Object.entries(parameters)) {
    const label = `Parameter ${name.slice(0, 80)}`;
    within(label, { parameter: name }, () => {
      if (!isParameterName(name)) {
        throw new InputError(
          `a name has letters, digits and "_", starts with a letter, and is none of ${RESERVED_NAMES.join(', ')}. Rename it.`,
        );
      }
      const parameter = checkFields(value, PARAMETER_FIELDS, (message) =>
        warn(`${label}: ${message}`),
      );
      if (parameter.tune && parameter.uncertain) {
        throw new InputError('it cannot be both tuned and uncertain. Remove one.', {
          field: 'tune',
        });
      }
      if (parameter.uncertain && !parameter.range) {
        throw new InputError('an uncertain parameter needs a "range". Add one.', {
          field: 'range',
        });
      }
    });
  }
  if (top.lesson) checkLesson(top.lesson, warn);
  return { ...top, goals } as Design;
}
