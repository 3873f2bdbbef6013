import type { Certificate } from '../design/certificate';
import type { Design } from '../design/design';
import { Family } from '../design/family';
import type { GoalReport, Report } from '../design/report';
import { describeScenario } from '../design/uncertainty';
import { goalType } from '../goals';
import { within } from '../lti/inputError';
import { loopMargins, type LoopMargins } from '../views/loopMargins';
import type { ReportOptions } from './arguments';

/** Users' text without the control characters that a terminal would obey. */
export const printable = (text: string): string => text.replace(/\p{Cc}/gu, ' ');

export const figure = (value: number) =>
  Number.isFinite(value) ? String(Number(value.toPrecision(5))) : value < 0 ? '-inf' : 'inf';

export function columns(rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0].map((_, k) => Math.max(...rows.map((row) => row[k].length)));
  return rows.map((row) =>
    `  ${row.map((cell, k) => cell.padEnd(widths[k])).join('  ')}`.trimEnd(),
  );
}

function goalRow(
  { goals }: Design,
  { name, value, met, hard, basis, model, detail, worstFound, worstAt }: GoalReport,
): string[] {
  const goal = goals.find((candidate) => candidate.name === name);
  const { limit, atLeast } = (goal && goalType(goal).reading(goal)) ?? {};
  const where = worstAt
    ? [
        `nominally ${figure(value)}`,
        `worst found at ${describeScenario({ point: worstAt, model })}`,
      ]
    : [model !== undefined && `worst in ${model}`];
  return [
    name,
    figure(worstFound ?? value),
    limit === undefined ? '' : `${atLeast ? '>=' : '<='} ${figure(limit)}`,
    met === null ? 'optimised' : met ? 'met' : 'MISSED',
    [hard && 'hard', basis, detail, ...where].filter(Boolean).join(', '),
  ];
}

function stability({ stable, unstableModels = [], abscissa }: Report): string {
  if (stable) return `The loop is stable${abscissa ? ' in the worst case found' : ''}.`;
  if (abscissa) {
    const { worstAt: point, model } = abscissa;
    return `The loop is UNSTABLE at ${describeScenario({ point, model }, 7)}.`;
  }
  const where = unstableModels.length > 0 ? ` in ${unstableModels.join(', ')}` : '';
  return `The loop is UNSTABLE${where}.`;
}

function marginLines(loop: LoopMargins, signal: string, unit: string): string[] {
  const at = (frequency: number) => `at ${figure(frequency)} rad/${unit}`;
  const rows = [
    ...loop.gainMargins.map((m) => ['gain margin', `x ${figure(m.ratio)}`, at(m.frequency)]),
    ...loop.phaseMargins.map((m) => ['phase margin', `${figure(m.degrees)} deg`, at(m.frequency)]),
    ['delay margin', `${figure(loop.delayMargin)} ${unit}`, ''],
    ['Ms', figure(loop.Ms), ''],
    ['Mt', figure(loop.Mt), ''],
  ];
  return [
    '',
    `Loop broken at ${signal}:`,
    ...columns(rows),
    ...(loop.note ? [`  ${loop.note}`] : []),
  ];
}

const certificateLines = ({ claims, assumptions }: Certificate) => [
  '',
  ...claims,
  'Assumptions:',
  ...assumptions.map((sentence) => `  ${sentence}`),
];

/** The margins that `--loop` asks for, in the first model. */
export const marginsAt = (design: Design, signal: string): LoopMargins =>
  within('--loop', {}, () => loopMargins(new Family(design, 'fixed').loop(0), signal));

/** Prints a report as text or JSON, and sets the exit status. `extra` is for JSON, `closing` for text. */
export function printReport(
  design: Design,
  report: Report,
  { json, check, loop: signal }: ReportOptions,
  extra: object = {},
  closing: readonly string[] = [],
): void {
  const loop = signal === undefined ? undefined : marginsAt(design, signal);
  if (check && (!report.stable || report.goals.some(({ met }) => met === false)))
    process.exitCode = 1;
  for (const warning of report.warnings) console.error(printable(`Warning: ${warning}`));
  if (json) return console.log(JSON.stringify({ ...report, loop, ...extra }));
  const lines = [
    stability(report),
    ...(report.goals.length > 0 ? columns(report.goals.map((goal) => goalRow(design, goal))) : []),
    ...(report.certificate ? certificateLines(report.certificate) : []),
    ...(loop ? marginLines(loop, signal ?? '', design.timeUnit ?? 's') : []),
    ...closing,
  ];
  console.log(lines.map(printable).join('\n'));
}
