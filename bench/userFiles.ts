// Loads every file in a folder of real logs, frequency responses and models, and checks that each
// gives the same in every form in which it can be saved:  node config/run.js bench/userFiles.ts FOLDER
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { diagnose } from '../src/design/diagnose';
import { fitModels } from '../src/io/fit/fit';
import { estimatesOf, rescaled, transferFunctionOf, type FittedModel } from '../src/io/fit/model';
import { guessRoles } from '../src/io/logs/guess';
import { readLog, tableOf } from '../src/io/logs/read';
import { recordingOf } from '../src/io/logs/series';
import { SECONDS } from '../src/io/logs/timeUnits';
import { guessPicks } from '../src/io/mat/picks';
import { plantFrom } from '../src/io/mat/plant';
import { designAround } from '../src/io/mat/plantLoop';
import { readVariables } from '../src/io/mat/read';
import { FORMS } from '../src/io/responses/choices';
import { isResponse } from '../src/io/responses/columns';
import { guessChoices } from '../src/io/responses/guess';
import { designOnMeasurements } from '../src/io/responses/loop';
import { holdResponse, readSources } from '../src/io/responses/read';
import { readMeasurements } from '../src/io/responses/sweeps';
import { entryOf } from '../src/lti/fit/data';
import { InputError } from '../src/lti/inputError';
import { distanceBetween, responseForms } from './userFiles/responseForms';
import { savedForms } from './userFiles/savedForms';

/** The largest difference of a parameter that counts as the same fit, as a share of its range's end. */
const SAME = 1e-3;

async function fitted(bytes: Uint8Array) {
  const table = tableOf(await readLog(bytes));
  const { series, timeUnit } = recordingOf(table, { ...guessRoles(table), sampleTime: 1 });
  return { series, model: rescaled(fitModels(series).models[0], SECONDS[timeUnit]) };
}

function distance(a: FittedModel, b: FittedModel): number {
  const gaps = estimatesOf(a.parameters).map(
    ([name, { value, range }]) =>
      Math.abs(value - (b.parameters[name]?.value ?? Infinity)) / Math.max(...range.map(Math.abs)),
  );
  return a.type === b.type ? Math.max(...gaps) : Infinity;
}

async function compare(
  forms: Record<string, () => Uint8Array>,
  tolerance: number,
  gapOf: (saved: Uint8Array, form: string) => Promise<number>,
): Promise<string> {
  const different = [];
  for (const [form, save] of Object.entries(forms)) {
    const gap = await gapOf(save(), form).catch(() => Infinity);
    if (!(gap <= tolerance)) different.push(`${form} (${gap.toPrecision(2)})`);
  }
  if (different.length === 0) return `the same in ${Object.keys(forms).length} forms`;
  process.exitCode = 1;
  return `DIFFERS as ${different.join(', ')}`;
}

async function checkLog(bytes: Uint8Array): Promise<string> {
  const { series, model } = await fitted(bytes);
  const forms = savedForms({
    ...series,
    t: series.t.map((time) => Math.round(1000 * time) / 1000),
  });
  const { model: reference } = await fitted(forms.csv());
  const verdict = await compare(forms, SAME, async (saved) =>
    distance(reference, (await fitted(saved)).model),
  );
  return `${model.type}, ${model.fit.toFixed(1)}%, ${transferFunctionOf(model)}; ${verdict}`;
}

async function measured(bytes: Uint8Array) {
  const sources = await readSources('file', bytes);
  const { choices, notes: guesses } = guessChoices(sources[0].table);
  return { choices, guesses, ...readMeasurements(sources, choices) };
}

async function checkResponse(bytes: Uint8Array): Promise<string> {
  const { choices, measurements } = await measured(bytes);
  const facts = { integrators: 0, unstablePoles: 0 };
  const [problem] = diagnose(designOnMeasurements(measurements, facts, 'file', true));
  if (problem) process.exitCode = 1;
  const first = entryOf(measurements[0], 0);
  const forms = responseForms(first);
  const misjudged: string[] = [];
  const verdict = await compare(forms, 1e-6, async (saved, form) => {
    const other = await measured(saved);
    const gap = distanceBetween(first, other.measurements[0]);
    // A file without units may be misjudged, as long as a note says that the form is a guess.
    if (gap <= 1e-6 || !other.guesses.join().includes('were taken as')) return gap;
    misjudged.push(form);
    return 0;
  });
  const but =
    misjudged.length > 0
      ? `, but for a wrong guess, with its note, in: ${misjudged.join('; ')}`
      : '';
  const design = problem ? `; FAULTY DESIGN: ${problem.message}` : '';
  return `${measurements.length} × ${first.frequencies.length} frequencies in ${choices.unit}, ${FORMS[choices.form].label}; ${verdict}${but}${design}`;
}

async function check(name: string, bytes: Uint8Array): Promise<string> {
  if (/\.(mat|json)$/.test(name)) {
    return holdResponse(readVariables(bytes)) ? checkResponse(bytes) : checkModel(bytes);
  }
  return isResponse(tableOf(await readLog(bytes))) ? checkResponse(bytes) : checkLog(bytes);
}

function checkModel(bytes: Uint8Array): string {
  const variables = readVariables(bytes);
  const plant = plantFrom(variables, guessPicks(variables.filter(({ numbers }) => numbers)));
  const [problem] = diagnose(designAround(plant, 'plant'));
  if (problem) process.exitCode = 1;
  return problem ? `FAULTY DESIGN: ${problem.message}` : plant.summary;
}

const [folder] = process.argv.slice(2);
if (!folder) throw new Error('Name the folder that holds the files.');
for (const name of readdirSync(folder).filter((file) => !file.endsWith('.md'))) {
  const bytes = readFileSync(join(folder, name));
  try {
    console.log(`${name}: ${await check(name, bytes)}`);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    console.log(`${name}: refused. ${error.message}`);
  }
}
