// Opening, saving and sharing the workbench's problem.
import { fromFragment, isWorkbenchFragment, toFragment } from '../../io/link';
import {
  formatSheet,
  MAX_FILE_BYTES,
  parseSheet,
  storedForm,
  type Sheet,
} from '../../io/workbench/sheet';
import { InputError } from '../../lti/inputError';
import { useDesign } from '../state/designStore';
import { openTool, useLayout } from '../state/layoutStore';
import { notify } from '../state/notices';
import { copyLink, unlessEmbedded } from '../storage/documents';
import { fileName, saveAs } from '../storage/saveAs';
import { Desk } from './desk';
import { EXAMPLES } from './examples';

export const desk = new Desk(
  unlessEmbedded(() => localStorage),
  unlessEmbedded(() => sessionStorage),
);
export const useDesk = desk.state;

export const titleOf = (sheet: Sheet): string => sheet.title?.trim() || 'Untitled problem';

export function leaveLink(): void {
  if (!isWorkbenchFragment(location.hash)) return;
  history.replaceState(null, '', location.pathname + location.search);
}

export function edit(change: Partial<Sheet>): void {
  const { sheet } = useDesk.getState();
  leaveLink();
  if (!sheet || !desk.change({ ...sheet, ...change })) return;
  const message = 'Another tab had changed this problem. Both versions are under Open.';
  notify({ topic: 'other tab', tone: 'info', message });
}

export function openUntouched(sheet: Sheet): void {
  leaveLink();
  desk.openUntouched(sheet);
}

/** Makes sure that a problem is open: the last one, or the first example. */
export function resume(): void {
  if (useDesk.getState().sheet) return;
  const last = desk.last();
  if (last) desk.openStored(last);
  else desk.openUntouched(EXAMPLES[0].sheet);
}

/** Shows the workbench with what `open` reads, or says why not and leaves everything as it is. */
async function openFrom(source: string, open: () => Promise<void>): Promise<void> {
  try {
    await open();
    openTool('workbench');
    notify({ topic: 'open', tone: 'info', message: `Opened ${source}.` });
  } catch (error) {
    if (!(error instanceof InputError || error instanceof DOMException)) throw error;
    notify({ topic: 'open', tone: 'error', message: `Could not open ${source}. ${error.message}` });
  }
}

export const openFile = (file: File): Promise<void> =>
  openFrom(file.name, async () => {
    // One byte over the limit is enough to have the file refused.
    const bytes = new Uint8Array(await file.slice(0, MAX_FILE_BYTES + 1).arrayBuffer());
    const sheet = parseSheet(bytes, file.name);
    leaveLink();
    // An SDPA file is often too large for the browser's storage, and is kept only once it is edited.
    if (sheet.language === 'sdpa') desk.openUntouched(sheet);
    else desk.openOwn(sheet);
  });

export const openLink = (): Promise<void> =>
  openFrom('the shared problem', async () =>
    desk.openUntouched(parseSheet(await fromFragment('workbench', location.hash), '.json')),
  );

export const download = (name: string, text: string): void =>
  saveAs(fileName(name, 'lmi.json'), new Blob([text], { type: 'application/json' }));

export const saveFile = (sheet: Sheet): void =>
  download(titleOf(sheet).toLowerCase(), formatSheet(sheet));

export const share = (sheet: Sheet): Promise<void> =>
  copyLink(toFragment('workbench', storedForm(sheet)), 'problem', () => saveFile(sheet));

useLayout.subscribe(({ tool }, before) => {
  if (before.tool === 'workbench' && tool !== 'workbench') leaveLink();
});

// A design that the user opens must not stay out of sight.
useDesign.subscribe(({ opened }, before) => {
  if (opened !== before.opened && useLayout.getState().tool === 'workbench') openTool(undefined);
});

addEventListener('beforeunload', (event) => {
  if (desk.shelf.unsaved.size > 0) event.preventDefault();
});
