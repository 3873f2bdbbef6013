import { FolderOpen } from 'lucide-react';
import { useCallback, useEffect, useMemo, useRef, useState } from 'react';
import { DATA_LIMITS, grouped } from '../../io/dataLimits';
import { useReply } from '../engine/sideWorker';
import { uniqueId } from '../uniqueId';
import { Button } from '../ui/Button';
import { Segmented } from '../ui/choices';
import { Dialog } from '../ui/Dialog';
import { connect, type Connection, type RemoteImporter } from './connection';
import { closeImport, openAnyFile, useImport, type Source } from './importing';
import { LogImport } from './LogImport';
import { ModelImport } from './ModelImport';
import { ResponseImport } from './responses/ResponseImport';
import { Waiting } from './Waiting';
import './data.css';

function Invitation() {
  const picker = useRef<HTMLInputElement>(null);
  return (
    <div className="import-invitation">
      <strong>Drop a file here, or paste a table</strong>
      <Button look="primary" icon={FolderOpen} onClick={() => picker.current?.click()}>
        Choose a file…
      </Button>
      <input
        ref={picker}
        hidden
        type="file"
        aria-label="Log or model file"
        multiple
        onChange={({ target }) => {
          const [file, ...more] = target.files ?? [];
          if (file) void openAnyFile(file, ...more);
        }}
      />
      <dl>
        <dt>A logged test</dt>
        <dd>
          CSV, TSV, text or xlsx, with the time, the plant’s input and its output. Models are fitted
          to it. Up to {DATA_LIMITS.fileBytes / 1e6} MB and {grouped(DATA_LIMITS.rows)} rows.
        </dd>
        <dt>A frequency response</dt>
        <dd>
          The same kinds of file, or a MAT file, with the frequency and gain and phase, or real and
          imaginary parts. Several files become several models.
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

/** Tells a frequency response from a log or a model, and lets the user overrule that. */
function Recognised({ source, connection }: { source: Source; connection: Connection }) {
  const { file, kind, more } = source;
  const files = useMemo(() => [file, ...(more ?? [])], [file, more]);
  const found = useReply(
    connection,
    useCallback((worker: RemoteImporter) => worker.isResponse(file, kind), [file, kind]),
  );
  const [chosen, setChosen] = useState<boolean>();
  if (found.busy) return <Waiting />;
  const isResponse = chosen ?? found.value;
  const Flow = kind === 'log' ? LogImport : ModelImport;
  return (
    <>
      {found.error === undefined && (
        <div className="import-kind">
          <Segmented
            label="What the file holds"
            value={isResponse ? 'response' : kind}
            options={[
              [kind, kind === 'log' ? 'Log over time' : 'Model'],
              ['response', 'Frequency response'],
            ]}
            onChange={(next) => setChosen(next === 'response')}
          />
          {!isResponse && files.length > 1 && (
            <span className="hint">Only the first file is read.</span>
          )}
        </div>
      )}
      {isResponse ? (
        <ResponseImport files={files} connection={connection} />
      ) : (
        <Flow file={file} connection={connection} />
      )}
    </>
  );
}

export default function ImportDialog() {
  const source = useImport((state) => state.source);
  const session = useSession(source);
  const others = source?.more?.length ? ` and ${source.more.length} more` : '';
  return (
    <Dialog
      title={`Import ${source?.file.name ?? 'data'}${others}`}
      className="import"
      onClose={closeImport}
    >
      {!source && <Invitation />}
      {session && (
        <Recognised key={session.id} source={session.source} connection={session.connection} />
      )}
    </Dialog>
  );
}
