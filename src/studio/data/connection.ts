import type { Remote } from 'comlink';
import type { Importer } from '../../../workers/importer';
import { SideWorker } from '../engine/sideWorker';

export type RemoteImporter = Remote<Importer>;
export type Connection = SideWorker<Importer>;

/** What a method of the worker answers. */
export type Answer<Method extends keyof Importer> = Awaited<ReturnType<Importer[Method]>>;

export interface FlowProps {
  readonly file: File;
  readonly connection: Connection;
}

/** Starts a worker for one file. */
export const connect = (): Connection =>
  new SideWorker(
    new Worker(new URL('../../../workers/data.ts', import.meta.url), { type: 'module' }),
  );
