import { InputError } from '../../lti/inputError';
import { requireTableSize } from '../dataLimits';
import { decimalMark, NumberColumn, StampColumn } from './columns';
import { findLayout, hasValues, holdsValue, isBlank, isComment } from './layout';
import type { Layout, Row, Rows } from './layout';

export interface Column {
  /** As in the header; empty if there is none. */
  readonly name: string;
  /** The values of a `clock` or a `date` are seconds from the earliest. */
  readonly kind: 'number' | 'clock' | 'date';
  /** NaN where a cell holds no value. */
  readonly values: Float64Array;
}

/** Rows or values that were left out for one reason. */
export interface Skipped {
  readonly what: string;
  readonly count: number;
  /** The line of the first, from 1. */
  readonly line: number;
}

export interface Table {
  readonly columns: readonly Column[];
  /** The line of each row, from 1. */
  readonly lines: Uint32Array;
  /** The first rows as they were written. */
  readonly head: readonly Row[];
  readonly skipped: readonly Skipped[];
  /** How what was ambiguous has been read. */
  readonly notes: readonly string[];
}

/** Counts what is left out, by reason. */
export class Tally {
  private readonly found = new Map<string, { what: string; count: number; line: number }>();

  add(what: string, line: number): void {
    const entry = this.found.get(what);
    if (entry) entry.count++;
    else this.found.set(what, { what, count: 1, line });
  }

  list(): Skipped[] {
    return [...this.found.values()];
  }
}

export const describeSkipped = ({ what, count, line }: Skipped): string =>
  `${what}: ${count} (${count > 1 ? 'from ' : ''}line ${line})`;

export const columnLabel = ({ columns }: Table, index: number): string =>
  columns[index].name || `Column ${index + 1}`;

const HEAD_ROWS = 5;
/** The layout is judged from this many rows with values, which must come within the first rows. */
const SAMPLE = { values: 600, rows: 10_000 };

class TableBuilder {
  private readonly readers: (NumberColumn | StampColumn)[];
  private readonly lines: number[] = [];
  private readonly head: Row[] = [];
  private readonly tally = new Tally();
  private line = 0;
  private above = 0;

  constructor(private readonly layout: Layout) {
    this.readers = layout.columns.map(({ stamps }) => new (stamps ? StampColumn : NumberColumn)());
  }

  add(row: Row): void {
    const { layout, readers, tally } = this;
    const line = ++this.line;
    if (isBlank(row)) return;
    if (line <= layout.first) {
      if (++this.above > layout.headerRows) tally.add('Title and comment lines', 1);
    } else if (isComment(row[0])) tally.add('Title and comment lines', line);
    else if (!row.some(holdsValue)) tally.add('Lines of text among the data', line);
    else if (row.length > readers.length && row.slice(readers.length).some(holdsValue)) {
      tally.add('Rows with too many values', line);
    } else {
      requireTableSize(this.lines.push(line), readers.length);
      if (this.head.length < HEAD_ROWS) this.head.push(row.map((cell) => cell.slice(0, 40)));
      for (let k = 0; k < readers.length; k++) readers[k].add(row[k] ?? '');
    }
  }

  finish(): Table {
    const { readers } = this;
    const notes = new Set<string>();
    const note = (text: string) => void notes.add(text);
    const mark = decimalMark(readers.filter((reader) => reader instanceof NumberColumn));
    const stamps = readers.filter((reader) => reader instanceof StampColumn);
    const dates = stamps.find(({ hasClock }) => !hasClock);
    const columns = readers.map((reader, k): Column => {
      const { name } = this.layout.columns[k];
      if (reader instanceof StampColumn) {
        const kind = reader.hasClock ? 'clock' : 'date';
        return { name, kind, values: reader.finish(dates, note) };
      }
      const unit = reader.unit && !name.includes('(') ? ` (${reader.unit})` : '';
      return { name: (name + unit).trim(), kind: 'number', values: reader.finish(mark, note) };
    });
    const lines = Uint32Array.from(this.lines);
    return { columns, lines, head: this.head, skipped: this.tally.list(), notes: [...notes] };
  }
}

function begin(top: readonly Row[]): TableBuilder {
  const layout = findLayout(top);
  if (!layout) {
    throw new InputError(
      'No table of numbers was found. A log has one row for each sample, with columns for the time, the input and the output. A frequency response has one for each frequency.',
    );
  }
  const builder = new TableBuilder(layout);
  top.forEach((row) => builder.add(row));
  return builder;
}

/** Reads rows in one pass, keeping numbers only. */
export function readTable(rows: Rows): Table {
  const top: Row[] = [];
  let builder: TableBuilder | undefined;
  let withValues = 0;
  rows((row) => {
    if (builder) return builder.add(row);
    requireTableSize(top.push(row), row.length);
    if (hasValues(row)) withValues++;
    if (withValues >= SAMPLE.values || top.length >= SAMPLE.rows) builder = begin(top);
  });
  return (builder ?? begin(top)).finish();
}
