import { useEffect, useEffectEvent, useState } from 'react';
import type { WorkbenchFace } from '../../../workers/workbench';
import workerUrl from '../../../workers/workbench.ts?worker&url';
import type { Sheet } from '../../io/workbench/sheet';
import type { Attempt, Result } from '../../io/workbench/solve';
import { useTask } from '../engine/task';

/** Milliseconds without an edit, after which the problem is read. */
const PAUSE = 400;

const asksTheSame = (a: Sheet, b?: Sheet) => a.text === b?.text && a.options === b.options;

/**
 * Reads the problem after each pause in typing, and solves it if it is small or when asked. The
 * last mistake, outline and result stay in view until newer ones come.
 */
export function useSolving(sheet: Sheet) {
  const task = useTask<WorkbenchFace, Attempt>(workerUrl);
  const [asked, setAsked] = useState<Sheet>();
  const [latest, setLatest] = useState<{ attempt?: Attempt; result?: Result; of?: Sheet }>({});
  const { value } = task;
  if (value && value !== latest.attempt) {
    setLatest({
      ...latest,
      attempt: value,
      ...(value.result && { result: value.result, of: asked }),
    });
  }

  function start(onlyIfSmall: boolean) {
    setAsked(sheet);
    task.start((worker, report) => worker.attempt(sheet, onlyIfSmall, report));
  }

  const read = asksTheSame(sheet, asked);
  const pause = asked ? PAUSE : 0;
  const onPause = useEffectEvent(() => start(true));
  useEffect(() => {
    if (read) return;
    const timer = setTimeout(onPause, pause);
    return () => clearTimeout(timer);
  }, [read, pause, sheet.text, sheet.options]);

  const mistake: Attempt['mistake'] = task.error
    ? { message: task.error }
    : latest.attempt?.mistake;
  return {
    outline: latest.attempt?.outline,
    mistake,
    result: latest.result,
    /** Whether the result is that of an earlier text or other options. */
    stale: !asksTheSame(sheet, latest.of),
    running: task.status === 'running',
    /** Whether the mistake and the outline are those of the present text. */
    current: read && value !== undefined,
    solve: () => start(false),
    stop: task.stop,
  };
}
