// What a design is compared with, as it stores that under `view.comparison`.
import * as z from 'zod/mini';
import type { Design } from '../../design/design';
import { freeName, patched, requireFreeName } from '../../design/edits';
import { InputError } from '../../lti/inputError';
import { lenient, withViewFields } from '../viewFields';

export const RULES = ['Ziegler-Nichols', 'SIMC', 'AMIGO', 'Lambda'] as const;
export type Rule = (typeof RULES)[number];

const MAX_SNAPSHOTS = 8;

/** `loop` holds the parts of a design that make its loop. It is checked when it is analysed. */
const SNAPSHOT = z.object({
  name: z.string(),
  loop: z.record(z.string(), z.unknown()),
  hidden: lenient(z.boolean()),
});

const SCHEMA = z.object({
  /** Whether the table and its curves are on show. */
  shown: lenient(z.boolean()),
  /** The block that the rules tune. */
  block: lenient(z.string()),
  terms: lenient(z.enum(['PI', 'PID'])),
  /** The closed-loop time constant of lambda tuning. */
  lambda: lenient(z.number().check(z.gt(0))),
  /** The rules that are left off the plots. */
  hidden: lenient(z.array(z.enum(RULES))),
  snapshots: lenient(z.array(lenient(SNAPSHOT))),
});

export type Snapshot = z.infer<typeof SNAPSHOT>;
export type Comparing = Readonly<
  Partial<Omit<z.infer<typeof SCHEMA>, 'snapshots'>> & { snapshots: readonly Snapshot[] }
>;

export function comparingOf({ view }: Design): Comparing {
  const stored = SCHEMA.safeParse(view?.comparison).data;
  const snapshots = (stored?.snapshots ?? []).flatMap((snapshot) => snapshot ?? []);
  return { ...stored, snapshots: snapshots.slice(0, MAX_SNAPSHOTS) };
}

export const withComparing = (design: Design, change: Partial<Comparing>): Design =>
  withViewFields(design, 'comparison', change);

const withSnapshots = (design: Design, snapshots: readonly Snapshot[]) =>
  withComparing(design, { snapshots: snapshots.length > 0 ? snapshots : undefined });

export function addSnapshot(design: Design, snapshot: Snapshot): Design {
  const { snapshots } = comparingOf(design);
  if (snapshots.length >= MAX_SNAPSHOTS) {
    throw new InputError(`A design keeps at most ${MAX_SNAPSHOTS} snapshots. Remove one first.`);
  }
  const name = freeName(snapshot.name, snapshots);
  return withSnapshots(design, [...snapshots, { ...snapshot, name }]);
}

/** Keeps the design's present loop as a snapshot. */
export function pinSnapshot(design: Design): Design {
  const { blocks, widths, parameters, models } = design;
  const loop = patched({}, { blocks, widths, parameters, models });
  return addSnapshot(design, { name: 'Snapshot', loop });
}

export function changeSnapshot(design: Design, index: number, change: Partial<Snapshot>): Design {
  const { snapshots } = comparingOf(design);
  if (change.name !== undefined) requireFreeName(change.name, snapshots.toSpliced(index, 1));
  return withSnapshots(design, snapshots.with(index, patched(snapshots[index], change)));
}

export const removeSnapshot = (design: Design, index: number): Design =>
  withSnapshots(design, comparingOf(design).snapshots.toSpliced(index, 1));

/** The design with the loop of another: a snapshot's or a rule's. */
export const withLoop = (
  design: Design,
  { blocks, widths, parameters, models }: Snapshot['loop'] | Design,
) => patched(design, { blocks, widths, parameters, models });
