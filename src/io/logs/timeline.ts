// Puts a log's rows in the order of time.
import { range } from '../../linalg/matrix';
import { differences, extent, median, usualInterval } from '../statistics';

export interface Remarks {
  skip(what: string, row: number): void;
  note(text: string): void;
}

/** A step back of this many intervals is a new start, and a step ahead is a gap. */
const JUMP = 5;

const gather = (times: Float64Array, rows: readonly number[]) =>
  new Float64Array(rows.length).map((_, k) => times[rows[k]]);

/** Leaves out each stamp that lies far outside its neighbours while these agree. */
function withoutStrays(rows: number[], times: Float64Array, far: number, { skip }: Remarks) {
  return rows.filter((row, k) => {
    const [before, time, after] = [times[rows[k - 1]], times[row], times[rows[k + 1]]];
    const stray = before <= after && (time < before - far || time > after + far);
    if (stray) skip('Rows with a stray time', row);
    return !stray;
  });
}

/** Where the time starts again, the longest run. A table in no order at all is kept whole. */
function longestRun(rows: number[], times: Float64Array, far: number, { skip }: Remarks) {
  const starts = range(rows.length).filter(
    (k) => k === 0 || times[rows[k]] < times[rows[k - 1]] - far,
  );
  if (starts.length === 1 || starts.length > rows.length / 10) return rows;
  const runs = starts.map((start, k) => rows.slice(start, starts[k + 1]));
  const longest = runs.reduce((best, run) => (run.length > best.length ? run : best));
  for (const row of runs.filter((run) => run !== longest).flat()) {
    skip('Rows of shorter runs, where the time starts again', row);
  }
  return longest;
}

/** The rows that have a usable time, earliest first. */
export function orderRows(times: Float64Array, remarks: Remarks): number[] {
  let rows = range(times.length).filter((row) => {
    if (Number.isNaN(times[row])) remarks.skip('Rows without a time', row);
    return !Number.isNaN(times[row]);
  });
  const steps = differences(gather(times, rows));
  if (!(extent(steps)[0] < 0)) return rows;
  const moves = steps.filter((step) => step !== 0);
  if (median(moves) < 0) rows.reverse();
  const far = JUMP * median(moves.map(Math.abs));
  rows = longestRun(withoutStrays(rows, times, far, remarks), times, far, remarks);
  if (rows.some((row, k) => times[row] < times[rows[k - 1]])) {
    remarks.note('Some rows were out of order, and have been sorted by time.');
  }
  return rows.sort((a, b) => times[a] - times[b]);
}

/** Spreads the rows that share a stamp over the clock's tick. The first tick may be part over. */
function spread(times: Float64Array, tick: number): void {
  const starts = range(times.length).filter((k) => times[k] !== times[k - 1]);
  const counts = Float64Array.from(starts, (start, k) => (starts[k + 1] ?? times.length) - start);
  const usual = median(counts);
  starts.forEach((start, k) => {
    const partial = k === 0 || k === starts.length - 1;
    const slots = partial ? Math.max(counts[k], usual) : counts[k];
    const first = k === 0 ? slots - counts[k] : 0;
    for (let j = 0; j < counts[k]; j++) times[start + j] += (tick * (first + j)) / slots;
  });
}

/** The times of ordered rows. Tells of repeated stamps, gaps and jitter. */
export function timesOf(
  all: Float64Array,
  rows: readonly number[],
  unit: string,
  { note }: Remarks,
) {
  const times = gather(all, rows);
  const steps = differences(times);
  const tick = usualInterval(times);
  const count = (test: (step: number) => boolean) => steps.filter(test).length;
  const repeats = count((step) => step === 0);
  if (repeats > steps.length / 5) {
    spread(times, tick);
    note(
      `Repeated time stamps: ${repeats}. The clock is coarser than the sampling, so they were spread evenly.`,
    );
  } else if (repeats > 0) note(`Repeated time stamps: ${repeats}. The later row's input holds.`);
  const gaps = count((step) => step > JUMP * tick);
  if (gaps > 0) {
    const longest = Number(extent(steps)[1].toPrecision(3));
    note(`Gaps: ${gaps}, the longest ${longest} ${unit}. The input is taken to hold across them.`);
  }
  if (count((step) => step > 0 && Math.abs(step / tick - 1) > 0.05) > steps.length / 10) {
    note('The sampling is uneven. Each sample is used at its own time.');
  }
  return times;
}
