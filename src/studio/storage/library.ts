import { isObject } from '../../design/checkFields';
import type { Design } from '../../design/design';
import { readDesign } from '../../design/read';
import { InputError } from '../../lti/inputError';
import { Shelf } from './shelf';

const VERSION = 1;
const PREFIX = 'loopwright:design:';

/** A stored design. One that cannot be read has a `problem` instead, and is never written over. */
export type Entry = { readonly id: string; readonly text: string; readonly saved: number } & (
  | { readonly design: Design; readonly problem?: undefined }
  | { readonly design?: undefined; readonly problem: string }
);

export const keyOf = (id: string): string => PREFIX + id;

export const entryText = (design: Design, saved: number): string =>
  JSON.stringify({ version: VERSION, saved, design });

export function readEntry(id: string, text: string): Entry {
  let saved = 0;
  try {
    const record: unknown = JSON.parse(text);
    if (!isObject(record)) throw new SyntaxError();
    if (typeof record.saved === 'number') saved = record.saved;
    if (record.version === VERSION) return { id, text, saved, design: readDesign(record.design) };
    if (!(Number(record.version) > VERSION)) throw new SyntaxError();
    return { id, text, saved, problem: 'It was saved by a newer Loopwright.' };
  } catch (error) {
    const problem = error instanceof InputError ? error.message : 'The stored text is damaged.';
    return { id, text, saved, problem };
  }
}

/** The user's designs. */
export class Library extends Shelf {
  constructor(storage: () => Storage) {
    super(storage, PREFIX);
  }

  get(id: string): Entry | undefined {
    const text = this.text(id);
    return text === undefined ? undefined : readEntry(id, text);
  }

  /** Newest first. */
  list(): Entry[] {
    return this.ids()
      .flatMap((id) => this.get(id) ?? [])
      .sort((a, b) => b.saved - a.saved);
  }
}
