import { proxy, type Remote } from 'comlink';
import { useCallback, useEffect, useRef, useState } from 'react';
import { SideWorker } from './sideWorker';

export interface TaskState<Update> {
  /** The newest update, which is the result once the task is done. It outlives a stop. */
  readonly value?: Update;
  readonly status: 'idle' | 'running' | 'done' | 'stopped' | 'failed';
  readonly error?: string;
}

export type TaskRequest<Face, Update> = (
  worker: Remote<Face>,
  report: (update: Update) => void,
) => Promise<Update>;

/**
 * A long job in a worker of its own, which `stop`, another `start` or unmounting ends at once.
 * `url` comes from importing the worker's file with `?worker&url`. The worker should call `report`
 * some ten times a second at most.
 */
export function useTask<Face, Update>(url: string) {
  const [state, setState] = useState<TaskState<Update>>({ status: 'idle' });
  const running = useRef<SideWorker<Face>>(undefined);
  const end = useCallback(() => {
    running.current?.close();
    running.current = undefined;
  }, []);
  useEffect(() => end, [end]);

  const start = useCallback(
    (request: TaskRequest<Face, Update>) => {
      end();
      const worker = (running.current = new SideWorker<Face>(new Worker(url, { type: 'module' })));
      const settle = (last: TaskState<Update>) => {
        if (running.current !== worker) return;
        end();
        setState((before) => ({ ...before, ...last }));
      };
      const report = (value: Update) => {
        if (running.current === worker) setState({ status: 'running', value });
      };
      setState({ status: 'running' });
      worker
        .ask((face) => request(face, proxy(report)))
        .then(
          (value) => settle({ status: 'done', value }),
          ({ message }: Error) => settle({ status: 'failed', error: message }),
        );
    },
    [url, end],
  );

  const stop = useCallback(() => {
    if (running.current) setState((before) => ({ ...before, status: 'stopped' }));
    end();
  }, [end]);

  return { ...state, start, stop };
}
