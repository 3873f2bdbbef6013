import { InvalidArgumentError, Option, type Command } from 'commander';
import type { Design } from '../design/design';
import { Family } from '../design/family';
import { generate, sourceOf } from '../io/export';
import { LANGUAGES, type Language } from '../io/export/languages';
import type { Source } from '../io/export/listing';
import { figuresOf, FORM_NAMES, FORMULAS, pidForms } from '../io/export/pidForms';
import { fileText } from '../io/export/plainText';
import { InputError, within } from '../lti/inputError';
import { allPids } from '../views/pidGains';
import type { Margins } from '../views/sampled/sampledMargins';
import { METHODS, samplingOf, type Sampling } from '../views/sampled/settings';
import { readDesignFile, writeText } from './files';
import { figure, printable } from './output';

interface Options extends Sampling {
  readonly to: Language | 'gains';
  readonly out?: string;
  readonly name?: string;
  readonly loop?: string;
  readonly timeUnit?: string;
  readonly json?: boolean;
  readonly check?: boolean;
}

const numberThat = (fits: (value: number) => boolean, wanted: string) => (text: string) => {
  const value = text.trim() === '' ? NaN : Number(text);
  if (Number.isFinite(value) && fits(value)) return value;
  throw new InvalidArgumentError(`Give ${wanted}, with a point for decimals.`);
};

const anyNumber = numberThat(() => true, 'a number');
const positive = numberThat((value) => value > 0, 'a number above 0');
const notNegative = numberThat((value) => value >= 0, 'a number from 0');
/** An option that may be repeated, once for each output. */
const perOutput =
  (read: (text: string) => number) =>
  (text: string, before: (number | null)[] = []) => [
    ...before,
    text === 'none' ? null : read(text),
  ];

function gainsOf(design: Design, unit = design.timeUnit ?? 's') {
  const own = design.timeUnit ?? 's';
  const pids = allPids(new Family(design, 'fixed')).map((gains) => {
    return { name: gains.name, ...gains.weights, ...pidForms(gains, own, unit) };
  });
  if (pids.length === 0) throw new InputError('The design has no PID block. Export it as code.');
  const lines = pids.flatMap((pid) => [
    pid.b === undefined
      ? pid.name
      : `${pid.name}, with set-point weights b = ${pid.b}, c = ${pid.c}`,
    ...FORM_NAMES.flatMap((name) => {
      const form = pid[name];
      const figures =
        typeof form === 'string'
          ? [form]
          : figuresOf(form, unit).map(
              ([label, value, symbol]) => `${label} = ${figure(value)} ${symbol}`,
            );
      return [
        `  ${name} form, ${FORMULAS[name]}`,
        ...figures.map((text) => `    ${text}`.trimEnd()),
      ];
    }),
  ]);
  return { text: fileText(lines.map(printable)), report: { timeUnit: unit, pids }, notes: [] };
}

function marginText({ stable, phaseMargins, Ms }: Margins): string {
  const least = Math.min(...phaseMargins.map(({ degrees }) => Math.abs(degrees)));
  const phase = least < Infinity ? `phase margin ${figure(least)} deg, ` : '';
  return stable ? `${phase}Ms ${figure(Ms)}` : 'unstable';
}

function summary({ assessment, sampling, suggestedSampleTime, loop }: Source): string[] {
  const { stable, unstableModels, margins, warnings } = assessment;
  const unit = loop.split.design.timeUnit ?? 's';
  const where = unstableModels.length > 0 ? ` in ${unstableModels.join(', ')}` : '';
  return [
    `Blocks: ${loop.split.blocks.map(({ name }) => name).join(', ')}. Sample time: ${sampling.sampleTime} ${unit} (suggested: ${suggestedSampleTime}).`,
    stable ? 'The sampled loop is stable.' : `The sampled loop is UNSTABLE${where}.`,
    ...(margins
      ? [
          `At ${margins.at}: ${marginText(margins.sampled)} (continuous: ${marginText(margins.continuous)}).`,
        ]
      : []),
    ...warnings.map((warning) => `Warning: ${warning}`),
  ];
}

function codeOf(design: Design, language: Language, options: Options) {
  const sampling = { ...samplingOf(design), ...options, ...(options.loop && { at: options.loop }) };
  const source = sourceOf(design, sampling, options.name);
  const { inputs, outputs, blocks, points } = source.loop.split;
  if (options.loop !== undefined && !points.includes(options.loop)) {
    throw new InputError(
      `--loop: the sampled loop cannot be broken at "${options.loop}". Choose from ${points.join(', ')}.`,
    );
  }
  for (const flag of ['min', 'max', 'rate'] as const) {
    if ([undefined, 1, outputs.length].includes(options[flag]?.length)) continue;
    throw new InputError(
      `Give --${flag} once for all outputs, or once for each of ${outputs.join(', ')}.`,
    );
  }
  const { name, text } = generate(source, language);
  const { stable, exact, margins, warnings } = source.assessment;
  if (options.check && !stable) process.exitCode = 1;
  const report = {
    file: name,
    code: text,
    blocks: blocks.map((block) => block.name),
    inputs,
    outputs,
    sampleTime: source.sampling.sampleTime,
    suggestedSampleTime: source.suggestedSampleTime,
    stable,
    exact,
    loop: margins && { at: margins.at, ...margins.sampled },
    warnings,
  };
  return { text, report, notes: summary(source) };
}

function run(file: string, options: Options): void {
  const { design, warnings } = readDesignFile(file);
  const { to, out, json } = options;
  const { text, report, notes } = within(file, {}, () =>
    to === 'gains' ? gainsOf(design, options.timeUnit) : codeOf(design, to, options),
  );
  if (out !== undefined) writeText(out, text);
  for (const line of [...warnings.map((warning) => `Warning: ${warning}`), ...notes])
    console.error(printable(line));
  if (json) console.log(JSON.stringify(report));
  else if (out === undefined) process.stdout.write(text);
}

export function addExport(program: Command): void {
  const targets = [...LANGUAGES.map(([language]) => language), 'gains'];
  program
    .command('export')
    .description('write the controller as code, and check the sampled loop')
    .argument('<file>', 'a design file; options that are not given come from it')
    .addOption(new Option('--to <language>', 'what to write').choices(targets).default('c'))
    .option('--out <file>', 'where to write it (default: standard output)')
    .option('--name <name>', 'what to call the code (default: the title)')
    .option(
      '--block <name>',
      'a block that runs as code; repeat for several',
      (name, before: string[] = []) => [...before, name],
    )
    .option('--sample-time <time>', "in the design's time unit (default: suggested)", positive)
    .addOption(
      new Option('--method <method>', 'how to discretise (default: tustin)').choices(METHODS),
    )
    .option('--prewarp <frequency>', 'where Tustin is exact, in rad per time unit', notNegative)
    .option('--delay <time>', 'the computation delay that the check assumes', notNegative)
    .option(
      '--min <value>',
      'lower output limit or "none"; repeat for each output',
      perOutput(anyNumber),
    )
    .option('--max <value>', 'upper output limit, likewise', perOutput(anyNumber))
    .option(
      '--rate <value>',
      'largest change of the output per time unit, likewise',
      perOutput(positive),
    )
    .option('--tracking-time <time>', 'how fast anti-windup acts', positive)
    .option('--anti-windup', 'keep integrators from winding up (default)')
    .option('--no-anti-windup', 'let them wind up')
    .addOption(
      new Option('--precision <type>', 'for C and Structured Text (default: double)').choices([
        'double',
        'float',
      ]),
    )
    .option('--loop <signal>', "the controller's input or output at which to give margins")
    .option('--time-unit <unit>', 'the time unit of --to gains')
    .option('--json', 'write one JSON object to standard output, and nothing else')
    .option('--check', 'exit with status 1 if the sampled loop is unstable')
    .action(run);
}
