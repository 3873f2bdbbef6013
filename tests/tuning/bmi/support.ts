import { singleLoop } from '../../designs';
import plants from './plants.json';
import { standardDesign } from './standardDesigns';

export * from './standardDesigns';

export const reactor = (goals, controller = {}) =>
  standardDesign(plants.reactor, goals, controller);

export const tunedLoop = (tf, controller, goals, more = {}) =>
  singleLoop(tf, { tune: true, ...controller }, goals, more);

export const worstRatio = ({ report }) =>
  Math.max(...report.goals.filter(({ hard }) => !hard).map(({ ratio }) => ratio));
