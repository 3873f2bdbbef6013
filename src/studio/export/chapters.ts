// What the printable report says.
import type { Answer } from '../../../workers/exporter';
import type { Design } from '../../design/design';
import { isUncertain } from '../../design/uncertainty';
import { goalType } from '../../goals';
import type { Chapter, Table } from '../../io/export/report';
import { blockType } from '../../loop/blocks';
import type { Block } from '../../loop/blockType';
import { goalFigures } from '../goals/goalFigures';
import { marginFigures } from '../plots/readouts/figures';
import { formatNumber, unitsOf } from '../units';
import { formsOf, pidTitle } from './gainTable';
import { MARGIN_HEADINGS, marginCells } from './marginCells';
import type { Image } from './svg';

/** A larger matrix is given by its size alone. */
const MOST_ENTRIES = 100;

function valueText(value: unknown): string {
  if (typeof value === 'number') return formatNumber(value, 6);
  if (!Array.isArray(value)) return typeof value === 'string' ? value : JSON.stringify(value);
  if (!Array.isArray(value[0])) return value.map(valueText).join(', ');
  const large = value.flat().length > MOST_ENTRIES;
  return large
    ? `a ${value.length}×${value[0].length} matrix`
    : `[${value.map(valueText).join('; ')}]`;
}

const fieldsText = (
  item: Readonly<Record<string, unknown>>,
  fields: Readonly<Record<string, { label: string }>>,
  between: string,
) =>
  Object.entries(fields)
    .flatMap(([name, { label }]) =>
      item[name] === undefined ? [] : `${label} = ${valueText(item[name])}`,
    )
    .join(between);

const blockTable = (blocks: readonly Block[]): Table => ({
  head: ['Block', 'Type', 'Signals', 'Definition'],
  rows: blocks.map((block) => {
    const { label, fields } = blockType(block);
    return [
      block.name,
      label,
      `${block.in.join(', ')} → ${block.out.join(', ')}`,
      fieldsText(block, fields, '\n'),
    ];
  }),
});

function variations({ parameters = {}, models = [] }: Design): Table[] {
  const values = Object.entries(parameters).map(([name, { value, range, tune, uncertain }]) => [
    name,
    valueText(value),
    [tune && 'tuned', uncertain && 'uncertain', range && `from ${range[0]} to ${range[1]}`]
      .filter(Boolean)
      .join(', '),
  ]);
  const changes = models.map(({ name, parameters: own, blocks = {} }) => {
    const fields = Object.entries(blocks).flatMap(([block, changed]) =>
      Object.entries(changed).map(([field, value]) => [`${block}.${field}`, value] as const),
    );
    const all = [...Object.entries(own ?? {}), ...fields];
    return [name, all.map(([key, value]) => `${key} = ${valueText(value)}`).join('\n') || 'none'];
  });
  const tables = [
    { head: ['Parameter', 'Value', 'Use'], rows: values },
    { head: ['Model', 'Changes'], rows: changes },
  ];
  return tables.filter(({ rows }) => rows.length > 0);
}

function goalTable(design: Design, { report }: Answer<'summary'>): Table {
  const rows = design.goals.flatMap((goal) => {
    const found = report.goals.find(({ name }) => name === goal.name);
    if (!found) return [];
    const type = goalType(goal);
    const verdict = found.met === null ? 'No limit' : found.met ? 'Met' : 'Not met';
    return [
      [
        goal.name + (found.hard ? ' (hard)' : ''),
        verdict +
          (isUncertain(design) ? ', nominally' : '') +
          (found.basis === 'sampled' ? ' (sampled)' : ''),
        goalFigures(found, type.reading(goal), unitsOf(design)),
        `${type.label}: ${fieldsText(goal, type.fields, '; ')}`,
      ],
    ];
  });
  return { head: ['Goal', 'Verdict', 'Result', 'Definition'], rows };
}

export function chaptersOf(
  design: Design,
  summary: Answer<'summary'>,
  diagram: Image,
  plots: readonly Image[],
): Chapter[] {
  const { report, controller, pids, margins } = summary;
  const units = unitsOf(design);
  const time = units.time.symbol;
  const own = design.blocks.filter(({ name }) => controller.includes(name));
  const gains = pids.map((pid) => ({
    head: ['Form', `Gains of ${pidTitle(pid)}`],
    rows: formsOf(pid, time, time).map(({ title, formula, figures, reason }) => [
      `${title}: ${formula.replaceAll(' ', '\u00a0')}`,
      reason ?? figures.map((pair) => pair.join('\u00a0')).join(', '),
    ]),
  }));
  const several = (design.models?.length ?? 0) > 1;
  const where = report.unstableModels?.length ? ` in ${report.unstableModels.join(', ')}` : '';
  const which = isUncertain(design)
    ? 'nominal closed loop, of which all figures speak,'
    : 'closed loop';
  const stability = report.stable
    ? `The ${which} is stable${several ? ' in every model; the margins are the worst among them' : ''}.`
    : `The ${which} is unstable${where}.`;
  const marginRows = margins.map(({ at, models }) => [
    at,
    ...marginCells(models, units),
    report.stable ? marginFigures(models, units)[2].value : '–',
  ]);
  return [
    {
      title: 'Plant',
      parts: [
        [diagram],
        blockTable(design.blocks.filter((b) => !own.includes(b))),
        ...variations(design),
      ],
    },
    { title: 'Goals', parts: [report.goals.length > 0 ? goalTable(design, summary) : 'None.'] },
    { title: 'Controller', parts: [blockTable(own), ...gains] },
    {
      title: 'Stability and margins',
      parts: [
        stability,
        ...(report.certificate
          ? [
              report.certificate.claims.join(' '),
              `Assumptions: ${report.certificate.assumptions.join(' ')}`,
            ]
          : []),
        ...report.warnings,
        ...(margins.length > 0
          ? [{ head: ['Loop at', ...MARGIN_HEADINGS, 'Delay margin'], rows: marginRows }]
          : []),
      ],
    },
    { title: 'Plots', parts: [plots] },
  ];
}
