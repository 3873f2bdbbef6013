// `loopwright sdp` on a problem of the workbench.
import { decodeText } from '../design/text';
import { languageOf, parseSheet, readOptions, type SheetOptions } from '../io/workbench/sheet';
import { attempt, type Result, type Step } from '../io/workbench/solve';
import { headline, VERDICT_WORDS } from '../io/workbench/verdict';
import { toRows } from '../linalg/matrix';
import { counted, InputError } from '../lti/inputError';
import { columns, figure, printable } from './output';

/** Whether a file is a saved problem or a problem's bare text, and so no SDPA file. */
export function isForWorkbench(bytes: Uint8Array, name: string): boolean {
  const head = decodeText(bytes.subarray(0, 100_000));
  return /\.(json|lmi)$/i.test(name) || /^\s*\{\s*"/.test(head) || languageOf(head) === 'lmi';
}

function jsonOf({ status, examined, dimacs, seconds, solver, history }: Result) {
  const { objective = null, shown = [], rows = [] } = examined ?? {};
  const values = shown.map(({ label, value }) => [
    label,
    value.data.length === 1 ? value.data[0] : toRows(value),
  ]);
  const iterations = history.at(-1)?.iteration ?? 0;
  return {
    status,
    objective,
    dimacs,
    seconds,
    solver,
    iterations,
    values: Object.fromEntries(values),
    constraints: rows,
  };
}

function linesOf(result: Result): string[] {
  const { title, detail } = headline(result);
  const { objective, solver, iterations, seconds, constraints } = jsonOf(result);
  const rows = constraints.map(({ line, text, margin, verdict }) => [
    line ? `line ${line}` : '',
    text,
    figure(margin),
    VERDICT_WORDS[verdict],
  ]);
  const values = (result.examined?.shown ?? []).filter(({ value }) => value.data.length > 0);
  return [
    `${title}${objective === null ? '' : `, with the objective ${Number(objective.toPrecision(9))}`}. ${detail}`,
    ...(rows.length > 0 ? ['', 'Margins:', ...columns(rows)] : []),
    ...values.flatMap(({ label, value }) => [
      '',
      `${label} =`,
      ...columns(toRows(value).map((row) => row.map(figure))),
    ]),
    '',
    `Solver ${solver}, ${counted(iterations, 'step')} in ${seconds.toFixed(2)} s.`,
  ];
}

/** Solves the file and prints the answer. `given` options win over the file's own. */
export function solveWorkbenchFile(
  bytes: Uint8Array,
  name: string,
  { json, ...given }: SheetOptions & { json?: boolean },
  onStep: (step: Step) => void,
): void {
  const sheet = parseSheet(bytes, name);
  const options = readOptions({ ...sheet.options, ...given });
  const { mistake, result } = attempt({ ...sheet, options }, false, (soFar) =>
    soFar.result?.history.slice(-1).forEach(onStep),
  );
  if (!result) throw new InputError(mistake?.message ?? 'It was not solved.');
  for (const problem of result.examined?.problems ?? [])
    console.error(printable(`Warning: ${problem}`));
  console.log(json ? JSON.stringify(jsonOf(result)) : linesOf(result).map(printable).join('\n'));
}
