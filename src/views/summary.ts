import type { Design } from '../design/design';
import { Family } from '../design/family';
import { closedLoops, reportOn } from '../design/report';
import { Aliases } from './aliases';
import { mainSignals } from './defaultPlots';
import { loopMargins } from './loopMargins';
import { allPids } from './pidGains';
import { controllerBlocks } from './sampled/controllerBlocks';
import { samplingOf } from './sampled/settings';

const MOST_CHANNELS = 8;

/** The figures of a printed report: the goals, the PIDs, and every model's margins in each channel of the main loop. */
export function summarise(design: Design) {
  const family = new Family(design, 'fixed');
  const loops = closedLoops(family);
  const channels = family.signals.channels(mainSignals(design, new Aliases(design)).loop);
  return {
    report: reportOn(family, loops),
    controller: samplingOf(design).block ?? controllerBlocks(design),
    pids: allPids(family),
    margins: channels
      .slice(0, MOST_CHANNELS)
      .map((at) => ({ at, models: loops.map((loop) => loopMargins(loop, at)) })),
  };
}
