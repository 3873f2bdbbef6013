// Runs a proof on a pool of workers, and the bounds on μ on one more.
import { proxy } from 'comlink';

import type { ProofFace } from '../../../workers/proof';
import url from '../../../workers/proof.ts?worker&url';
import type { Design } from '../../design/design';
import { range } from '../../linalg/matrix';
import type { Certificate, Partition } from '../../robust/bounds/certificate';
import { coordinate, MOST_PROVERS } from '../../robust/bounds/coordinate';
import { remoteProver } from '../../robust/bounds/tasks';
import type { MuBounds } from '../../robust/mu/muBounds';
import { poolSize } from '../engine/pool';
import { SideWorker } from '../engine/sideWorker';
import { useProof, type Proof } from '../state/proofStore';

/** Beyond this many entries the history keeps every other one. */
const MAX_HISTORY = 400;

let current: AbortController | undefined;

/** Ends the work at once. The bounds so far stay, and are valid. */
export const stopProof = (): void => current?.abort();

const extended = (history: readonly Certificate[], newest: Certificate) => [
  ...(history.length < MAX_HISTORY ? history : history.filter((_, k) => k % 2 === 0)),
  newest,
];

const startWorker = () => new SideWorker<ProofFace>(new Worker(url, { type: 'module' }));

export async function startProof(design: Design): Promise<void> {
  stopProof();
  const controller = (current = new AbortController());
  const { signal } = controller;
  const update = (change: Partial<Proof>) => current === controller && useProof.setState(change);
  const { tolerance } = useProof.getState();
  useProof.setState({ tolerance, design, running: true, history: [], partitions: [] }, true);

  const pool = range(Math.min(poolSize(navigator.hardwareConcurrency), MOST_PROVERS)).map(
    startWorker,
  );
  const provers = pool.map((worker) =>
    remoteProver((request) => worker.ask((face) => request(face.prover))),
  );
  const onProgress = (certificate: Certificate, partitions: readonly Partition[]) =>
    update({ history: extended(useProof.getState().history, certificate), partitions });
  const proof = coordinate(design, provers, { tolerance, signal, onProgress })
    .catch(({ message }: Error) => update({ error: message }))
    .finally(() => pool.forEach((worker) => worker.close()));

  const plotter = startWorker();
  const show = (mu: MuBounds) => void (signal.aborted || update({ mu }));
  const plot = plotter
    .ask((face) => face.mu(design, proxy(show)))
    .then(show, ({ message }: Error) => update({ muError: message }));
  const stopped = new Promise((resolve) => signal.addEventListener('abort', resolve));
  await Promise.all([proof, Promise.race([plot, stopped]).then(() => plotter.close())]);
  update({ running: false });
}
