// Which plot each goal's pictures belong on.
import type { Design } from '../design/design';
import { modelParameters, modelsOf } from '../design/models';
import { goalType } from '../goals';
import type { Goal } from '../goals/goalType';
import type { GainSource, Picture } from '../goals/pictures';
import { constant } from '../lti/dual';
import { Scope } from '../lti/expression/evaluate';
import { InputError } from '../lti/inputError';
import type { Aliases } from './aliases';
import { isOneOf, plotSpec, TIME_PLOTS, type PlotSpec } from './plotSpec';

/** A picture of a goal, with the plot that would show it. */
export interface Placed<P extends Picture = Picture> {
  readonly goal: Goal;
  readonly picture: P;
  readonly home: PlotSpec;
  /** It is drawn on every plot that has this among its `slots`. */
  readonly slot: string;
}

/** The result of `action`, or `fallback` if it fails on a design that is half edited. */
export function unlessInvalid<T>(action: () => T, fallback: T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof InputError) return fallback;
    throw error;
  }
}

/** The gains that a plot shows, in order. */
export function gainsOf({ type, from, to, at }: PlotSpec): GainSource[] {
  const sensitivities = (point: readonly string[]) =>
    (['closed', 'complement'] as const).map((kind) => ({ kind, from: point, to: point }));
  const closed = (inputs: readonly string[], outputs: readonly string[]) =>
    ({ kind: 'closed', from: inputs, to: outputs }) as const;
  if (type === 'bode') return [{ kind: 'loop', at }, ...sensitivities(at)];
  if (type === 'gang') return [...sensitivities(to), closed(from, to), closed(to, from)];
  if (type === 'error') return [{ kind: 'complement', from, to }];
  return type === 'gain' ? [closed(from, to)] : [];
}

/** Keys for what a plot shows. A plot of gains has one for each of `gainsOf`. */
export function slots(spec: PlotSpec, aliases: Aliases): string[] {
  const { type, open, block = '', state = [] } = spec;
  const listed = (names: readonly string[]) => aliases.signals.channels(names).join();
  const keys = () => {
    if (isOneOf(TIME_PLOTS, type))
      return [`${type} ${listed(spec.from)} ${listed(spec.to)} ${block} ${state.join()}`];
    if (type === 'nyquist' || type === 'nichols') return [`disk ${aliases.point(spec.at, open)}`];
    if (type === 'poles' || type === 'locus') return [`poles ${block}`];
    return gainsOf(spec).map((source) => aliases.gain(source, open).key);
  };
  return unlessInvalid(() => keys().map((key) => `${key} | ${listed(open.toSorted())}`), []);
}

function homeOf(picture: Picture, open: readonly string[]): PlotSpec {
  if (picture.kind === 'disk') return plotSpec('nyquist', { at: [picture.at], open });
  if (picture.kind === 'poles') return plotSpec('poles', { block: picture.block, open });
  if (picture.kind === 'time')
    return plotSpec(picture.source.signal, { ...picture.source, to: picture.to, open });
  const { source } = picture;
  if (source.kind === 'loop') return plotSpec('bode', { at: source.at, open });
  const plain = source.from.join() === source.to.join();
  return plain
    ? plotSpec('bode', { at: source.from, open })
    : plotSpec(source.kind === 'closed' ? 'gain' : 'error', { ...source, open });
}

/** The parameters of the first model that a goal applies to. */
export function scopeOfGoal(design: Design, goal: Goal): Scope {
  const models = modelsOf(design);
  const model = models.find(({ name }) => goal.models?.includes(name)) ?? models[0];
  const values = [...modelParameters(design, model)];
  return new Scope(new Map(values.map(([name, value]) => [name, constant(value)])));
}

/** The pictures of a goal, switched on or not. None if the goal does not fit the design. */
export function placeGoal(design: Design, goal: Goal, aliases: Aliases): Placed[] {
  const open = goal.open ?? [];
  return unlessInvalid(() => {
    const context = {
      signals: aliases.signals,
      scope: scopeOfGoal(design, goal),
      // Only measurements need these.
      frequency: () => 1,
      steadyBlocks: [],
    };
    return (goalType(goal).pictures?.(goal, context) ?? []).flatMap((picture) => {
      const home = homeOf(picture, open);
      const own = picture.kind === 'gain' ? aliases.gain(picture.source, open).key : '';
      const slot = slots(home, aliases).find((key) => own === '' || key.startsWith(`${own} |`));
      return slot ? [{ goal, picture, home, slot }] : [];
    });
  }, []);
}

/** The plots, and after them those that the pictures still need. */
export function withHomes(
  specs: readonly PlotSpec[],
  pictures: readonly Placed[],
  aliases: Aliases,
): PlotSpec[] {
  return pictures.reduce(
    (all, { home, slot }) =>
      all.some((spec) => slots(spec, aliases).includes(slot)) ? all : [...all, home],
    [...specs],
  );
}
