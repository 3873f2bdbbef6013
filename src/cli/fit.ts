import { basename } from 'node:path';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { formatDesign } from '../design/text';
import { DATA_LIMITS } from '../io/dataLimits';
import { fitModels } from '../io/fit/fit';
import { MODEL_TYPES, type ModelType } from '../io/fit/forms';
import { estimatesOf, rescaled, transferFunctionOf, type FittedModel } from '../io/fit/model';
import { designFor } from '../io/fit/pidLoop';
import { guessRoles, type Roles } from '../io/logs/guess';
import { readLog, tableOf } from '../io/logs/read';
import { crop, missingChoice, recordingOf, type Choices } from '../io/logs/series';
import { columnLabel, describeSkipped, type Table } from '../io/logs/table';
import { SECONDS, unitNamed, type TimeUnit } from '../io/logs/timeUnits';
import { isResponse } from '../io/responses/columns';
import { InputError } from '../lti/inputError';
import { lookUp, numbered, numberThat } from './arguments';
import { readBytes, requireWritable, writeText } from './files';
import { columns, figure, printable } from './output';

interface FitOptions extends Partial<Record<keyof Roles | 'sheet' | 'out', string>> {
  readonly sampleTime?: number;
  readonly timeUnit?: TimeUnit;
  readonly step?: number;
  readonly from?: number;
  readonly to?: number;
  readonly model?: ModelType;
  readonly json?: boolean;
}

function timeUnit(text: string): TimeUnit {
  const unit = unitNamed(text.toLowerCase());
  if (unit) return unit;
  throw new InvalidArgumentError(`Choose from ${Object.keys(SECONDS).join(', ')}.`);
}

const NEEDS = {
  output: 'No column could be the output. Name one with --output.',
  sampleTime:
    'The log has no time column. Give the sample time with --sample-time, or name the column with --time.',
  step: 'No column could be the input. Name one with --input or, if the log starts at a step, give its size with --step.',
};

function choicesOf(table: Table, options: FitOptions): Choices {
  const names = table.columns.map(({ name }) => name);
  const [time, input, output] = (['time', 'input', 'output'] as const).map((role) =>
    options[role] === undefined ? undefined : lookUp(role, options[role], names),
  );
  const { sampleTime, step, timeUnit } = options;
  const guess = guessRoles(table, { time, input, output });
  const choices = {
    time: sampleTime === undefined ? guess.time : undefined,
    input: step === undefined ? guess.input : undefined,
    ...{ output: guess.output, sampleTime, step, timeUnit },
  };
  const missing = missingChoice(choices);
  if (missing) throw new InputError(`${NEEDS[missing]} The columns are ${numbered(names)}.`);
  return choices;
}

async function fitLog(bytes: Uint8Array, options: FitOptions) {
  const log = await readLog(bytes);
  const sheets = log.sheets.map(({ name }) => name);
  const table = tableOf(
    log,
    options.sheet === undefined ? undefined : lookUp('sheet', options.sheet, sheets),
  );
  if (isResponse(table) && options.time === undefined && options.sampleTime === undefined) {
    throw new InputError(
      'This is a frequency response, not a log over time. Read it with "loopwright response", or name the time with --time.',
    );
  }
  const choices = choicesOf(table, options);
  const { series, timeUnit, skipped, notes } = recordingOf(table, choices);
  const cropped = crop(series, options.from, options.to);
  const fit = fitModels(cropped);
  const models = fit.models
    .filter(({ type }) => type === (options.model ?? type))
    .map((model) => rescaled(model, SECONDS[timeUnit]));
  const label = (index?: number) => (index === undefined ? null : columnLabel(table, index));
  const report = {
    models: models.map((model) => {
      const { type, fit, parameters, warnings } = model;
      return {
        type,
        tf: transferFunctionOf(model),
        fit: Number(fit.toFixed(2)),
        parameters,
        warnings,
      };
    }),
    columns: {
      time: label(choices.time),
      input: label(choices.input),
      output: label(choices.output),
    },
    samples: cropped.t.length,
    skipped,
    notes,
    warnings: fit.warnings,
  };
  return { report, best: models[0] };
}

const parameterRows = ({ parameters }: FittedModel) =>
  estimatesOf(parameters).map(([name, { value, range }]) => [
    name,
    figure(value),
    range.map(figure).join(' to '),
  ]);

async function fitFile(file: string, options: FitOptions): Promise<void> {
  const named = (error: unknown) => {
    throw error instanceof InputError ? new InputError(`${file}: ${error.message}`) : error;
  };
  if (options.out !== undefined) requireWritable(options.out);
  const { report, best } = await fitLog(readBytes(file, DATA_LIMITS.fileBytes), options).catch(
    named,
  );
  const { models, samples, skipped, notes, warnings } = report;
  if (options.out !== undefined)
    writeText(options.out, formatDesign(designFor(best, basename(file), 's')));
  const remarks = [
    ...skipped.map((entry) => `Skipped. ${describeSkipped(entry)}`),
    ...notes.map((note) => `Note: ${note}`),
    ...[...warnings, ...best.warnings].map((warning) => `Warning: ${warning}`),
  ];
  for (const remark of remarks) console.error(printable(remark));
  if (options.json) return console.log(JSON.stringify(report));
  const { time, input, output } = report.columns;
  const lines = [
    `${samples} samples. Time: ${time ?? 'by the sample time'}. Input: ${input ?? 'a step'}. Output: ${output}.`,
    '',
    'Models, best supported first, with times in seconds:',
    ...columns(models.map(({ type, fit, tf }) => [type, `${fit.toFixed(1)}%`, tf])),
    '',
    `The ${best.type} model, with 95% confidence ranges:`,
    ...columns(parameterRows(best)),
    ...(options.out === undefined
      ? []
      : ['', `Saved to ${options.out}, ready for "loopwright tune".`]),
  ];
  console.log(lines.map(printable).join('\n'));
}

export function addFit(program: Command): void {
  const anyNumber = numberThat(() => true, 'a number');
  program
    .command('fit')
    .description('fit plant models to a test log')
    .argument('<log>', 'a CSV, TSV, text or xlsx file')
    .option('--time <column>', 'a name, or a number from 1 (default: a guess)')
    .option('--input <column>', "the plant's input, such as the controller output")
    .option('--output <column>', "the plant's output, the measurement")
    .addOption(
      new Option('--sample-time <time>', 'the interval between rows, in place of a time column')
        .argParser(numberThat((value) => value > 0, 'a number above 0'))
        .conflicts('time'),
    )
    .addOption(
      new Option('--step <size>', 'a step made as the log starts, in place of an input column')
        .argParser(numberThat((value) => value !== 0, 'a number other than 0'))
        .conflicts('input'),
    )
    .option(
      '--time-unit <unit>',
      "the unit of the log's time (default: the header's, or s)",
      timeUnit,
    )
    .option('--from <time>', "where to start, in the log's time", anyNumber)
    .option('--to <time>', 'where to end', anyNumber)
    .option('--sheet <sheet>', "a workbook's sheet, by name or number (default: the longest)")
    .addOption(new Option('--model <type>', 'report this model only').choices(MODEL_TYPES))
    .option('--out <file>', 'write a design with the first model as its plant, and a PID to tune')
    .option('--json', 'write one JSON object to standard output, and nothing else')
    .action(fitFile);
}
