import { create } from 'zustand';
import type { Design } from '../../design/design';
import { same } from '../state/changes';
import { currentDesign, useDesign } from '../state/designStore';
import { dismiss, notify } from '../state/notices';
import { useRun } from '../state/runStore';
import { uniqueId } from '../uniqueId';
import { entryText, keyOf, Library, type Entry } from './library';

/** Milliseconds between saves during a drag. */
const DRAG_INTERVAL = 500;

/** In the tab's own storage: the id of its design, or the example that it shows untouched. */
const OPEN_KEY = 'loopwright:open';
export const DRAFT = 'draft';

/** `id` is absent until the design is the user's own: an example or link is so once edited. */
export const useSaving = create<{ id?: string; failed: boolean }>(() => ({ failed: false }));

interface Environment {
  shared(): Storage;
  tab(): Storage;
  /** Called when the open design is no longer what the address bar's link holds. */
  leaveLink(): void;
}

/** Stores the open design after every change. */
export class Autosave {
  readonly library: Library;
  readonly dispose: () => void;
  private readonly drafts: Library;
  /** The entry as this tab last read or wrote it. */
  private known?: { readonly text: string; readonly design: Design };
  private origin: 'own' | 'link' | 'example' = 'example';
  private timer?: ReturnType<typeof setTimeout>;

  constructor(private readonly environment: Environment) {
    this.library = new Library(environment.shared);
    this.drafts = new Library(environment.tab);
    this.dispose = useDesign.subscribe(({ design, cause, gesture, past }, before) => {
      const unchanged = design === before.design && gesture === before.gesture;
      if (unchanged || cause.kind === 'open') return;
      // A changed view must outlast a reload, which a link's could not.
      if (past.length > 0 || (this.origin === 'link' && cause.kind === 'edit')) this.origin = 'own';
      if (gesture === 'none') this.save();
      else this.timer ??= setTimeout(() => this.save(), DRAG_INTERVAL);
    });
  }

  /** What this tab showed before a reload or else, as in a new tab, the latest design. */
  last(): Entry | undefined {
    return this.tabEntry() ?? this.library.list().find(({ design }) => design);
  }

  /** Puts the present design away, and opens a stored one. */
  openEntry({ id, text, design }: Entry & { design: Design }): void {
    if (id === DRAFT) return this.switchTo(design, 'example');
    this.switchTo(design, 'own', id);
    this.known = { text, design };
    this.remember(id);
  }

  /** Opens a design as the user's own, unless they have just that one already. */
  openOwn(design: Design): void {
    this.save();
    const twin = this.library.list().find((entry) => same(entry.design, design));
    this.switchTo(design, 'own', twin?.id);
    this.known = twin && { text: twin.text, design };
    this.save(true);
  }

  /** Opens a design that joins the user's own only when it is edited. */
  openUntouched(design: Design, origin: 'link' | 'example'): void {
    this.switchTo(design, origin);
    if (origin === 'example') this.saveDraft();
  }

  save(evenIfUnchanged = false): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    const design = currentDesign();
    if (this.origin === 'example' && useDesign.getState().cause.kind !== 'open') this.saveDraft();
    if (this.origin !== 'own' || (!evenIfUnchanged && same(design, this.known?.design))) return;
    const id = this.idToWrite();
    const text = entryText(design, Date.now());
    const failed = !this.library.put(id, text);
    this.known = { text, design };
    this.remember(id);
    this.environment.leaveLink();
    useSaving.setState({ id, failed });
  }

  /** Tells the user when another tab has changed the open design. */
  onStorage(key: string | null): void {
    const { id } = useSaving.getState();
    if (id === undefined || (key !== null && key !== keyOf(id))) return;
    if (this.library.text(id) === undefined) return this.save(true);
    const load = () => {
      const entry = this.library.get(id);
      if (entry?.design) this.openEntry(entry);
    };
    notify({
      topic: 'other tab',
      tone: 'warning',
      message: 'Another tab has changed this design. An edit here will be kept as a separate copy.',
      action: { label: 'Show the newer one', run: load },
    });
  }

  private idToWrite(): string {
    const { id } = useSaving.getState();
    if (id === undefined) return uniqueId();
    const stored = this.library.text(id);
    if (stored === undefined || stored === this.known?.text) return id;
    notify({
      topic: 'other tab',
      tone: 'info',
      message: 'Another tab had changed this design. Both versions are under Open.',
    });
    return uniqueId();
  }

  private switchTo(design: Design, origin: typeof this.origin, id?: string): void {
    this.save();
    this.origin = origin;
    this.known = undefined;
    if (origin !== 'link') this.environment.leaveLink();
    dismiss('other tab');
    useSaving.setState({ id, failed: id !== undefined && this.library.unsaved.has(id) });
    useDesign.getState().open(design);
  }

  /** A draft has no time of saving until its first run is over. */
  private saveDraft(): void {
    const { design, cause } = useDesign.getState();
    const over = cause.kind !== 'open' && useRun.getState().status === 'idle';
    this.drafts.put(DRAFT, entryText(design, over ? Date.now() : 0));
    this.remember(DRAFT);
  }

  private remember(id: string): void {
    try {
      this.environment.tab().setItem(OPEN_KEY, id);
    } catch {
      // A reload then opens the latest design, as a new tab does.
    }
  }

  private tabEntry(): Entry | undefined {
    try {
      const id = this.environment.tab().getItem(OPEN_KEY);
      return id === null ? undefined : (id === DRAFT ? this.drafts : this.library).get(id);
    } catch {
      return undefined;
    }
  }
}
