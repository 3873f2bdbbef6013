import { expose } from 'comlink';
import { analyseIqc } from '../src/robust/iqc/analysis';

const face = { analyseIqc };
export type IqcFace = typeof face;

expose(face);
