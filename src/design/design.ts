import * as z from 'zod/mini';
import type { Goal } from '../goals/goalType';
import type { Block } from '../loop/blockType';
import { custom, optional, required, type Values } from '../loop/fields';
import type { Lesson } from './lesson';

/** The newest format that this release reads, and the one that it writes. */
export const FORMAT = 1;

const anyObject = z.record(z.string(), z.unknown());

export const PARAMETER_FIELDS = {
  value: required('number', 'Value'),
  range: custom(
    z.tuple([z.number(), z.number()]).check(z.refine(([low, high]) => low <= high)),
    'Range',
    '[low, high] with low ≤ high',
  ),
  tune: optional('flag', 'Tuned'),
  uncertain: optional('flag', 'Uncertain'),
};

export const MODEL_FIELDS = {
  name: required('text', 'Name'),
  parameters: custom(
    z.record(z.string(), z.number()),
    'Parameters',
    'a number for each name, such as {"m": 2}',
  ),
  blocks: custom(
    z.record(z.string(), anyObject),
    'Blocks',
    'fields for each block, such as {"G": {"tf": "1/(s+2)"}}',
  ),
};

export const DESIGN_FIELDS = {
  $schema: optional('text', 'Schema', { help: 'Where an editor finds the JSON Schema.' }),
  format: required('number', 'Format'),
  title: optional('text', 'Title'),
  notes: optional('text', 'Notes'),
  timeUnit: optional('text', 'Time unit'),
  tolerance: optional('fraction', 'Tolerance'),
  widths: custom(
    z.record(z.string(), z.int().check(z.gte(1))),
    'Widths',
    'a whole number from 1 for each signal, such as {"y": 2}',
  ),
  parameters: custom(anyObject, 'Parameters', 'an object such as {"m": {"value": 1}}'),
  blocks: custom(z.array(z.unknown()), 'Blocks', 'a list of blocks'),
  models: custom(z.array(z.unknown()), 'Models', 'a list of models'),
  goals: custom(z.array(z.unknown()), 'Goals', 'a list of goals'),
  lesson: custom(anyObject, 'Lesson', 'an object with a list of "steps"'),
  layout: custom(anyObject, 'Layout', 'an object'),
  view: custom(anyObject, 'View', 'an object'),
};

export type Parameter = Values<typeof PARAMETER_FIELDS>;
export type Model = Values<typeof MODEL_FIELDS>;

/** The document: what the studio edits, a link carries and the command line reads. Immutable. */
export interface Design {
  readonly format: number;
  readonly title?: string;
  readonly notes?: string;
  readonly timeUnit?: string;
  /** The share by which a peak may exceed its reported value, where only a grid can verify it. */
  readonly tolerance?: number;
  readonly widths?: Readonly<Record<string, number>>;
  readonly parameters?: Readonly<Record<string, Parameter>>;
  readonly blocks: readonly Block[];
  readonly models?: readonly Model[];
  readonly goals: readonly Goal[];
  readonly lesson?: Lesson;
  /** Where the diagram's parts lie, and what the studio shows. Neither affects any result. */
  readonly layout?: Readonly<Record<string, unknown>>;
  readonly view?: Readonly<Record<string, unknown>>;
}
