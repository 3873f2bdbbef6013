import { InputError } from '../lti/inputError';
import { numberIn } from './numberText';

export type Cells = string[][];

/** Splits at `isBreak` characters that lie outside all brackets. */
function splitOutside(text: string, isBreak: (index: number) => boolean): string[] {
  const parts: string[] = [];
  let [depth, start] = [0, 0];
  for (let i = 0; i < text.length; i++) {
    if ('([{'.includes(text[i])) depth++;
    else if (')]}'.includes(text[i])) depth--;
    else if (depth === 0 && isBreak(i)) {
      parts.push(text.slice(start, i));
      start = i + 1;
    }
  }
  return [...parts, text.slice(start)].map((part) => part.trim());
}

/** MATLAB's rule: commas and spaces separate, but `1 - 2` is one entry where `1 -2` is two. */
function entriesOf(line: string, decimalCommas = false): string[] {
  const row = line.replace(/\s+/g, ' ').replace(/ ?, /g, ', ').replace(/ ,/g, ',').trim();
  const entries = splitOutside(row, (i) => {
    if (row[i] === ',') return !(decimalCommas && /^\d,\d$/.test(row.slice(i - 1, i + 2)));
    if (row[i] !== ' ') return false;
    return !/[-+*/^,]/.test(row[i - 1]) && !/^([*/^]|[-+] )/.test(row.slice(i + 1, i + 3));
  });
  return entries.at(-1) === '' ? entries.slice(0, -1) : entries;
}

const filled = (rows: Cells): Cells => rows.filter((row) => row.some((cell) => cell !== ''));

function matlabRows(body: string, decimalCommas = false): Cells {
  const text = body.replace(/\.\.\.[^\n]*\n/g, ' ');
  const lines = splitOutside(text, (i) => text[i] === ';' || text[i] === '\n');
  return filled(lines.map((line) => entriesOf(line, decimalCommas)));
}

/** Rows of a spreadsheet, without the empty columns of a generous selection. */
function sheetRows(text: string, separator: string): Cells {
  const rows = filled(text.split('\n').map((line) => line.split(separator).map((c) => c.trim())));
  const used = new Set(rows.flatMap((row) => row.flatMap((cell, j) => (cell === '' ? [] : j))));
  return rows.map((row) => row.filter((_, j) => used.has(j)));
}

/** What MATLAB prints: perhaps a common factor, then the columns in one group or several. */
function printedRows(text: string): Cells {
  const [head = '', factor] = /^(1\.0e[-+]\d+) \*\n/.exec(text) ?? [];
  const groups = text
    .slice(head.length)
    .split(/^ *Columns? \d.*$/m)
    .map((group) => matlabRows(group))
    .filter((group) => group.length > 0);
  const rows = (groups[0] ?? []).map((_, i) => groups.flatMap((group) => group[i] ?? []));
  const scaled = (cell: string) =>
    factor && numberIn(cell) !== undefined ? cell + factor.slice(3) : cell;
  return rows.map((row) => row.map(scaled));
}

function bracketed(body: string): Cells[] {
  const items = splitOutside(body, (i) => /[\s,;]/.test(body[i])).filter(Boolean);
  const nested = items.length > 0 && items.every((item) => /^\[.*\]$/s.test(item));
  if (!nested) return [matlabRows(body), ...(body.includes('.') ? [] : [matlabRows(body, true)])];
  return [items.map((item) => entriesOf(item.slice(1, -1)))];
}

/** The text without comments, a name, a NumPy wrapper or a closing semicolon. */
function unwrapped(text: string): string {
  const bare = text
    .replace(/\r\n?/g, '\n')
    .replace(/(^|[ ;,[\]])[%#].*$/gm, '$1')
    .replace(/^\s*[\p{L}_][\w.]*\s*=/u, '');
  const trimmed = bare.trim();
  const call = /^(?:\w+\.)?(?:as)?(?:array|matrix|mat)\(/.exec(trimmed);
  if (call) return trimmed.slice(call[0].length, trimmed.lastIndexOf(']') + 1);
  if (trimmed.endsWith('];')) return trimmed.slice(0, -1);
  return bare.includes('\t') && !trimmed.startsWith('[') ? bare : trimmed;
}

/**
 * The ways to cut a text into cells. `ranked` says that the first that makes a matrix is right;
 * otherwise only the size can tell a decimal comma from a separating one.
 */
export function cutIntoCells(typed: string): { readings: Cells[]; ranked: boolean } {
  const text = unwrapped(typed);
  const ranked = (...readings: Cells[]) => ({ readings, ranked: true });
  if (text.startsWith('[')) {
    if (text.endsWith(']')) return ranked(...bracketed(text.slice(1, -1).replace(/["']/g, '')));
    throw new InputError('The matrix must end with its closing ].');
  }
  if (/^1\.0e[-+]\d+ \*\n|^ *Columns? \d/m.test(text)) return ranked(printedRows(text));
  const unquoted = text.replace(/"([^"\n]*)"/g, (_, cell: string) => cell.replace(',', '.'));
  if (text.includes('\t')) return ranked(sheetRows(unquoted, '\t'));
  const semicolons = /; *[^\s]/.test(text);
  if (semicolons && text.includes('\n')) {
    return ranked(sheetRows(unquoted, ';'), matlabRows(unquoted));
  }
  const plain = matlabRows(unquoted);
  if (/\d\.\d|, /.test(unquoted) || !/\d,\d/.test(unquoted)) return ranked(plain);
  const decimal = semicolons ? sheetRows(unquoted, ';') : matlabRows(unquoted, true);
  return /\d +[-+]?\d/.test(text) && !semicolons
    ? ranked(decimal, plain)
    : { readings: [plain, decimal], ranked: false };
}
