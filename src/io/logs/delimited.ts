// Splits text into rows of cells, whatever separates them.
import Papa from 'papaparse';
import { InputError } from '../../lti/inputError';
import { DATA_LIMITS, grouped, requireTableSize } from '../dataLimits';
import { holdsPair } from './compoundCells';
import { holdsValue, isComment, type Rows } from './layout';

const SPACES = ' ';
/** In the order of preference. */
const SEPARATORS = ['\t', ';', ',', '|', SPACES];

function checkLines(text: string): void {
  for (let [start, line] = [0, 1]; start < text.length; line++) {
    const next = text.indexOf('\n', start) + 1 || text.length;
    if (next - start > DATA_LIMITS.lineLength) {
      throw new InputError(
        `Line ${line} is longer than ${grouped(DATA_LIMITS.lineLength)} characters, which is the limit. Save the log with one sample on each line.`,
      );
    }
    requireTableSize(line, 1);
    start = next;
  }
}

const unquoted = (cell: string) => cell.trim().replace(/^"|"$/g, '');

/** A quoted text stays whole, and a bracketed unit or "PM" stays with the word before it. */
const WORD = /"[^"]*"|[^ \t]+(?: (?:\([^()]{0,30}\)|\[[^[\]]{0,30}\]|[AP]M\b))?/g;

/** The words of a line. A header whose names hold spaces is split at its wider gaps. */
function words(line: string, width?: number): string[] {
  const comment = /^\s*(#+|%+|\/\/)\s*/.exec(line);
  const rest = comment ? line.slice(comment[0].length) : line;
  let cells: string[] = rest.match(WORD) ?? [];
  if (width !== undefined && cells.length > width && !cells.every(holdsValue)) {
    const wide = rest.trim().split(/\s{2,}|\t/);
    if (wide.length === width) cells = wide;
  }
  if (rest.includes('"')) cells = cells.map(unquoted);
  return comment ? [`#${cells[0] ?? ''}`, ...cells.slice(1)] : cells;
}

const split = (line: string, delimiter: string): string[] =>
  delimiter === SPACES ? words(line) : (Papa.parse<string[]>(line, { delimiter }).data[0] ?? []);

/** How well a separator turns lines into rows of values, and the usual width of these. */
function trial(lines: readonly string[], separator: string) {
  const scores = new Map<number, number>();
  for (const line of lines) {
    const cells = split(line, separator).map((cell) => cell.trim());
    const filled = cells.filter((cell) => cell !== '');
    const values = filled.filter((cell) => holdsValue(cell) || holdsPair(cell)).length;
    if (values < 2) continue;
    scores.set(cells.length, (scores.get(cells.length) ?? 0) + values / filled.length);
  }
  const [width, score] = [...scores].sort((a, b) => b[1] - a[1])[0] ?? [1, 0];
  return { separator, width, score };
}

/** Lines from the middle of a long text, where there is data whatever stands above it. */
function sampleLines(text: string): string[] {
  const start = text.length > 20_000 ? text.indexOf('\n', text.length / 2) + 1 : 0;
  const lines = text.slice(start, start + 2 * DATA_LIMITS.lineLength).split('\n');
  return lines.filter((line) => line.trim() !== '' && !isComment(line.trim())).slice(0, 300);
}

/** Whether the quotes enclose whole cells, as they must in CSV. A stray one would swallow rows. */
function quotesArePaired(text: string, delimiter: string): boolean {
  if (!text.includes('"')) return true;
  let paired = true;
  Papa.parse(text, {
    delimiter,
    newline: '\n',
    step({ errors }, parser) {
      paired &&= errors.length === 0;
      if (!paired) parser.abort();
    },
  });
  return paired;
}

export function rowsOfText(given: string): Rows {
  const text = given.replace(/^\ufeff+/, '').replace(/\r+\n?/g, '\n');
  checkLines(text);
  const lines = sampleLines(text);
  const { separator, width } = SEPARATORS.map((candidate) => trial(lines, candidate)).reduce(
    (best, next) => (next.score > 1.02 * best.score ? next : best),
  );
  if (separator === SPACES) {
    return (visit) => text.split('\n').forEach((line) => visit(words(line, width)));
  }
  const paired = quotesArePaired(text, separator);
  return (visit) =>
    Papa.parse<string[]>(text, {
      delimiter: separator,
      newline: '\n',
      fastMode: paired ? undefined : true,
      step: ({ data }) => visit(data.map(paired ? (cell) => cell.trim() : unquoted)),
    });
}
