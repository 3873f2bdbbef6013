import { FolderOpen } from 'lucide-react';
import { useEffect, useRef, useState } from 'react';
import { DATA_LIMITS, grouped } from '../../io/dataLimits';
import { uniqueId } from '../uniqueId';
import { Button } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { connect, type Connection } from './connection';
import { closeImport, openAnyFile, useImport, type Source } from './importing';
import { LogImport } from './LogImport';
import { ModelImport } from './ModelImport';
import './data.css';

function Invitation() {
  const picker = useRef<HTMLInputElement>(null);
  return (
    <div className="import-invitation">
      <strong>Drop a file here, or paste a log</strong>
      <Button look="primary" icon={FolderOpen} onClick={() => picker.current?.click()}>
        Choose a file…
      </Button>
      <input
        ref={picker}
        hidden
        type="file"
        aria-label="Log or model file"
        onChange={({ target }) => target.files?.[0] && void openAnyFile(target.files[0])}
      />
      <dl>
        <dt>A logged test</dt>
        <dd>
          CSV, TSV, text or xlsx, with the time, the plant’s input and its output. Models are fitted
          to it. Up to {DATA_LIMITS.fileBytes / 1e6} MB and {grouped(DATA_LIMITS.rows)} rows.
        </dd>
        <dt>A model</dt>
        <dd>
          A MAT file with A, B, C, D or a numerator and a denominator, or a COMPleib plant in JSON.
        </dd>
      </dl>
      <p className="hint">The file stays on your computer.</p>
    </div>
  );
}

/** A worker that lives while `source` is on show. Ending it frees the file's memory. */
function useSession(source: Source | undefined) {
  const [session, setSession] = useState<{ source: Source; connection: Connection; id: string }>();
  useEffect(() => {
    if (!source) return;
    const connection = connect();
    queueMicrotask(() => setSession({ source, connection, id: uniqueId() }));
    return () => connection.close();
  }, [source]);
  return session?.source === source ? session : undefined;
}

export default function ImportDialog() {
  const source = useImport((state) => state.source);
  const session = useSession(source);
  const isLog = source?.kind === 'log';
  const Flow = isLog ? LogImport : ModelImport;
  const title = source
    ? `${isLog ? 'Fit a plant to' : 'Import'} ${source.file.name}`
    : 'Import data';
  return (
    <Dialog title={title} className="import" onClose={closeImport}>
      {!source && <Invitation />}
      {session && (
        <Flow key={session.id} file={session.source.file} connection={session.connection} />
      )}
    </Dialog>
  );
}
