import { expose } from 'comlink';
import { attempt } from '../src/io/workbench/solve';

const face = { attempt };
export type WorkbenchFace = typeof face;

expose(face);
