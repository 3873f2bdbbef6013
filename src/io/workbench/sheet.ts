// A problem of the workbench as a document. Its file, its link and the browser's storage hold one form.
import stringify from 'json-stringify-pretty-compact';
import { isObject, quoted } from '../../design/checkFields';
import { decodeText, parseJson } from '../../design/text';
import { InputError } from '../../lti/inputError';
import { LINEAR_SOLVERS, NEWTON_METHODS, SDP_SOLVERS } from '../../optim/sdp/choices';

const VERSION = 1;
export const MAX_FILE_BYTES = 100_000_000;

/** The options that are one of several words. */
export const CHOICES = {
  solver: SDP_SOLVERS,
  newton: NEWTON_METHODS,
  linearSolver: LINEAR_SOLVERS,
};

/** The options that are numbers, with their least and greatest values. */
export const RANGES = {
  tolerance: [1e-14, 0.01],
  maxIterations: [1, 1e6],
  strictness: [1e-14, 1e6],
} as const;

/** The gap by which a strict inequality is tightened, unless the option `strictness` gives another. */
export const STRICTNESS = 1e-6;

export type SheetOptions = {
  readonly [K in keyof typeof CHOICES]?: (typeof CHOICES)[K][number];
} & {
  readonly [K in keyof typeof RANGES]?: number;
};

export interface Sheet {
  readonly title?: string;
  /** Our own language of matrix inequalities, or SDPA's sparse format. */
  readonly language: 'lmi' | 'sdpa';
  readonly options: SheetOptions;
  readonly text: string;
}

/** The language that a text is plainly in, if any. */
export function languageOf(text: string): Sheet['language'] | undefined {
  const head = text.slice(0, 100_000);
  if (/^[ \t]*variables?[ \t]/im.test(head)) return 'lmi';
  const [first, second] = head.split(/[\r\n]+/).filter((line) => !/^\s*(["*%#]|$)/.test(line));
  return [first, second].every((line) => /^\s*\d+(\s|=|$)/.test(line ?? '')) ? 'sdpa' : undefined;
}

/** Throws an `InputError` that names the option and what it takes. */
export function readOptions(options: unknown = {}): SheetOptions {
  if (!isObject(options)) throw new InputError('"options" must be an object, in { }.');
  const [choices, ranges] = [new Map(Object.entries(CHOICES)), new Map(Object.entries(RANGES))];
  for (const [name, value] of Object.entries(options)) {
    const [words, span] = [choices.get(name), ranges.get(name)];
    const inside = span && typeof value === 'number' && value >= span[0] && value <= span[1];
    if (value === undefined || inside || words?.some((word) => word === value)) continue;
    const takes = words
      ? `one of ${words.join(', ')}`
      : span && `a number from ${span[0]} to ${span[1]}`;
    throw new InputError(
      takes
        ? `The option ${name} must be ${takes}, not ${quoted(value)}.`
        : `There is no option ${quoted(name)}. Choose from ${[...choices.keys(), ...ranges.keys()].join(', ')}.`,
    );
  }
  return options;
}

/** The text is stored line by line, so that a file can be read and compared. */
export const storedForm = ({ title, language, options, text }: Sheet) => ({
  workbench: VERSION,
  title,
  language,
  options,
  text: text.split('\n'),
});

export const formatSheet = (sheet: Sheet): string =>
  `${stringify(storedForm(sheet), { maxLength: 80 })}\n`;

const withNewlines = (text: string) => text.replace(/\r\n?/g, '\n');

/** The one gateway for every stored problem. The text may hold mistakes: work in progress is saved too. */
export function readSheet(stored: unknown): Sheet {
  if (!isObject(stored) || stored.workbench !== VERSION) {
    throw new InputError(
      isObject(stored) && Number(stored.workbench) > VERSION
        ? 'It was saved by a newer Loopwright. Update Loopwright to open it.'
        : `It is no problem of the workbench: "workbench": ${VERSION} is missing.`,
    );
  }
  const { title, language = 'lmi' } = stored;
  const lines = [stored.text].flat();
  if (!lines.every((line) => typeof line === 'string')) {
    throw new InputError('"text" must be a list of lines, each in double quotes.');
  }
  if (title !== undefined && typeof title !== 'string')
    throw new InputError('"title" must be in double quotes.');
  if (language !== 'lmi' && language !== 'sdpa')
    throw new InputError('"language" must be "lmi" or "sdpa".');
  return {
    title,
    language,
    options: readOptions(stored.options),
    text: withNewlines(lines.join('\n')),
  };
}

/** Reads a saved problem, a problem's bare text or an SDPA file, whichever it is. */
export function parseSheet(file: Uint8Array | string, name: string): Sheet {
  if (file.length > MAX_FILE_BYTES) {
    throw new InputError(`The file is larger than ${MAX_FILE_BYTES / 1e6} MB, which is the limit.`);
  }
  const text = withNewlines(typeof file === 'string' ? file : decodeText(file)).replace(
    /^\ufeff/,
    '',
  );
  if (text.trim() === '') throw new InputError('The file is empty. Choose another.');
  if (text.slice(0, 1000).includes('\0')) {
    throw new InputError(
      'The file is not text. If it is compressed, unpack it first, for example with gunzip.',
    );
  }
  if (/\.json$/i.test(name) || /^\s*\{\s*"/.test(text)) return readSheet(parseJson(text));
  const language = languageOf(text) ?? (/\.(lmi|m)$/i.test(name) ? 'lmi' : 'sdpa');
  return { title: name.replace(/^.*[\\/]|\.[^.]*$/g, ''), language, options: {}, text };
}
