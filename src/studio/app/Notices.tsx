import { X } from 'lucide-react';
import { useEffect } from 'react';
import { EMBEDDED } from '../state/modes';
import { dismiss, useNotices, type Notice } from '../state/notices';
import { useSaving } from '../storage/autosave';
import { saveFile } from '../storage/documents';
import { Button, IconButton } from '../ui/Button';
import { Message } from '../ui/layout';

/** Milliseconds for which a mere piece of information stays. */
const LINGER = 6000;

function Toast({ notice }: { notice: Notice }) {
  const { topic, tone, message, action, copy } = notice;
  useEffect(() => {
    if (notice.tone !== 'info') return;
    const timer = setTimeout(() => dismiss(notice.topic), LINGER);
    return () => clearTimeout(timer);
  }, [notice]);
  function act() {
    dismiss(topic);
    action?.run();
  }
  return (
    <div className="toast">
      <Message tone={tone}>
        {message}
        {copy && (
          <input
            className="input"
            aria-label="Link"
            readOnly
            autoFocus
            value={copy}
            onFocus={({ target }) => target.select()}
          />
        )}
        {action && <Button onClick={act}>{action.label}</Button>}
      </Message>
      <IconButton label="Dismiss" icon={X} onClick={() => dismiss(topic)} />
    </div>
  );
}

export function Notices() {
  const notices = useNotices((state) => state.notices);
  return (
    <section className="notices" aria-label="Notices" aria-live="polite">
      {notices.map((notice) => (
        <Toast key={notice.topic} notice={notice} />
      ))}
    </section>
  );
}

/** Stays for as long as autosave fails. */
export function SaveWarning() {
  if (!useSaving(({ failed }) => failed) || EMBEDDED) return null;
  return (
    <div className="save-warning">
      <Message tone="error">
        Autosave failed: the browser’s storage is full or blocked. Your changes will be lost when
        this tab closes.{' '}
        <Button look="link" onClick={saveFile}>
          Save the file
        </Button>
      </Message>
    </div>
  );
}
