import { expose } from 'comlink';
import { distanceToInstability } from '../src/robust/search/distance';
import { influences } from '../src/robust/search/influence';
import { probe } from '../src/views/uncertain/probe';
import { stabilityMap } from '../src/views/uncertain/stabilityMap';

const face = { probe, influences, distanceToInstability, stabilityMap };
export type UncertaintyFace = typeof face;

expose(face);
