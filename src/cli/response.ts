import { basename } from 'node:path';
import { InvalidArgumentError, Option, type Command } from 'commander';
import type { Design } from '../design/design';
import { decodeText, formatDesign } from '../design/text';
import { DATA_LIMITS } from '../io/dataLimits';
import { columnLabel, describeSkipped } from '../io/logs/table';
import { FORM_NAMES, FORMS, FREQUENCY_UNITS, type Trace } from '../io/responses/choices';
import { isResponse } from '../io/responses/columns';
import { doubtsAbout } from '../io/responses/doubts';
import { describeFit, fitsOf, percent } from '../io/responses/fitBlock';
import { guessChoices, type Given } from '../io/responses/guess';
import { designOnMeasurements } from '../io/responses/loop';
import { withVariants } from '../io/responses/measuredPlant';
import { readSources, requireAlike } from '../io/responses/read';
import { blocksToFit } from '../io/responses/subjects';
import { readMeasurements, type Source } from '../io/responses/sweeps';
import { HIGHEST_ORDER } from '../lti/fit/rationalFit';
import { counted, InputError } from '../lti/inputError';
import { likelyIntegrators } from '../lti/irrational/measured';
import { lookUp, numberThat, wholeNumber } from './arguments';
import { readBytes, readDesignFile, requireWritable, writeText } from './files';
import { figure, printable } from './output';

interface Options extends Pick<Given, 'unit' | 'form' | 'lag' | 'invert' | 'merge'> {
  readonly columns?: string[];
  readonly size?: Pick<Given, 'outputs' | 'inputs'>;
  readonly from?: number;
  readonly to?: number;
  readonly flip?: boolean;
  readonly integrators?: number;
  readonly unstablePoles: number;
  readonly fit?: boolean;
  readonly order?: number;
  readonly deadTime?: boolean;
  readonly out?: string;
  readonly json?: boolean;
}

/** A step's design, what `--json` prints of it, and its lines of text. */
type Step = { design: Design; report: object; lines: string[] };

const remark = (text: string) => console.error(printable(text));

function matrixSize(text: string) {
  const [, outputs, inputs] = /^([1-9]\d?)[x×]([1-9]\d?)$/i.exec(text)?.map(Number) ?? [];
  if (outputs) return { outputs, inputs };
  throw new InvalidArgumentError('Give outputs x inputs, such as 2x3.');
}

function tracesOf({ table }: Source, wanted: readonly string[]): Trace[] {
  if (wanted.length < 3 || wanted.length % 2 === 0) {
    throw new InputError('--columns: give the frequency, and then two columns for each response.');
  }
  const names = table.columns.map(({ name }) => name);
  const [frequency, ...parts] = wanted.map((name) => lookUp('columns', name.trim(), names));
  return parts.flatMap((part, k): Trace[] => (k % 2 ? [[frequency, parts[k - 1], part]] : []));
}

async function readFiles(files: readonly string[], options: Options): Promise<Step> {
  const sources: Source[] = [];
  for (const file of files) {
    const found = await readSources(basename(file), readBytes(file, DATA_LIMITS.fileBytes)).catch(
      (error: unknown) => {
        throw error instanceof InputError ? new InputError(`${file}: ${error.message}`) : error;
      },
    );
    sources.push(...found);
  }
  requireAlike(sources);
  const { unit, form, lag, invert, merge, size, columns, from = 0, to = Infinity } = options;
  const traces = columns && tracesOf(sources[0], columns);
  const given = { unit, form, lag, invert, merge, traces, ...size, range: [from, to] as const };
  const { choices, notes: guesses } = guessChoices(sources[0].table, given);
  const { measurements, skipped, notes } = readMeasurements(sources, choices);
  const { flip, unstablePoles, integrators = likelyIntegrators(measurements[0]) } = options;
  const facts = { flip, integrators, unstablePoles };
  const warnings = doubtsAbout(measurements[0], facts).map(({ text, remedy }) =>
    remedy ? `${text} (See --${remedy}.)` : text,
  );
  if (!isResponse(sources[0].table) && !columns && !form) {
    warnings.unshift(
      'The columns do not look like a frequency response. For a log over time, use "loopwright fit".',
    );
  }
  for (const entry of skipped) remark(`Skipped. ${describeSkipped(entry)}`);
  for (const note of [...guesses, ...notes]) remark(`Note: ${note}`);
  for (const warning of warnings) remark(`Warning: ${warning}`);

  const { outputs, inputs } = choices;
  const listed = measurements.map(({ name, frequencies }) => ({
    name,
    frequencies: frequencies.length,
    range: [frequencies[0], frequencies[frequencies.length - 1]],
  }));
  const labels = choices.traces.map((trace) => trace.map((k) => columnLabel(sources[0].table, k)));
  const inUnit = (w: number) => figure(w / FREQUENCY_UNITS[choices.unit]);
  return {
    design: designOnMeasurements(measurements, facts, basename(files[0]), /Hz$/.test(choices.unit)),
    report: {
      ...{ unit: choices.unit, form: choices.form, columns: labels, outputs, inputs },
      ...{ integrators, unstablePoles, measurements: listed },
      ...{ skipped, notes: [...guesses, ...notes], warnings },
    },
    lines: [
      `${counted(outputs, 'output')} and ${counted(inputs, 'input')}, as ${FORMS[choices.form].label}, from the columns ${labels.map((trace) => trace.join(', ')).join('; ')}.`,
      ...listed.map(
        ({ name, frequencies, range }) =>
          `  ${name}: ${frequencies} frequencies from ${range.map(inUnit).join(' to ')} ${choices.unit}`,
      ),
      `Taken to have ${counted(integrators, 'integrator')} (--integrators) and ${counted(unstablePoles, 'unstable pole')} (--unstable-poles).`,
    ],
  };
}

function fitBlocks(given: Design, { order, deadTime }: Options): Step {
  const blocks = blocksToFit(given);
  if (blocks.length === 0)
    throw new InputError('The design has no measured or irrational block to fit.');
  const time = given.timeUnit ?? 's';
  let design = given;
  const fits = blocks.flatMap((block) => {
    const found = fitsOf(design, block, { order, deadTime });
    design = withVariants(design, block, found);
    return found.map((fit) => ({ ...fit, block: block.name }));
  });
  for (const warning of new Set(fits.flatMap(({ warnings }) => warnings)))
    remark(`Warning: ${warning}`);
  const report = fits.map(({ block, model, order, delays, fields, error, warnings }) => {
    const { rms, worst, worstFrequency, scatter } = error;
    return {
      block,
      model,
      order,
      delays,
      ...fields,
      rms,
      worst,
      worstFrequency,
      scatter,
      warnings,
    };
  });
  const lines = fits.flatMap((fit) => {
    const { block, model, fields, error } = fit;
    return [
      `Fit of ${block}${model ? ` in ${model}` : ''}: ${describeFit(fit, (delay) => `${figure(delay)} ${time}`)}.`,
      ...(typeof fields.tf === 'string' ? [`  ${fields.tf}`] : []),
      `  Relative error ${percent(error.rms)} rms, and ${percent(error.worst)} at ${figure(error.worstFrequency)} rad/${time}. The data scatters by ${percent(error.scatter)}.`,
    ];
  });
  return { design, report: { fits: report }, lines };
}

const isDesign = (file: string) =>
  /"(format|blocks)"\s*:/.test(decodeText(readBytes(file, 4096).subarray(0, 4096)));

async function run(files: string[], options: Options): Promise<void> {
  const { out, fit, order, deadTime } = options;
  if (out !== undefined) requireWritable(out);
  const ofDesign = files.length === 1 && isDesign(files[0]);
  const steps = ofDesign ? [] : [await readFiles(files, options)];
  if (ofDesign || fit || deadTime || order !== undefined) {
    steps.push(fitBlocks(steps.at(0)?.design ?? readDesignFile(files[0]).design, options));
  }
  if (out !== undefined) writeText(out, formatDesign(steps[steps.length - 1].design));
  if (options.json) {
    return console.log(JSON.stringify(Object.assign({}, ...steps.map(({ report }) => report))));
  }
  const closing =
    out === undefined
      ? 'Nothing was saved: add --out FILE for a design to tune.'
      : `Saved to ${out}, ready for "loopwright tune".`;
  console.log([...steps.flatMap(({ lines }) => lines), closing].map(printable).join('\n'));
}

export function addResponse(program: Command): void {
  const frequency = numberThat((value) => value >= 0, 'a frequency, 0 or more');
  const guessed = (flags: string, what: string, values: string[]) =>
    new Option(flags, `${what} (default: a guess)`).choices(values);
  program
    .command('response')
    .description('make a design from measured frequency responses, or fit rational models to them')
    .argument(
      '<files...>',
      'CSV, text, xlsx or MAT files; or one design, to fit its blocks without states',
    )
    .addOption(guessed('--unit <unit>', 'the unit of frequency', Object.keys(FREQUENCY_UNITS)))
    .addOption(guessed('--form <form>', 'what the values are', FORM_NAMES))
    .option(
      '--columns <list>',
      'names or numbers from 1, between commas: the frequency, then two for each response',
      (text) => text.split(','),
    )
    .option('--size <PxM>', 'outputs x inputs; the responses fill the matrix by rows', matrixSize)
    .option('--from <frequency>', "the lowest to keep, in the file's unit", frequency)
    .option('--to <frequency>', 'the highest to keep', frequency)
    .option('--lag', 'the file counts a phase lag as positive')
    .option('--invert', "the instrument's channels were swapped")
    .option('--merge', 'pool all measurements, in place of a model for each')
    .option('--flip', 'flip the sign')
    .option('--integrators <n>', 'poles at 0 (default: from the slope)', wholeNumber(0, 100))
    .option('--unstable-poles <n>', 'poles in the right half-plane', wholeNumber(0, 100), 0)
    .option('--fit', 'put a rational fit in the place of the data')
    .option('--order <n>', "the fit's states (default: chosen)", wholeNumber(0, HIGHEST_ORDER))
    .option('--dead-time', 'allow the fit a dead time')
    .option('--out <file>', 'write a design with this plant, and a controller to tune')
    .option('--json', 'write one JSON object to standard output, and nothing else')
    .action(run);
}
