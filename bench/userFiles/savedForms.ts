// One log, saved in the ways that people and loggers save it.
import { strToU8, zipSync } from 'fflate';
import type { Series } from '../../src/io/logs/series';

type Cell = string | number;
type Cells = readonly (readonly Cell[])[];

const PACKAGE = 'http://schemas.openxmlformats.org';

/** A minimal xlsx file with these sheets. */
export function workbook(sheets: Record<string, Cells>): Uint8Array {
  const cell = (value: Cell, address: string) =>
    typeof value === 'number'
      ? `<c r="${address}"><v>${value}</v></c>`
      : `<c r="${address}" t="inlineStr"><is><t>${value}</t></is></c>`;
  const row = (cells: readonly Cell[], i: number) =>
    `<row r="${i + 1}">${cells.map((value, j) => cell(value, String.fromCharCode(65 + j) + (i + 1))).join('')}</row>`;
  const names = Object.keys(sheets);
  const each = (write: (name: string, k: number) => string) => names.map(write).join('');
  const parts = {
    'xl/workbook.xml': `<workbook xmlns:r="${PACKAGE}/officeDocument/2006/relationships"><sheets>${each((name, k) => `<sheet name="${name}" sheetId="${k + 1}" r:id="r${k}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each((_, k) => `<Relationship Id="r${k}" Type="${PACKAGE}/officeDocument/2006/relationships/worksheet" Target="worksheets/${k}.xml"/>`)}</Relationships>`,
    ...Object.fromEntries(
      names.map((name, k) => [
        `xl/worksheets/${k}.xml`,
        `<worksheet><sheetData>${sheets[name].map(row).join('')}</sheetData></worksheet>`,
      ]),
    ),
  };
  return zipSync(
    Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)])),
  );
}

/** Shortly before a midnight that also ends a month. */
const START = Date.UTC(2024, 0, 31, 23, 59, 0);

/** The files by the name of their form. Times must be whole milliseconds. */
export function savedForms({ t, u, y }: Series): Record<string, () => Uint8Array> {
  const header = ['Time (s)', 'Heater (%)', 'Temperature (°C)'];
  const rows = Array.from(t, (time, k) => [time, u[k], y[k]]);
  const text = (cells: Cells, separator = ',', end = '\n') =>
    cells.map((row) => row.join(separator) + end).join('');
  const utf8 = (cells: Cells, separator?: string, end?: string) =>
    strToU8(text(cells, separator, end));
  const commas = () => [header, ...rows.map((row) => row.map((x) => String(x).replace('.', ',')))];
  const timed =
    (names: string[], write: (iso: string, ms: number) => Cell[], separator?: string) => () => {
      const cells = rows.map(([time, ...rest]) => {
        const ms = Math.round(1000 * time);
        return [...write(new Date(START + ms).toISOString(), ms), ...rest];
      });
      return utf8([[...names, ...header.slice(1)], ...cells], separator);
    };
  const [clock, day, month] = [
    [11, 23],
    [8, 10],
    [5, 7],
  ].map(
    ([from, to]) =>
      (iso: string) =>
        iso.slice(from, to),
  );
  const twelveHours = (iso: string) =>
    `${+iso.slice(11, 13) % 12 || 12}${iso.slice(13, 23)} ${+iso.slice(11, 13) < 12 ? 'AM' : 'PM'}`;
  const utf16 = () => Buffer.from(`\ufeff${text([header, ...rows], '\t', '\r\n')}`, 'utf16le');
  return {
    csv: () => utf8([header, ...rows]),
    tabs: () => utf8([header, ...rows], '\t', '\r\n'),
    spaces: () => utf8([header, ...rows], ' '),
    aligned: () =>
      utf8(
        [header, ...rows].map((row) => row.map((x) => String(x).padStart(26))),
        '',
      ),
    'decimal commas': () => utf8(commas(), ';'),
    'decimal commas and spaces': () => utf8(commas(), ' '),
    'quoted decimal commas': () => utf8(commas().map((row) => row.map((x) => `"${x}"`))),
    'title and comments': () =>
      utf8([
        ['Bump test, rig 2, day 3'],
        ['Gain', 2],
        [],
        header,
        ...rows.slice(0, 5),
        ['# paused'],
        [],
        ...rows.slice(5),
        ['End of log'],
      ]),
    'commented header': () => utf8([['# rig 2'], ['# t', 'u', 'y'], ...rows], ' '),
    'row of units': () =>
      utf8([
        ['Time', 'Heater', 'Temperature'],
        ['ms', '%', '°C'],
        ...rows.map(([time, ...rest]) => [Math.round(1000 * time), ...rest]),
      ]),
    'no header': () => utf8(rows),
    'index column': () => utf8([['', ...header], ...rows.map((row, k) => [k, ...row])]),
    'other order': () => utf8([header, ...rows].map((row) => row.toReversed())),
    'UTF-16': utf16,
    'UTF-16, big-endian': () => utf16().swap16(),
    'Windows-1252': () => Buffer.from(text(commas(), ';', '\r'), 'latin1'),
    minutes: () =>
      utf8([
        ['Time [min]', ...header.slice(1)],
        ...rows.map(([time, ...rest]) => [time / 60, ...rest]),
      ]),
    'Unix time': timed(['timestamp'], (_, ms) => [START + ms]),
    'Chinese names': () =>
      utf8([['时间', '加热', '温度', '状态'], ...rows.map((row) => [...row, '手动运行中'])]),
    'ISO dates': timed(['Logged'], (iso) => [iso]),
    'clock past midnight': timed(['Clock'], (iso) => [clock(iso)]),
    'day first': timed(
      ['Date', 'Time'],
      (iso) => [`${day(iso)}/${month(iso)}/2024`, clock(iso)],
      ';',
    ),
    'month first': timed(['Time'], (iso) => [
      `${+month(iso)}/${+day(iso)}/2024 ${twelveHours(iso)}`,
    ]),
    'dates and spaces': timed(['Time'], (iso) => [iso.slice(0, 10), clock(iso)], ' '),
    xlsx: () => workbook({ Notes: [['Rig', 2]], Log: [['Bump test'], [], header, ...rows] }),
  };
}
