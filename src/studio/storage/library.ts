import { isObject } from '../../design/checkFields';
import type { Design } from '../../design/design';
import { readDesign } from '../../design/read';
import { InputError } from '../../lti/inputError';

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

/** The user's designs, one key each, so that tabs never write over each other's. */
export class Library {
  /** What the browser refused to store. It lasts as long as the page. */
  readonly unsaved = new Map<string, string>();

  /** `storage` is a function because the mere access throws where storage is blocked. */
  constructor(private readonly storage: () => Storage) {}

  private stored<T>(read: (storage: Storage) => T): T | undefined {
    try {
      return read(this.storage());
    } catch {
      return undefined;
    }
  }

  text(id: string): string | undefined {
    return (
      this.unsaved.get(id) ?? this.stored((storage) => storage.getItem(keyOf(id)) ?? undefined)
    );
  }

  get(id: string): Entry | undefined {
    const text = this.text(id);
    return text === undefined ? undefined : readEntry(id, text);
  }

  /** Newest first. */
  list(): Entry[] {
    const keys = this.stored((s) => Array.from({ length: s.length }, (_, k) => s.key(k) ?? ''));
    const ids = (keys ?? []).filter((key) => key.startsWith(PREFIX));
    return [...new Set([...ids.map((key) => key.slice(PREFIX.length)), ...this.unsaved.keys()])]
      .flatMap((id) => this.get(id) ?? [])
      .sort((a, b) => b.saved - a.saved);
  }

  /** False if the browser refused. */
  put(id: string, text: string): boolean {
    this.unsaved.set(id, text);
    this.stored((storage) => {
      storage.setItem(keyOf(id), text);
      this.unsaved.delete(id);
    });
    return !this.unsaved.has(id);
  }

  remove(id: string): void {
    this.unsaved.delete(id);
    this.stored((storage) => storage.removeItem(keyOf(id)));
  }
}
