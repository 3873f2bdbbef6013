// Collects a column's cells. What one cell leaves in doubt, the whole column decides.
import { extent } from '../statistics';
import { readCell, type Mark } from './numbers';
import { DAY, readStamp, type Stamp } from './stamps';

export class NumberColumn {
  private readonly values: number[] = [];
  private readonly doubts: Record<Mark, number[]> = { '.': [], ',': [] };
  /** How many cells prove each mark to be the decimal one. */
  readonly proofs: Record<Mark, number> = { '.': 0, ',': 0 };
  unit?: string;

  add(cell: string): void {
    const reading = readCell(cell);
    this.unit ??= reading?.unit;
    if (!reading || (reading.unit ?? this.unit) !== this.unit) return void this.values.push(NaN);
    if (reading.mark && reading.doubtful) this.doubts[reading.mark].push(this.values.length);
    else if (reading.mark) this.proofs[reading.mark]++;
    this.values.push(reading.value);
  }

  /** The values, or NaN. `fileMark` is the decimal mark that the other columns prove. */
  finish(fileMark: Mark | undefined, note: (text: string) => void): Float64Array {
    const values = Float64Array.from(this.values);
    const mark = decimalMark([this]) ?? fileMark;
    const grouping = mark ? this.doubts[mark === '.' ? ',' : '.'] : [];
    for (const row of grouping) values[row] = Math.round(1000 * values[row]);
    if (!mark && this.doubts[','].length > 0) {
      note('A comma before three digits was read as a decimal comma: 1,250 is 1.25.');
    }
    return values;
  }
}

export function decimalMark(columns: readonly NumberColumn[]): Mark | undefined {
  const count = (mark: Mark) => columns.reduce((sum, { proofs }) => sum + proofs[mark], 0);
  return count(',') > count('.') ? ',' : count('.') > 0 ? '.' : undefined;
}

/** Removes the jumps of a clock that starts again after `period`. */
function unwrap(times: Float64Array, period: number): Float64Array {
  let last = NaN;
  return times.map((time) => {
    const unwrapped = time + period * (Math.round((last - time) / period) || 0);
    if (!Number.isNaN(time)) last = unwrapped;
    return unwrapped;
  });
}

export class StampColumn {
  private readonly dates: [number[], number[]] = [[], []];
  private readonly clocks: number[] = [];
  private form: Stamp['form'];
  hasDate = false;
  hasClock = false;

  add(cell: string): void {
    const stamp = readStamp(cell);
    this.dates[0].push(stamp?.date?.[0] ?? NaN);
    this.dates[1].push(stamp?.date?.[1] ?? NaN);
    this.clocks.push(stamp ? (stamp.clock ?? 0) : NaN);
    this.form ??= stamp?.form;
    this.hasDate ||= stamp?.date !== undefined;
    this.hasClock ||= stamp?.clock !== undefined;
  }

  /** Of month first and day first, the reading that gives more dates, and then the shorter log. */
  private midnights(note: (text: string) => void): Float64Array {
    const [month, day] = this.dates.map((list) => {
      const values = Float64Array.from(list);
      const [first, last] = extent(values);
      return { values, span: last - first, faults: values.filter(Number.isNaN).length };
    });
    if (month.faults !== day.faults) return (month.faults < day.faults ? month : day).values;
    if (month.span !== day.span) {
      const order = month.span < day.span ? 'month' : 'day';
      note(`Dates such as 01/02/2024 were read ${order} first, which makes the log the shorter.`);
    }
    return (month.span < day.span ? month : day).values;
  }

  /** Seconds from the earliest stamp. `neighbour` may hold the dates that this column lacks. */
  finish(neighbour: StampColumn | undefined, note: (text: string) => void): Float64Array {
    const dated = [this, neighbour].find((column) => column?.hasDate);
    const midnights = dated?.midnights(note);
    const clocks = Float64Array.from(this.clocks);
    const times = midnights
      ? clocks.map((clock, row) => clock + midnights[row])
      : this.undated(clocks, note);
    const [first] = extent(times);
    return times.map((time) => Math.round(1e6 * (time - first)) / 1e6);
  }

  private undated(clocks: Float64Array, note: (text: string) => void): Float64Array {
    if (this.form !== 'short') return unwrap(clocks, this.form === 'minutes' ? 3600 : DAY);
    const inHours = extent(clocks)[1] <= DAY;
    const reading = inHours ? 'hours and minutes' : 'minutes and seconds';
    note(`Times such as 12:34 were read as ${reading}. If that is wrong, give the sample time.`);
    return inHours
      ? unwrap(clocks, DAY)
      : unwrap(
          clocks.map((clock) => clock / 60),
          3600,
        );
  }
}
