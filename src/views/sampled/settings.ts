// How the controller is to run, as a design stores it under `view.sampling`.
import * as z from 'zod/mini';
import type { Design } from '../../design/design';
import { lenient, withViewFields } from '../viewFields';

export const METHODS = ['tustin', 'zoh', 'backward-euler', 'matched'] as const;
export type Method = (typeof METHODS)[number];

export const METHOD_NAMES: Record<Method, string> = {
  tustin: 'Tustin',
  zoh: 'Zero-order hold',
  'backward-euler': 'Backward Euler',
  matched: 'Matched poles and zeros',
};

const positive = z.number().check(z.gt(0));
const notNegative = z.number().check(z.gte(0));
/** One entry for each output, or a single one for all. `null` is no limit. */
const perOutput = (type: z.ZodMiniNumber) => lenient(z.array(z.nullable(type)));

const SCHEMA = z.object({
  /** The blocks that the code computes. */
  block: lenient(z.array(z.string())),
  method: lenient(z.enum(METHODS)),
  sampleTime: lenient(positive),
  /** The frequency at which Tustin's method is exact. */
  prewarp: lenient(notNegative),
  /** From sampling the inputs to writing the outputs. */
  delay: lenient(notNegative),
  min: perOutput(z.number()),
  max: perOutput(z.number()),
  rate: perOutput(positive),
  antiWindup: lenient(z.boolean()),
  trackingTime: lenient(positive),
  precision: lenient(z.enum(['double', 'float'])),
  /** Where the loop is broken for its margins. */
  at: lenient(z.string()),
  /** The simulated step: where it enters, how large it is, and how long it is followed. */
  from: lenient(z.string()),
  step: lenient(z.number().check(z.refine((size) => size !== 0))),
  horizon: lenient(positive),
  /** Whether the studio's step plots also show the sampled loop with its limits. */
  plotted: lenient(z.boolean()),
});

export type Sampling = Readonly<Partial<z.infer<typeof SCHEMA>>>;

export function samplingOf({ view, blocks }: Design): Sampling {
  const stored = SCHEMA.safeParse(view?.sampling).data;
  const kept = stored?.block?.filter((name) => blocks.some((block) => block.name === name));
  return { ...stored, block: kept?.length ? kept : undefined };
}

export const withSampling = (design: Design, change: Sampling): Design =>
  withViewFields(design, 'sampling', change);

/** The limit on output k, if there is one. */
export const limitOn = (limits: Sampling['min'], k: number): number | undefined =>
  limits?.[limits.length === 1 ? 0 : k] ?? undefined;
