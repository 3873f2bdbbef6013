// The part of importing that the first load needs. The rest comes with the dialog.
import { create } from 'zustand';
import { decodeText } from '../../design/text';
import { openFile, workbench } from '../storage/documents';

export interface Source {
  readonly file: File;
  /** What its first bytes suggest. A closer look may find a frequency response. */
  readonly kind: 'log' | 'model';
  /** The files that were dropped with it: more measurements, if it is a response. */
  readonly more?: readonly File[];
}

/** Whether the import dialog is open, and on what. */
export const useImport = create<{ open: boolean; source?: Source }>(() => ({ open: false }));

export const showImport = (source?: Source): void => useImport.setState({ open: true, source });
export const closeImport = (): void => useImport.setState({ open: false, source: undefined });

/** SDPA's format begins with two lines of one count each, and goes on to entries of five numbers. */
const isForWorkbench = (name: string, head: string) =>
  /\.(dat-s|lmi)\b/i.test(name) ||
  /"workbench"\s*:\s*\d/.test(head) ||
  (/^(["*].*\r?\n)*( *\d+\b[^\d\n]*\n){2}/.test(head) && /^ *(\d+[ \t]+){4}\S+\s*$/m.test(head));

/** Opens a design, a log, a frequency response or a model, whichever the file is. */
export async function openAnyFile(file: File, ...more: File[]): Promise<unknown> {
  const start = await file
    .slice(0, 4096)
    .arrayBuffer()
    .catch(() => new ArrayBuffer(0));
  const head = decodeText(new Uint8Array(start));
  if (isForWorkbench(file.name, head)) return (await workbench()).openFile(file);
  const isJson = /\.json$/i.test(file.name) || /^[^\w#%]*?(\/\/.*\s+)?\{/.test(head);
  const hasMatrices =
    /"(A|B[12]?|num|den)"\s*:\s*\[/.test(head) && !/"(format|blocks|type)"/.test(head);
  const isMat = /\.mat$/i.test(file.name) || /^MATLAB \d\.\d MAT/.test(head);
  if (!isJson || hasMatrices)
    return showImport({ file, more, kind: isJson || isMat ? 'model' : 'log' });
  closeImport();
  return openFile(file);
}

/** Takes a pasted file or table, unless a text box or the diagram editor wants it. */
export function onPaste(event: ClipboardEvent): void {
  const { clipboardData, target } = event;
  if (event.defaultPrevented || (target as Element).closest?.('input, textarea')) return;
  const text = clipboardData?.getData('text/plain') ?? '';
  // A spreadsheet also puts a picture of its cells on the clipboard.
  const isTable =
    text.split(/[\r\n]+/, 10).length === 10 || (text !== '' && useImport.getState().open);
  const file = isTable ? new File([text], 'pasted log') : clipboardData?.files[0];
  if (file && !file.type.startsWith('image/')) void openAnyFile(file);
}
