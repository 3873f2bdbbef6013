import { range, tabulate, zeros } from '../../linalg/matrix';
import { inputCount, outputCount, type System } from '../../lti/system';
import { heldOver } from './discretise';
import { addTo, fromForms, inSamples, type Form, type Recurrence } from './recurrence';
import { retimed, type Path } from './retiming';

export interface Hold {
  readonly sampleTime: number;
  /** The number of inputs, from the first, that the controller writes, and how late it does. */
  readonly controls: number;
  readonly delay: number;
  /** More outputs: one of the plant's own, this long before each sample. */
  readonly between?: readonly { readonly output: number; readonly earlier: number }[];
}

function grouped(paths: readonly Path[], key: (path: Path) => unknown): Path[][] {
  const groups = new Map<unknown, Path[]>();
  for (const path of paths) {
    if (!groups.get(key(path))?.push(path)) groups.set(key(path), [path]);
  }
  return [...groups.values()];
}

/**
 * The plant between a hold and a sampler, exact for any dead time (Åström and Wittenmark,
 * "Computer-Controlled Systems"). Samples are taken just before the controller's outputs change.
 */
export function heldPlant(system: System, hold: Hold): Recurrence & { readonly exact: boolean } {
  const { sampleTime: T, controls, between = [] } = hold;
  const { states: n, paths: own, exact } = retimed(system);
  const isControl = (col: number) => col >= n && col < n + controls;
  const paths = own.map((p) => (isControl(p.col) ? { ...p, delay: p.delay + hold.delay } : p));
  const lags = range(inputCount(system)).map(() => new Set([0]));
  const past = (input: number, lag: number) => (lags[input].add(lag), `u${input} ${lag}`);

  const A = zeros(n, n);
  for (const { row, col, gain } of paths) if (row < n && col < n) A.data[row * n + col] += gain;
  const drives = grouped(
    paths.filter(({ row, col }) => row < n && col >= n),
    ({ col, delay }) => `${col} ${delay}`,
  );
  const B = tabulate(n, drives.length, (i, j) =>
    drives[j].reduce((sum, { row, gain }) => sum + (row === i ? gain : 0), 0),
  );
  const known = new Map<number, ReturnType<typeof heldOver>>();
  const over = (h: number) => known.get(h) ?? known.set(h, heldOver(A, B, h)).get(h) ?? { A, B };

  /** The change of state i in the time h ≤ T after a sample. */
  function change(i: number, h: number): Form<string> {
    const form = new Map(range(n).map((j) => [`x${j}`, over(h).A.data[i * n + j]]));
    drives.forEach(([{ col, delay }], j) => {
      const { whole, rest } = inSamples(delay, T);
      const [all, late] = [h, Math.max(h - rest, 0)].map((t) => over(t).B.data[i * B.cols + j]);
      if (late !== 0) addTo(form, [[past(col - n, whole), late]]);
      if (all !== late) addTo(form, [[past(col - n, whole + 1), all - late]]);
    });
    return form;
  }

  const states = range(n).map((i) => ({ key: `x${i}`, lag: 0, form: change(i, T) }));
  const wanted = [
    ...range(outputCount(system)).map((output) => ({ output, earlier: 0 })),
    ...between,
  ];
  const outputs = wanted.map(({ output, earlier }) => {
    const form: Form<string> = new Map();
    const reaching = paths.filter(({ row }) => row === n + output);
    for (const group of grouped(reaching, ({ delay }) => delay)) {
      const { whole, rest } = inSamples(group[0].delay + earlier, T);
      const lag = whole + Number(rest > 0);
      const part: Form<string> = new Map();
      for (const { col, gain } of group) {
        if (col >= n) addTo(form, [[past(col - n, isControl(col) ? whole + 1 : lag), gain]]);
        else addTo(part, [[`x${col}`, 1], ...(rest > 0 ? change(col, T - rest) : [])], gain);
      }
      if (lag === 0 || part.size === 0) addTo(form, part);
      else form.set(`y${states.length}`, 1);
      if (lag > 0 && part.size > 0) states.push({ key: `y${states.length}`, lag, form: part });
    }
    return form;
  });
  lags.forEach((used, input) =>
    [...used]
      .sort((a, b) => a - b)
      .reduce((last, lag) => {
        const form = new Map([[past(input, last), 1]]);
        states.push({ key: past(input, lag), lag: lag - last, form });
        return lag;
      }),
  );
  return {
    ...fromForms(
      states,
      lags.map((_, input) => past(input, 0)),
      outputs,
    ),
    exact,
  };
}
