import type { Complex } from '../../linalg/complex';
import { gainsOf } from '../../views/placement';
import type { ModelData, PlotData } from '../../views/plotData';
import type { Column } from './csv';

const GANG = ['S', 'T', 'GS', 'CS'];

const rootColumns = (name: string, roots: readonly Complex[] = []): Column[] =>
  roots.length === 0
    ? []
    : [
        { heading: `${name}, real part`, values: roots.map(({ re }) => re) },
        { heading: `${name}, imaginary part`, values: roots.map(({ im }) => im) },
      ];

function gainNames({ spec }: PlotData): string[] {
  if (spec.type === 'gang') return GANG;
  if (spec.at.length > 0) return ['L', 'S', 'T'];
  return gainsOf(spec).map(
    () => `${spec.type} from ${spec.from.join(' ')} to ${spec.to.join(' ')}`,
  );
}

function modelColumns(plot: PlotData, model: ModelData, unit: string): Column[] {
  const { inputs = [], outputs = [] } = plot;
  const { responses = [], gains = [], loop, poles, zeros, locus } = model;
  const frequency = (values: ArrayLike<number>) => ({ heading: `frequency (rad/${unit})`, values });
  const polar = loop && [
    { heading: 'L, phase (deg)', values: loop.phases.map((phase) => (180 * phase) / Math.PI) },
    {
      heading: 'L, real part',
      values: loop.gains.map((gain, k) => gain * Math.cos(loop.phases[k])),
    },
    {
      heading: 'L, imaginary part',
      values: loop.gains.map((gain, k) => gain * Math.sin(loop.phases[k])),
    },
  ];
  return [
    ...responses.flatMap(({ input, output, times, values }, k) => [
      ...(times === responses[k - 1]?.times ? [] : [{ heading: `time (${unit})`, values: times }]),
      { heading: `${inputs[input]} to ${outputs[output]}`, values },
    ]),
    ...gains.flatMap(({ frequencies, values }, k) => [
      ...(frequencies === gains[k - 1]?.frequencies ? [] : [frequency(frequencies)]),
      ...values.map((curve, rank) => ({
        heading: `${gainNames(plot)[k]}, ${values.length > 1 ? `singular value ${rank + 1}` : 'magnitude'}`,
        values: curve,
      })),
    ]),
    ...(polar ?? []),
    ...rootColumns('poles', poles),
    ...rootColumns('zeros', zeros),
    ...(locus ? [{ heading: 'gain factor', values: locus.factors }] : []),
    ...(locus?.branches ?? []).flatMap((branch, k) => rootColumns(`branch ${k + 1}`, branch)),
  ];
}

/** A plot's curves as columns, each after the times or frequencies that it belongs to. Gains are ratios. */
export const curveColumns = (plot: PlotData, timeUnit: string, label = ''): Column[] =>
  plot.models.flatMap((model) => {
    const prefix = label || (plot.models.length > 1 ? model.name : '');
    return modelColumns(plot, model, timeUnit).map(({ heading, values }) => ({
      heading: prefix ? `${prefix}: ${heading}` : heading,
      values,
    }));
  });
