import { Button } from '../ui/Button';
import { Message } from '../ui/layout';
import { showImport } from './importing';

/** A refusal. A line of MATLAB at its end is set apart, to be copied. */
export function Refusal({ text, tone = 'error' }: { text: string; tone?: 'error' | 'info' }) {
  const [, words = text, line] =
    /^(.*?:) ((?:\[A, B|\[H, w|save\(|writematrix\().*)$/.exec(text) ?? [];
  return (
    <Message tone={tone}>
      {words} {line && <code className="import-line">{line}</code>}
    </Message>
  );
}

/** What shows while a file is being read, or if it cannot be. */
export function Waiting({ error }: { error?: string }) {
  if (error === undefined)
    return (
      <p className="import-waiting" role="status">
        Reading the file…
      </p>
    );
  return (
    <div className="stack">
      <Refusal text={error} />
      <div className="import-actions">
        <Button onClick={() => showImport()}>Choose another file</Button>
      </div>
    </div>
  );
}
