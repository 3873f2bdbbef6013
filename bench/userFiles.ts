// Loads every file in a folder of real logs and models, and checks that each log gives the same fit
// in every form in which it can be saved:  node config/run.js bench/userFiles.ts FOLDER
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
import { InputError } from '../src/lti/inputError';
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

async function checkLog(bytes: Uint8Array): Promise<string> {
  const { series, model } = await fitted(bytes);
  const forms = savedForms({
    ...series,
    t: series.t.map((time) => Math.round(1000 * time) / 1000),
  });
  const { model: reference } = await fitted(forms.csv());
  const different = [];
  for (const [form, save] of Object.entries(forms)) {
    const gap = await fitted(save()).then(
      (other) => distance(reference, other.model),
      () => Infinity,
    );
    if (!(gap <= SAME)) different.push(`${form} (${gap.toPrecision(2)})`);
  }
  if (different.length > 0) process.exitCode = 1;
  const verdict =
    different.length > 0
      ? `DIFFERS as ${different.join(', ')}`
      : `the same in ${Object.keys(forms).length} forms`;
  return `${model.type}, ${model.fit.toFixed(1)}%, ${transferFunctionOf(model)}; ${verdict}`;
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
    console.log(
      `${name}: ${/\.(mat|json)$/.test(name) ? checkModel(bytes) : await checkLog(bytes)}`,
    );
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    console.log(`${name}: refused. ${error.message}`);
  }
}
