// Lists of answers as teachers collect them: a link a line, pasted mail, or a form's CSV export.
import type { Design } from '../../design/design';
import { InputError } from '../../lti/inputError';
import { fragmentToDesign } from '../link';

/** One student's work. `read` rejects if it cannot be read. */
export interface Answer {
  readonly label: string;
  read(): Promise<Design>;
}

const FRAGMENT = /(?:#|%23)(design\d+(?:=|%3D)[\w%-]*)/i;
const ADDRESS = /(?:https?|file):\/\/[^\s"',;<>]*$/i;
/** A line that may be the rest of a link that a mail program wrapped. */
const CONTINUATION = /^[\w-]+$/;

export const holdsLink = (text: string): boolean => FRAGMENT.test(text);

const tidy = (text: string) =>
  text
    .split(/[\s,;"<>]+/)
    .filter((word) => /[\p{L}\d]/u.test(word))
    .join(' ')
    .replace(/:$/, '')
    .slice(0, 200);

/** The design in a link, and how many of the following lines it took to complete it. */
async function unwrap(fragment: string, following: readonly string[]) {
  const widest = following[0]?.length;
  const full = following.findIndex(({ length }) => length !== widest);
  // Wrapped lines are equally long, but for the last, which may be too.
  const counts = full < 0 ? [0, following.length] : [0, full + 1, full];
  let failure: unknown;
  for (const taken of new Set(counts)) {
    try {
      return {
        design: await fragmentToDesign(fragment + following.slice(0, taken).join('')),
        taken,
      };
    } catch (error) {
      failure ??= error;
    }
  }
  return { failure, taken: 0 };
}

export const unreadable = (label: string, failure: unknown): Answer => ({
  label,
  read: () => Promise.reject(failure),
});

/**
 * The answers in a text. The words beside a link, or on the line above a bare one, label it. Lines
 * before the first link are headings, and go to `skip`; a later one without a link is a missing answer.
 */
export async function* answersIn(
  text: string,
  source: string,
  skip: (line: string) => void,
): AsyncGenerator<Answer> {
  const lines = text.split(/\r\n|\r|\n/).map((line) => line.trim());
  let [waiting, begun] = ['', false];
  function* flush() {
    if (waiting && begun) yield unreadable(waiting, new InputError('The line holds no link.'));
    else if (waiting) skip(waiting);
    waiting = '';
  }
  for (let k = 0; k < lines.length; k++) {
    const found = FRAGMENT.exec(lines[k]);
    if (!found) {
      if (tidy(lines[k]) === '') continue;
      yield* flush();
      waiting = tidy(lines[k]);
      continue;
    }
    const before = lines[k].slice(0, found.index).slice(-2000).replace(ADDRESS, '');
    const words = tidy(`${before} ${lines[k].slice(found.index + found[0].length)}`);
    if (words) yield* flush();
    const label = words || waiting || (lines.length > 1 ? `${source}, line ${k + 1}` : source);
    [waiting, begun] = ['', true];
    let end = k + 1;
    while (CONTINUATION.test(lines[end] ?? '')) end++;
    const { design, failure, taken } = await unwrap(found[1], lines.slice(k + 1, end));
    k += taken;
    yield design ? { label, read: async () => design } : unreadable(label, failure);
  }
  yield* flush();
}
