import type { Design } from '../../design/design';
import { forStudents } from '../../design/lesson';
import { formatDesign, parseDesign } from '../../design/text';
import { designToFragment, fragmentToDesign, isDesignFragment } from '../../io/link';
import { isWorkbenchFragment, MAX_LINK_LENGTH } from '../../io/link';
import { InputError } from '../../lti/inputError';
import { LIMITS } from '../../lti/limits';
import { tuner } from '../engine';
import { settingsOf } from '../engine/settings';
import { currentDesign, useDesign } from '../state/designStore';
import { EMBEDDED } from '../state/modes';
import { notify } from '../state/notices';
import { Autosave, DRAFT, useSaving } from './autosave';
import type { Entry } from './library';
import { fileName, saveAs } from './saveAs';

/** Mail and chat programs tend to cut links longer than this. */
const LONG_LINK = 8000;

const LESSON_FRAGMENT = /^#lesson=([\w-]*)/;

const isLink = (fragment: string) => isDesignFragment(fragment) || LESSON_FRAGMENT.test(fragment);

/** An embedded studio shows its link at every visit, and keeps out of the visitor's own designs. */
export const unlessEmbedded = (storage: () => Storage) => () => {
  if (EMBEDDED) throw new DOMException('Nothing is stored.', 'SecurityError');
  return storage();
};

export const autosave = new Autosave({
  shared: unlessEmbedded(() => localStorage),
  tab: unlessEmbedded(() => sessionStorage),
  leaveLink() {
    if (EMBEDDED || !isLink(location.hash)) return;
    history.replaceState(null, '', location.pathname + location.search);
  },
});

export const titleOf = (design: Design): string => design.title?.trim() || 'Untitled design';

/** Opens what `read` gives, or says why not. The design that was open stays under Open. */
async function openFrom(
  source: string,
  read: (warn: (message: string) => void) => Promise<Design>,
  open: (design: Design) => void,
): Promise<boolean> {
  const warnings: string[] = [];
  try {
    const design = await read((message) => warnings.push(message));
    const kept = useSaving.getState().id === undefined ? '' : ' Your earlier design is under Open.';
    open(design);
    const message = [`Opened ${source}.${kept}`, ...warnings.slice(0, 3)].join(' ');
    // A lesson speaks for itself, and a notice would cover it on a phone.
    const evident = EMBEDDED || (design.lesson && !design.lesson.draft && isLink(location.hash));
    if (evident && warnings.length === 0) return true;
    notify({ topic: 'open', tone: warnings.length > 0 ? 'warning' : 'info', message });
    return true;
  } catch (error) {
    if (!(error instanceof InputError || error instanceof DOMException)) throw error;
    notify({ topic: 'open', tone: 'error', message: `Could not open ${source}. ${error.message}` });
    return false;
  }
}

export const openFile = (file: File): Promise<boolean> =>
  openFrom(
    file.name,
    async (warn) => {
      // One byte over the limit is enough to have the file refused.
      const head = file.slice(0, 2 * LIMITS.documentLength + 1);
      return parseDesign(new Uint8Array(await head.arrayBuffer()), warn);
    },
    (design) => autosave.openOwn(design),
  );

/** A design in the site's own files. */
async function fetchDesign(path: string): Promise<Design> {
  const response = await fetch(`${path}.json`).catch(() => undefined);
  if (response?.ok && !response.headers.get('content-type')?.includes('html')) {
    return parseDesign(await response.text());
  }
  throw new InputError(
    response ? 'This site has none of that name.' : 'Check the connection, and try again.',
  );
}

export const openLesson = (id: string, open: (design: Design) => void): Promise<boolean> =>
  openFrom('the lesson', () => fetchDesign(`lessons/${id}`), open);

function openLink(): Promise<boolean> {
  const open = (design: Design) => autosave.openUntouched(design, 'link');
  const lesson = LESSON_FRAGMENT.exec(location.hash);
  if (lesson) return openLesson(lesson[1], open);
  return openFrom('the shared design', (warn) => fragmentToDesign(location.hash, warn), open);
}

/** Opens an example or a template, in the user's units, and tunes it. */
export function openFresh(design: Design, live: boolean): void {
  const units = useDesign.getState().design.view?.units;
  autosave.openUntouched(
    units ? { ...design, view: { ...design.view, units } } : design,
    'example',
  );
  // An example that is tuned for its nominal loop is there to show how that fails, without a wait.
  tuner.tune(live || Boolean(settingsOf(design).nominal));
}

export async function openExample(id: string, live = false): Promise<void> {
  try {
    openFresh(await fetchDesign(`examples/${id}`), live);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const message = `Could not load the example. ${error.message}`;
    notify({ topic: 'open', tone: 'error', message });
  }
}

export const download = (name: string, text: string): void =>
  saveAs(fileName(name, 'json'), new Blob([text], { type: 'application/json' }));

export const downloadStored = ({ text }: Entry): void => download('stored design', text);

export function saveFile(): void {
  const design = currentDesign();
  download(titleOf(design).toLowerCase(), formatDesign(design));
}

/** The address of this studio, without the modes that the present one may ask for. */
export const siteAddress = (): string => location.origin + location.pathname;

export const sharedFragment = (): string => designToFragment(forStudents(currentDesign()));

export const share = (): Promise<void> => copyLink(sharedFragment(), 'design', saveFile);

/** Copies the link with this fragment, or offers to `save` what is too large for one. */
export async function copyLink(fragment: string, noun: string, save: () => void): Promise<void> {
  const link = siteAddress() + fragment;
  const topic = 'share';
  if (link.length > MAX_LINK_LENGTH) {
    const action = { label: 'Save the file', run: save };
    return notify({
      topic,
      tone: 'error',
      message: `The ${noun} is too large for a link.`,
      action,
    });
  }
  try {
    await navigator.clipboard.writeText(link);
    const more =
      link.length > LONG_LINK
        ? 'It is long, and some mail and chat programs may cut it: the saved file is safer.'
        : `It holds the whole ${noun}.`;
    notify({ topic, tone: 'info', message: `Link copied. ${more}` });
  } catch {
    const message = 'The browser would not copy the link. Copy it from here.';
    notify({ topic, tone: 'warning', message, copy: link });
  }
}

async function openLast(): Promise<void> {
  const last = autosave.last();
  const unreadable = autosave.library.list().find(({ problem }) => problem);
  if (unreadable) {
    notify({
      topic: 'unreadable',
      tone: 'warning',
      message: `A design stored in this browser cannot be opened. ${unreadable.problem} It is kept as it is, under Open.`,
      action: { label: 'Download it', run: () => downloadStored(unreadable) },
    });
  }
  if (!last?.design) return openExample('first-pid', true);
  autosave.openEntry(last);
  if (last.id === DRAFT && last.saved === 0) tuner.tune(true);
}

/** The documents of the matrix-inequality workbench, which load on demand. */
export const workbench = () => import('../workbench/documents');

async function openWorkbenchLink(): Promise<void> {
  if (isWorkbenchFragment(location.hash)) await (await workbench()).openLink();
}

/** Opens the link in the address bar, the user's last design or the first example. */
export async function start(): Promise<void> {
  addEventListener('hashchange', ({ oldURL }) => {
    if (isLink(location.hash)) void openLink();
    else if (isWorkbenchFragment(location.hash)) void openWorkbenchLink();
    else if (isLink(new URL(oldURL).hash)) void openLast();
  });
  addEventListener('storage', ({ key }) => autosave.onStorage(key));
  addEventListener('pagehide', () => autosave.save());
  addEventListener('beforeunload', (event) => {
    if (!EMBEDDED && autosave.library.unsaved.size > 0) event.preventDefault();
  });
  if (!isLink(location.hash) || !(await openLink())) await openLast();
  await openWorkbenchLink();
}
