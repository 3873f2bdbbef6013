import fc from 'fast-check';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { savedForms, workbook } from '../../../bench/userFiles/savedForms';
import { fitModels } from '../../../src/io/fit/fit';
import { guessRoles } from '../../../src/io/logs/guess';
import { readCell } from '../../../src/io/logs/numbers';
import { readLog, tableOf } from '../../../src/io/logs/read';
import { missingChoice, recordingOf } from '../../../src/io/logs/series';
import { readStamp } from '../../../src/io/logs/stamps';
import { SECONDS } from '../../../src/io/logs/timeUnits';
import { range } from '../../../src/linalg/matrix';
import { InputError } from '../../../src/lti/inputError';
import { LAG, synthetic } from './support';

const tableFrom = async (file) =>
  tableOf(await readLog(typeof file === 'string' ? strToU8(file) : file));

async function load(file, choices = {}) {
  const table = await tableFrom(file);
  return recordingOf(table, { ...guessRoles(table), ...choices });
}

const lines = (header, row, count = 40) => [header, ...range(count).map(row)].join('\n');
const signals = (k) => `${Number(k >= 5)},${Math.min(k, 25) + (k % 2) / 4}`;
const log = synthetic({ ...LAG, count: 400, dt: 0.375 });
const forms = savedForms(log);

test.each(Object.keys(forms))('a log saved as %s gives the same samples', async (form) => {
  const { series, timeUnit } = await load(forms[form]());
  expect(series.u).toEqual(log.u);
  expect(series.y).toEqual(log.y);
  series.t.forEach((time, k) => expect(time * SECONDS[timeUnit]).toBeCloseTo(log.t[k], 9));
});

test.each([
  ['1.234,5', 1234.5],
  ['1,234.5', 1234.5],
  ["1'234.5", 1234.5],
  ['1 234,5', 1234.5],
  ['1.234.567', 1234567],
  ['−2,5e-3', -0.0025],
  ['1.5D+02', 150],
  ['21.5 °C', 21.5],
  ['１２', 12],
  ['TRUE', 1],
  ['off', 0],
  ['1,2,3', undefined],
  ['Infinity', undefined],
  ['1e999', undefined],
  ['12:30', undefined],
  ['1 2', undefined],
])('the cell %s is %s', (cell, value) => expect(readCell(cell)?.value).toBe(value));

test.each([
  '2024-03-05T14:07:09.5Z',
  '2024-03-05 16:07:09,500+02:00',
  '05.03.2024 14:07:09.5',
  '5-Mar-24 2:07:09.5 PM',
  'Tue, March 5, 2024 14:07:09:500',
  '2024/3/5  14:07:09.5',
])('the stamp %s is read', (cell) => {
  const { date, clock } = readStamp(cell);
  expect(1000 * (date[0] + clock)).toBe(Date.UTC(2024, 2, 5, 14, 7, 9, 500));
});

test('a column decides whether 1,250 has a thousands mark, or the doubt is told', async () => {
  const sure = await tableFrom('t;y\n0.5;999\n1;1,250');
  expect([...sure.columns[1].values]).toEqual([999, 1250]);
  const doubtful = await tableFrom('t;y\n0;999\n1;1,250');
  expect(doubtful.columns[1].values[1]).toBe(1.25);
  expect(doubtful.notes.join()).toContain('decimal comma');
});

describe('guesses', () => {
  test.each([
    ['SP,PV,CV,Auto', (k) => `60,${k ** 0.5},${Number(k > 5)},0`, { input: 2, output: 1 }],
    [
      ',Unnamed: 0,Time,T1,Q1',
      (k) => `${k},${k},${k},${k ** 0.5},${Number(k > 5)}`,
      { time: 2, input: 4, output: 3 },
    ],
    ['a,b,c', (k) => `${Math.sin(k)},${k / 2},${Number(k > 5)}`, { time: 1, input: 2, output: 0 }],
    [
      't,setpoint,valve,level',
      (k) => `${k},${Number(k > 5)},${Math.cos(k)},${Math.sin(k)}`,
      { time: 0, input: 2, output: 3 },
    ],
    ['sample,u,y', (k) => `${k},${signals(k)}`, { input: 1, output: 2 }],
  ])('%s', async (header, row, roles) => {
    expect(guessRoles(await tableFrom(lines(header, row)))).toEqual(roles);
  });

  test('without a time column, the sample time is asked for', async () => {
    const text = lines('u,y', signals);
    expect(missingChoice(guessRoles(await tableFrom(text)))).toBe('sampleTime');
    expect((await load(text, { sampleTime: 0.5 })).series.t[3]).toBe(1.5);
  });

  test('without an input column, the log may start at a step of a given size', async () => {
    const text = lines('time,y', (k) => `${k},${6 - 6 * Math.exp(-Math.max(k - 3, 0) / 7)}`);
    expect(missingChoice(guessRoles(await tableFrom(text)))).toBe('step');
    const { K, T, L } = fitModels((await load(text, { step: 2 })).series).models[0].parameters;
    expect([K.value, T.value, L.value]).toEqual([3, 7, 3]);
  });
});

describe('faults in a log', () => {
  test('what is skipped is counted, with its line', async () => {
    const faults = {
      10: '10,1,NaN',
      12: 'link lost',
      14: ',1,3',
      16: '16,,16',
      18: '18,1,-9999',
      20: '20,1,2,3,4',
      30: '9999,1,25',
      39: '39,1',
    };
    const { skipped } = await load(
      `# rig 2\n${lines('t,u,y', (k) => faults[k] ?? `${k},${signals(k)}`)}`,
    );
    expect(
      Object.fromEntries(skipped.map(({ what, count, line }) => [what, [count, line]])),
    ).toEqual({
      'Title and comment lines': [1, 1],
      'Rows without an output': [2, 13],
      'Lines of text among the data': [1, 15],
      'Rows without a time': [1, 17],
      'Missing inputs, held at the last value': [1, 19],
      'Lone spikes in the output': [1, 21],
      'Rows with too many values': [1, 23],
      'Rows with a stray time': [1, 33],
    });
  });

  test('stamps of a coarse clock are spread', async () => {
    const { series } = await load(
      lines('time,u,y', (k) => `10:00:${10 + ((k + 2) >> 2)},${signals(k)}`),
    );
    series.t.forEach((time, k) => expect(time).toBe((k + 2) / 4));
  });

  test("a spreadsheet's serial dates count in days, and seconds since midnight do not", async () => {
    const unit = async (step) =>
      (await load(lines('time,u,y', (k) => `${45355.5 + k * step},${signals(k)}`))).timeUnit;
    expect([await unit(2 / 86400), await unit(0.01)]).toEqual(['d', 's']);
  });

  test("a workbook's times of day run on past midnight", async () => {
    const rows = range(40).map((k) => [((86_390 + k) % 86_400) / 86_400, +(k > 5), k ** 0.5]);
    const parts = unzipSync(workbook({ Log: [['Time', 'u', 'y'], ...rows] }));
    const sheet = strFromU8(parts['xl/worksheets/0.xml']).replace(/r="A\d+"/g, '$& s="0"');
    const styles = '<styleSheet><cellXfs><xf numFmtId="21"/></cellXfs></styleSheet>';
    const { series } = await load(
      zipSync({
        ...parts,
        'xl/worksheets/0.xml': strToU8(sheet),
        'xl/styles.xml': strToU8(styles),
      }),
    );
    expect([...series.t]).toEqual(range(40));
  });

  test('newest first, a restart and a gap', async () => {
    const reversed = await load(lines('time,u,y', (k) => `${39 - k},${signals(39 - k)}`));
    expect([...reversed.series.t]).toEqual(range(40));
    const restarted = await load(lines('time,u,y', (k) => `${k < 12 ? k : k - 12},${signals(k)}`));
    expect([...restarted.series.t]).toEqual(range(28));
    const gapped = await load(lines('time,u,y', (k) => `${k < 20 ? k : k + 30},${signals(k)}`));
    expect(gapped.notes.join()).toContain('Gaps: 1, the longest 31 s');
  });

  test('a stray quote swallows no rows', async () => {
    expect(
      (await load(`"2 inch valve\n${lines('t,u,y', (k) => `${k},${signals(k)}`)}`)).series.t,
    ).toHaveLength(40);
  });
});

describe('refusals', () => {
  const edited = (change) => {
    const parts = unzipSync(workbook({ Log: [[1, 2]] }));
    const path = 'xl/worksheets/0.xml';
    return zipSync({ ...parts, [path]: strToU8(change(strFromU8(parts[path]))) });
  };

  test.each([
    ['empty', () => ''],
    ['No table of numbers', () => 'Dear all,\nthe log is attached.'],
    ['larger than 250 MB', () => new Uint8Array(250_000_001)],
    ['more than 5,000,000 rows', () => '1\n'.repeat(5_000_001)],
    ['more than 1,000 columns', () => '1,'.repeat(2000)],
    ['Line 2 is longer', () => `t\n${'1,'.repeat(1e5)}`],
    ['neither text nor a workbook', () => Uint8Array.from(range(999), (k) => (37 * k + 200) % 256)],
    ['.xls', () => Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0)],
    ['cut short', () => forms.xlsx().subarray(0, 3000)],
    ['not an Excel workbook', () => zipSync({ 'log.csv': forms.csv() })],
    ['cells, which is the limit', () => edited((xml) => xml.replace('r="B1"', 'r="ZZ900000"'))],
    ['rows, which is the limit', () => edited((xml) => xml.replace('row r="1"', 'row r="4e9"'))],
  ])('%s', (message, file) => expect(tableFrom(file())).rejects.toThrow(message));

  test('a workbook that unpacks to far more than it declares', async () => {
    const bomb = zipSync({ 'a.xml': new Uint8Array(251e6) }, { level: 1 });
    await expect(tableFrom(bomb)).rejects.toThrow('unpacks to more than 250 MB');
    const view = new DataView(bomb.buffer);
    view.setUint32(22, 10, true);
    view.setUint32(view.getUint32(bomb.length - 6, true) + 24, 10, true);
    await expect(tableFrom(bomb)).rejects.toThrow('unpacks to more than 250 MB');
  });
});

test('a damaged log gives a finite fit or a message', async () => {
  const files = Object.values(savedForms(synthetic({ ...LAG, count: 24, dt: 5 }))).map((save) =>
    save(),
  );
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(...strToU8('\n\t ,;."-e9#:')));
  const edits = fc.array(fc.tuple(fc.nat(), byte), { maxLength: 30 });
  const property = fc.asyncProperty(
    fc.constantFrom(...files),
    edits,
    fc.nat(300),
    async (file, changes, cut) => {
      const bytes = Uint8Array.from(file.subarray(0, file.length - (cut % 2) * cut));
      for (const [at, value] of changes) bytes[at % bytes.length] = value;
      try {
        const [model] = fitModels((await load(bytes, { sampleTime: 1, step: 1 })).series).models;
        expect(
          Object.values(model.parameters)
            .flatMap(({ value, range }) => [value, ...range])
            .every(Number.isFinite),
        ).toBe(true);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 300, endOnFailure: true });
});
