// What the plots show, as plain data in the design's own units.
import type { Complex } from '../linalg/complex';
import type { LoopMargins } from './loopMargins';
import type { PlotSpec } from './plotSpec';
import type { StepMetrics } from './siso/stepMetrics';

export interface TimeCurve {
  readonly input: number;
  readonly output: number;
  readonly times: Float64Array;
  readonly values: Float64Array;
}

/** Singular values against frequency, largest first. */
export interface GainCurves {
  readonly frequencies: Float64Array;
  readonly values: readonly Float64Array[];
}

/** A scalar loop along the upper half of the Nyquist contour, from s = +0. The phase is continuous. */
export interface PolarCurve {
  readonly frequencies: Float64Array;
  readonly gains: Float64Array;
  readonly phases: Float64Array;
}

/** One model's part of a plot. Each type of plot fills the fields that it needs. */
export interface ModelData {
  readonly name: string;
  /** Its place in the plot of an uncertain design. */
  readonly role?: 'nominal' | 'sample' | 'worst';
  /** Whether the closed loop shown is stable. */
  readonly stable: boolean;
  readonly responses?: readonly TimeCurve[];
  /** For each input of a square channel, those of the matching output. */
  readonly metrics?: readonly StepMetrics[];
  /** One for each of `gainsOf(spec)`. */
  readonly gains?: readonly GainCurves[];
  readonly loop?: PolarCurve;
  readonly margins?: LoopMargins;
  /** Both roots of each conjugate pair. */
  readonly poles?: readonly Complex[];
  readonly zeros?: readonly Complex[];
  /** The closed-loop poles as the loop's gain is multiplied by each of `factors`, from 0. */
  readonly locus?: { readonly factors: readonly number[]; readonly branches: readonly Complex[][] };
}

/** Nodes of a certificate's grid on one of the first model's `gains`; on a scalar loop, with their phases. */
export interface GridNodes extends Omit<PolarCurve, 'phases'> {
  readonly gain: number;
  readonly phases?: Float64Array;
}

export interface PlotData {
  readonly spec: PlotSpec;
  readonly models: readonly ModelData[];
  /** The times or frequencies worth showing. The curves go on beyond them. */
  readonly extent?: readonly [number, number];
  /** The names of the channels of a time response. */
  readonly inputs?: readonly string[];
  readonly outputs?: readonly string[];
  /** If the design asks for them. */
  readonly nodes?: readonly GridNodes[];
  /** What is approximate or left out. */
  readonly note?: string;
  /** Why there is nothing to show. */
  readonly error?: string;
}

/** A plot's data before the names are put to it. */
export type Plotted = Omit<PlotData, 'spec' | 'models'> & {
  readonly models: readonly Omit<ModelData, 'name'>[];
};

/** What it takes to compute more curves for a plot. */
export type OpenPlot = Pick<PlotData, 'spec' | 'extent'>;

/** Whether it is a plot of roots that could not be drawn. A rational fit may help. */
export const lacksRoots = ({ spec, error }: PlotData): boolean =>
  error !== undefined && (spec.type === 'poles' || spec.type === 'locus');
