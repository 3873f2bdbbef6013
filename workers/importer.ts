// Holds the files of one drop, and answers the import dialog's questions about them.
import { requireFileSize } from '../src/io/dataLimits';
import { fitModels } from '../src/io/fit/fit';
import { guessRoles } from '../src/io/logs/guess';
import { longestSheet, readLog, tableOf, type Log } from '../src/io/logs/read';
import { crop, recordingOf, type Choices, type Recording } from '../src/io/logs/series';
import { columnLabel, type Table } from '../src/io/logs/table';
import type { Picks } from '../src/io/mat/picks';
import { plantFrom } from '../src/io/mat/plant';
import { cureFor, readVariables } from '../src/io/mat/read';
import type { Variable } from '../src/io/mat/variables';
import { isResponse } from '../src/io/responses/columns';
import type { ResponseChoices } from '../src/io/responses/choices';
import { guessChoices, type Given } from '../src/io/responses/guess';
import { holdResponse, readSources, requireAlike } from '../src/io/responses/read';
import { readMeasurements, type Source } from '../src/io/responses/sweeps';
import { traceOf } from '../src/io/traces';

async function bytesOf(file: Blob): Promise<Uint8Array> {
  requireFileSize(file.size);
  return new Uint8Array(await file.arrayBuffer());
}

const headOf = (table: Table) => ({
  labels: table.columns.map((_, k) => columnLabel(table, k)),
  head: table.head,
  rows: table.lines.length,
});

export class Importer {
  private log: Log = { sheets: [] };
  private sources: Source[] = [];
  private readonly tables = new Map<number, Table>();
  private last?: { key: string; recording: Recording };
  private variables: readonly Variable[] = [];

  /** Whether a file that looks like a log, or like a model, is a frequency response. */
  async isResponse(file: Blob, kind: 'log' | 'model') {
    if (kind === 'model') return holdResponse(readVariables(await bytesOf(file)));
    return isResponse(this.table((await this.openLog(file)).longest));
  }

  async openResponses(files: readonly File[]) {
    requireFileSize(files.reduce((sum, { size }) => sum + size, 0));
    this.sources = [];
    for (const file of files.toSorted((a, b) =>
      a.name.localeCompare(b.name, 'en', { numeric: true }),
    )) {
      this.sources.push(...(await readSources(file.name, await bytesOf(file))));
    }
    requireAlike(this.sources);
    return headOf(this.sources[0].table);
  }

  choices(given: Given) {
    return guessChoices(this.sources[0].table, given);
  }

  responses(choices: ResponseChoices) {
    return readMeasurements(this.sources, choices);
  }

  async openLog(file: Blob) {
    if (this.log.sheets.length === 0) this.log = await readLog(await bytesOf(file));
    return { sheets: this.log.sheets.map(({ name }) => name), longest: longestSheet(this.log) };
  }

  preview(sheet: number) {
    const table = this.table(sheet);
    return { ...headOf(table), guess: guessRoles(table) };
  }

  recording(sheet: number, choices: Choices) {
    const { series, ...rest } = this.recorded(sheet, choices);
    return { ...rest, input: traceOf(series.t, series.u), output: traceOf(series.t, series.y) };
  }

  fit(sheet: number, choices: Choices, range: readonly number[] = []) {
    const { series } = this.recorded(sheet, choices);
    const { models, times, warnings } = fitModels(crop(series, range[0], range[1]));
    return {
      warnings,
      models: models.map(({ response, ...model }) => ({
        ...model,
        trace: traceOf(times, response),
      })),
    };
  }

  async openModel(file: Blob) {
    this.variables = readVariables(await bytesOf(file));
    return this.variables.map((variable) => {
      const { name, description, numbers, className } = variable;
      return {
        name,
        description,
        usable: numbers !== undefined,
        cure: className && cureFor(variable),
      };
    });
  }

  plant(picks: Picks) {
    return plantFrom(this.variables, picks);
  }

  private table(sheet: number): Table {
    const table = this.tables.get(sheet) ?? tableOf(this.log, sheet);
    this.tables.set(sheet, table);
    return table;
  }

  private recorded(sheet: number, choices: Choices): Recording {
    const key = JSON.stringify([sheet, choices]);
    if (this.last?.key !== key)
      this.last = { key, recording: recordingOf(this.table(sheet), choices) };
    return this.last.recording;
  }
}
