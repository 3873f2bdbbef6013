// What the generators share: the heading of a file, and a program's statements in any language.
import { TIME_UNITS } from '../../design/timeUnits';
import type { DelayLine, Linear, Role, Variable } from '../../views/sampled/equations';
import type { Implementation } from '../../views/sampled/implementation';
import type { Assessment } from '../../views/sampled/preview';
import type { Program } from '../../views/sampled/program';
import { METHOD_NAMES } from '../../views/sampled/settings';
import { commentText, figure } from './plainText';

const LINE_LENGTH = 72;

export interface Source extends Implementation {
  /** From `codeName`. */
  readonly name: string;
  readonly assessment: Assessment;
}

export interface Dialect {
  number(value: number): string;
  /** A name that lasts between samples, as the step routine refers to it. */
  member(name: string): string;
  comment(text: string): string;
  /** Joins the rows of a long expression. */
  wrap(rows: readonly string[]): string;
  assign(target: string, value: string): string;
  when(condition: string, statement: string): string;
  element(array: string, index: string): string;
  /** The next index into a ring buffer. */
  following(index: string, length: number): string;
}

export const withRole = ({ variables }: Program, ...roles: Role[]): Variable[] =>
  variables.filter(({ role }) => roles.includes(role));

export const LASTING: Role[] = ['output', 'setting', 'state'];

export const headOf = ({ name }: DelayLine): string => `head_${name}`;

/** A declaration, with the variable's note beside it. */
export const noted = (dialect: Dialect, text: string, { note }: Pick<Variable, 'note'>): string =>
  note ? `${text}  ${dialect.comment(commentText(note))}` : text;

/** Packs words into rows that fit a line. */
function inRows(words: readonly string[]): string[] {
  const rows: string[] = [];
  for (const word of words) {
    const fits = rows.length > 0 && rows[rows.length - 1].length + word.length < LINE_LENGTH;
    rows.push(fits ? `${rows.pop()} ${word}` : word);
  }
  return rows;
}

/** The body of the step routine. */
export function statementsIn(dialect: Dialect, { statements }: Program): string[] {
  const nameOf = ({ name, role }: Variable) =>
    LASTING.includes(role) ? dialect.member(name) : name;
  const expression = (terms: Linear) => {
    const words = terms.map(({ gain, times, of }, k) => {
      const size = Math.abs(gain) === 1 ? [] : [dialect.number(Math.abs(gain))];
      const sign = k === 0 ? (gain < 0 ? '-' : '') : gain < 0 ? '- ' : '+ ';
      return sign + [...size, ...(times ? [times.name] : []), nameOf(of)].join(' * ');
    });
    const rows = inRows(words);
    return rows.length > 1 ? dialect.wrap(rows) : (rows[0] ?? dialect.number(0));
  };
  return statements.flatMap((statement) => {
    if (statement.kind === 'comment') return ['', dialect.comment(statement.text)];
    if ('line' in statement) {
      const { line } = statement;
      const head = dialect.member(headOf(line));
      const slot = dialect.element(dialect.member(line.name), head);
      if (statement.kind === 'read') return dialect.assign(line.reading.name, slot);
      const moved = dialect.assign(head, dialect.following(head, line.length));
      return [dialect.assign(slot, nameOf(line.source)), moved];
    }
    const [target, value] = [nameOf(statement.target), expression(statement.value)];
    const assignment = dialect.assign(target, value);
    if (statement.kind === 'set') return assignment;
    if (statement.kind === 'manual') return dialect.when(dialect.member('manual'), assignment);
    return dialect.when(
      `${target} ${statement.kind === 'atMost' ? '>' : '<'} ${value}`,
      assignment,
    );
  });
}

/**
 * What a file is and how it was made, as lines for a comment. The first two hold nothing of the
 * user's, since interpreters read an encoding from them.
 */
export function heading({ loop, sampling, program, assessment }: Source, what: string): string[] {
  const { design, blocks } = loop.split;
  const { sampleTime, method, prewarp, delay, trackingTime } = sampling;
  const unit = commentText(design.timeUnit ?? 's').slice(0, 20);
  const seconds = unit === 's' ? undefined : TIME_UNITS.get(unit);
  const warped = method === 'tustin' && prewarp > 0;
  const { stable, exact, basis, margins } = assessment;
  const caveat = basis ? `, on ${commentText(basis)}` : exact ? '' : ' (dead time approximated)';
  const sentences = [
    `Design: ${commentText(design.title || 'untitled')}`,
    `Blocks: ${commentText(blocks.map(({ name }) => name).join(', '))}`,
    `Sample time: ${sampleTime} ${unit}${seconds ? ` (${figure(sampleTime * seconds)} s)` : ''}`,
    `Method: ${METHOD_NAMES[method]}${warped ? `, prewarped at ${figure(prewarp)} rad/${unit}` : ''}`,
    program.guarded > 0
      ? `Anti-windup: back-calculation, with a tracking time of ${trackingTime} ${unit}`
      : 'Anti-windup: none',
    `Sampled loop, with a computation delay of ${delay} ${unit} and no limit acting: ${
      stable ? 'stable' : 'UNSTABLE'
    }${stable && margins ? `, Ms ${figure(margins.sampled.Ms)}` : ''}${caveat}`,
  ];
  const limits =
    'The limits may be changed at any time; 1e30 stands for none. While manual is set, each output follows its manual_ value, and the return to automatic is bumpless. To take over a running plant, start in manual.';
  const rows = [...sentences, '', limits].flatMap((text) => inRows(text.split(' ')));
  return [`${what}, generated by Loopwright.`, '', ...rows];
}
