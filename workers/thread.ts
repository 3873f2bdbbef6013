import { parentPort } from 'node:worker_threads';
import { expose, proxy } from 'comlink';
import nodeEndpoint from 'comlink/dist/esm/node-adapter.mjs';
import { Prover } from '../src/robust/bounds/prover';
import { runStart } from '../src/solvers/starts';

export const threadFace = { runStart, prover: proxy(new Prover()) };

if (parentPort) expose(threadFace, nodeEndpoint(parentPort));
