// Answers the questions of the export dialog, the comparison, the simulation with limits and lessons.
import type { Design } from '../src/design/design';
import { problemOf } from '../src/design/diagnose';
import { Family } from '../src/design/family';
import { generate, sourceOf } from '../src/io/export';
import type { Language } from '../src/io/export/languages';
import { InputError } from '../src/lti/inputError';
import { compare } from '../src/views/compare/comparison';
import { allPids } from '../src/views/pidGains';
import type { OpenPlot } from '../src/views/plotData';
import { withStates } from '../src/views/fitted';
import { implement, type Implementation } from '../src/views/sampled/implementation';
import { limitedPlots } from '../src/views/sampled/limitedPlots';
import { previewStep } from '../src/views/sampled/preview';
import { samplingOf } from '../src/views/sampled/settings';
import { Split } from '../src/views/sampled/split';
import { summarise } from '../src/views/summary';
import { checkTasks } from '../src/views/tasks';

/** Turns numerical trouble into a sentence for the user. */
const explained =
  <Inputs extends unknown[], T>(action: (...inputs: Inputs) => T) =>
  (...inputs: Inputs): T => {
    try {
      return action(...inputs);
    } catch (error) {
      throw new InputError(problemOf(error).message);
    }
  };

/** What the forms show where the user has chosen nothing. */
const defaultsOf = ({ sampling, suggestedSampleTime, crossover }: Implementation) => ({
  sampleTime: suggestedSampleTime,
  trackingTime: sampling.trackingTime,
  crossover,
});

export const EXPORTER = {
  /** The controller's blocks and signals, which the forms need even if a setting is refused. */
  outline: explained((design: Design) => {
    const { blocks, outputs, points } = new Split(design, samplingOf(design).block);
    return { blocks: blocks.map(({ name }) => name), outputs, points };
  }),
  code: explained((design: Design, language: Language, name?: string) => {
    const source = sourceOf(design, samplingOf(design), name);
    const [file, step] = [generate(source, language), previewStep(source)];
    return { file, step, assessment: source.assessment, defaults: defaultsOf(source) };
  }),
  limited: explained((design: Design, open: readonly OpenPlot[]) => {
    const implementation = implement(withStates(design).design, samplingOf(design));
    return { plots: limitedPlots(implementation, open), defaults: defaultsOf(implementation) };
  }),
  pids: explained((design: Design) => allPids(new Family(design, 'fixed'))),
  summary: explained(summarise),
  compare: explained(compare),
  tasks: checkTasks,
};

export type Exporter = typeof EXPORTER;
export type Answer<Question extends keyof Exporter> = ReturnType<Exporter[Question]>;
