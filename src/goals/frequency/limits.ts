import { expressionWeight, templateWeight, type Weight } from '../../lti/frequency/weight';
import { InputError } from '../../lti/inputError';
import { optional, type Band, type Values } from '../../loop/fields';
import type { GoalContext } from '../goalType';
import { inField } from '../measurement';
import type { GainPicture } from '../pictures';
import { WHOLE_AXIS } from './peakSearch';

export const BAND_FIELDS = {
  band: optional('band', 'Band', { unit: 'frequency' }),
  bands: optional('bands', 'Bands', { unit: 'frequency', advanced: true }),
};

export const TEMPLATE_FIELDS = {
  ...BAND_FIELDS,
  template: optional('template', 'Template', {
    help: 'Corners [frequency, gain], joined by straight lines on the Bode plot.',
  }),
};

type Limited = Values<typeof TEMPLATE_FIELDS>;

/** Where a goal applies: on its bands, or else along its template, or else everywhere. */
export function bandsOf({ band, bands = [], template }: Limited): readonly Band[] {
  const given = band ? [band, ...bands] : bands;
  if (given.length > 0) return given;
  return template ? [[template[0][0], template[template.length - 1][0]]] : WHOLE_AXIS;
}

/** The weight that a field gives, as a list that is empty if the field is left out. */
export function weightOf(
  field: string,
  source: string | number | undefined,
  { scope }: GoalContext,
  inverted = false,
): Weight[] {
  return source === undefined
    ? []
    : [inField(field, () => expressionWeight(source, scope, inverted))];
}

/** The weight that makes a goal's template the level 1. */
export const againstTemplate = ({ template }: Limited): Weight[] =>
  template ? [templateWeight(template, true)] : [];

export function requireOneOf(goal: Readonly<Record<string, unknown>>, ...fields: string[]): void {
  if (fields.some((field) => goal[field] !== undefined)) return;
  const names = fields.map((field) => `"${field}"`).join(' or ');
  throw new InputError(`it sets no limit. Give it ${names}.`, { field: fields[0] });
}

/** The parts of a picture that show a goal's bands and template, and let them be dragged. */
export function draggableBands(
  goal: Limited,
): Pick<GainPicture, 'bands' | 'template' | 'raise' | 'withBands' | 'withTemplate'> {
  const { template } = goal;
  const withBands = (bands: Band[]) =>
    bands.length === 1 ? { band: bands[0], bands: undefined } : { band: undefined, bands };
  return {
    bands: bandsOf(goal),
    ...((goal.band || goal.bands) && { withBands }),
    ...(template && {
      template,
      withTemplate: (corners) => ({ template: corners }),
      raise: (factor) => ({ template: template.map(([at, gain]) => [at, gain * factor]) }),
    }),
  };
}
