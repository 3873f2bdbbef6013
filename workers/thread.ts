import { parentPort } from 'node:worker_threads';
import { expose } from 'comlink';
import nodeEndpoint from 'comlink/dist/esm/node-adapter.mjs';
import { runToEnd } from '../src/tuning/tune';

if (parentPort) expose(runToEnd, nodeEndpoint(parentPort));
