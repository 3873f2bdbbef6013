import { plotSpec } from '../plotSpec';
import { timePlot } from '../timePlot';
import { RINGING, type Implementation } from './implementation';
import type { Margins } from './sampledMargins';
import { sampledStep, type Trace } from './sampledStep';
import { limitOn } from './settings';

const MOST_RESPONSES = 6;

/** How the sampled loop compares with the continuous one. Plain data. */
export interface Assessment {
  /** Whether it is stable in every model, and in which it is not. */
  readonly stable: boolean;
  readonly unstableModels: readonly string[];
  readonly continuousStable: boolean;
  /** False if dead times had to be approximated, or a fit stands in for a block. */
  readonly exact: boolean;
  readonly basis?: string;
  /** Those of the first model. */
  readonly margins?: {
    readonly at: string;
    readonly continuous: Margins;
    readonly sampled: Margins;
  };
  readonly warnings: readonly string[];
}

function warningsOn({ loop, program, sampling }: Implementation, exact: boolean): string[] {
  const { sampleTime, method, antiWindup, min, max, rate } = sampling;
  const { outputs } = loop.split;
  const limited = [min, max, rate].some((list) => list?.some((limit) => limit !== null));
  const poles = loop.split.poles();
  const offCentre = outputs.some(
    (_, k) => (limitOn(min, k) ?? 0) > 0 || (limitOn(max, k) ?? 0) < 0,
  );
  return [
    !exact &&
      'A dead time lies inside a loop of the plant, or on one of two paths that join again. The sampled figures use a Padé approximation.',
    poles.some(({ im }) => im * sampleTime > Math.PI) &&
      'The controller resonates above the Nyquist frequency, which sampling cannot reproduce.',
    method === 'tustin' &&
      poles.some(({ re }) => re * sampleTime < -RINGING) &&
      'A pole of the controller is much faster than the sampling, so its output will ring. Sample faster, or use backward Euler.',
    limited &&
      antiWindup !== false &&
      program.guarded === 0 &&
      poles.some(({ re }) => re >= 0) &&
      'Anti-windup acts on integrators, and this controller has lasting modes of another kind. They can grow while an output is limited.',
    offCentre && 'The simulation starts from 0, which lies outside the output limits.',
  ].filter((warning) => typeof warning === 'string');
}

/** `basis` names the fit that stands in for the plant, if one does. */
export function assess(implementation: Implementation, basis?: string): Assessment {
  const { loop, point } = implementation;
  const { family } = loop.split;
  const unstable = family.members.filter((_, k) => !(k === 0 ? loop.stable() : loop.stableIn(k)));
  const exact = family.members.every((_, k) => loop.plant(k).exact);
  return {
    stable: unstable.length === 0,
    unstableModels: family.members.length > 1 ? unstable.map(({ name }) => name) : [],
    continuousStable: family.members.every((_, k) => family.loop(k).modes().dynamics.stable()),
    exact: exact && !basis,
    basis,
    margins: point && {
      at: point.name,
      continuous: point.margins,
      sampled: loop.margins(point.name),
    },
    warnings: [
      ...(basis ? [`These figures, and the scripts of the whole loop, rest on ${basis}.`] : []),
      ...warningsOn(implementation, exact),
    ],
  };
}

/** The step that the preview and the scripts simulate: where it can enter, where it does, and what it moves. */
export function stepTest({ loop: { split }, sampling }: Implementation) {
  const { main, loop, design, inputs, outputs, points } = split;
  const visible = (names: readonly string[]) =>
    loop.signals.channels(names).filter((name) => !split.hides(name) && !outputs.includes(name));
  const entries = [...new Set([...visible(main.reference), ...outputs])];
  const from = entries.find((name) => name === sampling.from) ?? entries[0];
  const measured = inputs.filter((name) => points.includes(name));
  const to = [visible(main.response), measured].find((list) => list.length > 0) ?? inputs;
  const continuous = (signals: readonly string[], horizon?: number) =>
    timePlot(plotSpec('step', { from: [split.entry(from)], to: signals }), [loop], horizon);
  const [bounded] = design.goals.filter(({ type, off }) => type === 'step' && !off);
  const horizon =
    sampling.horizon ?? (Number(bounded?.horizon) || (continuous(to).extent?.[1] ?? 1));
  return { entries, from, to: to.slice(0, MOST_RESPONSES), horizon, continuous };
}

export interface StepPreview {
  readonly entries: readonly string[];
  readonly from: string;
  readonly horizon: number;
  readonly continuous: { readonly responses: Trace[]; readonly controls: Trace[] };
  readonly sampled: { readonly responses: Trace[]; readonly controls: Trace[] };
}

/** The step response of the sampled loop with its limits, and of the continuous one without. */
export function previewStep(implementation: Implementation): StepPreview {
  const { entries, from, to, horizon, continuous } = stepTest(implementation);
  const size = implementation.sampling.step ?? 1;
  const traces = (signals: readonly string[]) =>
    (continuous(signals, horizon).models[0].responses ?? []).map(({ output, times, values }) => ({
      name: signals[output],
      times,
      values: values.map((value) => size * value),
    }));
  return {
    entries,
    from,
    horizon,
    continuous: { responses: traces(to), controls: traces(implementation.loop.split.outputs) },
    sampled: sampledStep(implementation, from, to, horizon),
  };
}
