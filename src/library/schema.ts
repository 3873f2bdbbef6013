// The JSON Schema of the design file, made from the same fields that `readDesign` checks.
import * as z from 'zod/mini';
import { DESIGN_FIELDS, FORMAT, MODEL_FIELDS, PARAMETER_FIELDS } from '../design/design';
import { BUTTON_FIELDS, LESSON_FIELDS, STEP_FIELDS } from '../design/lesson';
import { GOAL_TYPES } from '../goals';
import { GOAL_FIELDS } from '../goals/goalType';
import { LIMITS } from '../lti/limits';
import { BLOCK_TYPES } from '../loop/blocks';
import { BLOCK_FIELDS } from '../loop/blockType';
import type { Field, Fields } from '../loop/fields';

type Schema = Record<string, unknown>;

function property({ schema, label, help, expects }: Field): Schema {
  const { $schema, ...shape } = z.toJSONSchema(schema, { target: 'draft-7', io: 'input' });
  return { title: label, description: [help, `Give ${expects}.`].join(' ').trim(), ...shape };
}

/** An object with these fields, some of which `more` says more about. Unknown fields are allowed. */
function object(fields: Fields, more: Record<string, Schema> = {}): Schema {
  const entries = Object.entries(fields);
  return {
    type: 'object',
    required: entries.filter(([, { required }]) => required).map(([name]) => name),
    properties: Object.fromEntries(
      entries.map(([name, field]) => [name, { ...property(field), ...more[name] }]),
    ),
  };
}

/** An object whose `type` decides on its further fields. */
function typed(
  common: Fields,
  types: readonly { type: string; summary: string; fields: Fields }[],
): Schema {
  return {
    ...object(common, { type: { enum: types.map(({ type }) => type) } }),
    allOf: types.map(({ type, summary, fields }) => ({
      if: { required: ['type'], properties: { type: { const: type } } },
      then: { description: summary, ...object(fields) },
    })),
  };
}

const goal = { $ref: '#/definitions/goal' };

const step = object(STEP_FIELDS, {
  buttons: { items: object(BUTTON_FIELDS) },
  goals: { items: { anyOf: [{ type: 'string' }, goal] } },
});

export const designSchema: Schema = {
  $schema: 'http://json-schema.org/draft-07/schema#',
  title: 'Loopwright design',
  description: 'The shape of a design file. Loopwright also checks that its parts fit together.',
  ...object(DESIGN_FIELDS, {
    format: { const: FORMAT },
    parameters: {
      additionalProperties: object(PARAMETER_FIELDS),
      maxProperties: LIMITS.parameters,
    },
    blocks: { items: typed(BLOCK_FIELDS, BLOCK_TYPES), maxItems: LIMITS.blocks },
    models: { items: object(MODEL_FIELDS), maxItems: LIMITS.models },
    goals: { items: goal, maxItems: LIMITS.goals },
    lesson: object(LESSON_FIELDS, { steps: { items: step } }),
  }),
  required: ['format', 'blocks'],
  definitions: { goal: typed(GOAL_FIELDS, GOAL_TYPES) },
};
