// Which plots are open, as a design stores it under `view.plots`.
import * as z from 'zod/mini';
import type { Design } from '../design/design';

export const TIME_PLOTS = ['step', 'impulse', 'ramp', 'initial'] as const;
export const LOOP_PLOTS = ['bode', 'nyquist', 'nichols', 'locus'] as const;
const PLOT_TYPES = [...TIME_PLOTS, ...LOOP_PLOTS, 'gain', 'error', 'gang', 'poles'] as const;

export type PlotType = (typeof PLOT_TYPES)[number];

export const MAX_PLOTS = 12;

export interface PlotSpec {
  readonly type: PlotType;
  /** A closed-loop channel. For the gang of four: the plant's input and output. */
  readonly from: readonly string[];
  readonly to: readonly string[];
  /** Where the loop is broken. */
  readonly at: readonly string[];
  /** The signals that are cut first. */
  readonly open: readonly string[];
  /** The block whose poles are shown, or which starts from `state`. */
  readonly block?: string;
  readonly state?: readonly number[];
}

const names = z.optional(z.array(z.string()).check(z.maxLength(100)));
const SCHEMA = z.object({
  type: z.enum(PLOT_TYPES),
  from: names,
  to: names,
  at: names,
  open: names,
  block: z.optional(z.string()),
  state: z.optional(z.array(z.number())),
});

export const isOneOf = <T extends PlotType>(types: readonly T[], type: PlotType): type is T =>
  types.some((listed) => listed === type);

export function plotSpec(type: PlotType, fields: Partial<PlotSpec> = {}): PlotSpec {
  const { from = [], to = [], at = [], open = [], block, state } = fields;
  return { type, from, to, at, open, ...(block && { block }), ...(state && { state }) };
}

/** Equal for plots that show the same. */
export const plotKey = (spec: PlotSpec): string => JSON.stringify(plotSpec(spec.type, spec));

export const distinctPlots = (specs: readonly PlotSpec[]): PlotSpec[] => [
  ...new Map(specs.map((spec) => [plotKey(spec), spec])).values(),
];

/** The plots that the user chose, without any that cannot be read; undefined if none were chosen. */
export function storedPlots({ view }: Design): PlotSpec[] | undefined {
  if (!Array.isArray(view?.plots)) return undefined;
  const specs = view.plots.slice(0, MAX_PLOTS).flatMap((stored) => {
    const { data } = SCHEMA.safeParse(stored);
    return data ? [plotSpec(data.type, data)] : [];
  });
  return distinctPlots(specs);
}

/** The design with these plots open or, with `undefined`, the default ones. */
export function withPlots(design: Design, specs: readonly PlotSpec[] | undefined): Design {
  const { plots, ...view } = design.view ?? {};
  const brief = (spec: PlotSpec) =>
    Object.fromEntries(Object.entries(spec).filter(([, value]) => value.length > 0));
  return { ...design, view: specs ? { ...view, plots: distinctPlots(specs).map(brief) } : view };
}
