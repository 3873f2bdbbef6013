import { parentPort } from 'node:worker_threads';
import { expose } from 'comlink';
import nodeEndpoint from 'comlink/dist/esm/node-adapter.mjs';
import { runStart } from '../src/solvers/starts';

if (parentPort) expose(runStart, nodeEndpoint(parentPort));
