import { create } from 'zustand';
import { isObject } from '../../design/checkFields';
import { readSheet, storedForm, type Sheet } from '../../io/workbench/sheet';
import { InputError } from '../../lti/inputError';
import { Shelf } from '../storage/shelf';
import { uniqueId } from '../uniqueId';

const PREFIX = 'loopwright:workbench:';
/** In the tab's own storage: the id of its problem. */
const OPEN_KEY = 'open';

/** A stored problem. One that cannot be read has a `problem` instead, and is never written over. */
export interface Stored {
  readonly id: string;
  readonly text: string;
  readonly saved: number;
  readonly sheet?: Sheet;
  readonly problem?: string;
}

interface State {
  readonly sheet?: Sheet;
  /** Absent until the problem is the user's own: an example or link is so once edited. */
  readonly id?: string;
  /** Counts the problems opened. */
  readonly opened: number;
  /** Whether the browser refused to store the last change. */
  readonly failed: boolean;
}

function readStored(id: string, text: string): Stored {
  let saved = 0;
  try {
    const record: unknown = JSON.parse(text);
    if (isObject(record) && typeof record.saved === 'number') saved = record.saved;
    return { id, text, saved, sheet: readSheet(record) };
  } catch (error) {
    const problem = error instanceof InputError ? error.message : 'The stored text is damaged.';
    return { id, text, saved, problem };
  }
}

/** The open problem, which is stored after every change, and the user's earlier ones. */
export class Desk {
  readonly state = create<State>(() => ({ opened: 0, failed: false }));
  readonly shelf: Shelf;
  private readonly tab: Shelf;
  /** The stored text as this tab last read or wrote it. */
  private known?: string;

  constructor(shared: () => Storage, tab: () => Storage) {
    this.shelf = new Shelf(shared, PREFIX);
    this.tab = new Shelf(tab, PREFIX);
  }

  /** Newest first. */
  list(): Stored[] {
    return this.shelf
      .ids()
      .map((id) => readStored(id, this.shelf.text(id) ?? ''))
      .sort((a, b) => b.saved - a.saved);
  }

  /** What this tab showed before a reload or else the latest problem. */
  last(): Stored | undefined {
    const readable = this.list().filter(({ sheet }) => sheet);
    return readable.find(({ id }) => id === this.tab.text(OPEN_KEY)) ?? readable[0];
  }

  openStored({ id, text, sheet }: Stored): void {
    this.known = text;
    this.tab.put(OPEN_KEY, id);
    this.state.setState(({ opened }) => ({
      sheet,
      id,
      opened: opened + 1,
      failed: this.shelf.unsaved.has(id),
    }));
  }

  /** Opens a problem that joins the user's own only when it is edited. */
  openUntouched(sheet: Sheet): void {
    this.state.setState(({ opened }) => ({
      sheet,
      id: undefined,
      opened: opened + 1,
      failed: false,
    }));
  }

  /** Opens a problem as the user's own, unless they have just that one already. */
  openOwn(sheet: Sheet): void {
    const form = JSON.stringify(storedForm(sheet));
    const twin = this.list().find(
      (other) => other.sheet && JSON.stringify(storedForm(other.sheet)) === form,
    );
    if (twin) return this.openStored(twin);
    this.openUntouched(sheet);
    this.change(sheet);
  }

  /** Stores an edit. True if another tab had changed the problem, so that this one now has a copy. */
  change(sheet: Sheet): boolean {
    const before = this.state.getState().id;
    const stored = before && this.shelf.text(before);
    const forked = stored !== undefined && stored !== this.known;
    const id = before === undefined || forked ? uniqueId() : before;
    this.known = JSON.stringify({ ...storedForm(sheet), saved: Date.now() });
    this.tab.put(OPEN_KEY, id);
    this.state.setState({ sheet, id, failed: !this.shelf.put(id, this.known) });
    return forked;
  }
}
