import { range, toRows } from '../../linalg/matrix';
import { requireStates } from '../../lti/irrational/part';
import { fromStateSpace, subsystem } from '../../lti/system';
import { inputsOf } from '../../views/sampled/controllerBlocks';
import { stepTest } from '../../views/sampled/preview';
import { samplesIn, steppedPlant } from '../../views/sampled/sampledStep';
import { analyseLoop } from '../../views/loopMargins';
import type { Source } from './listing';
import { commentText } from './plainText';

/** The range of frequencies that a script searches, well around the loop's crossings. */
function searchBand({ loop: { split }, point }: Source): number[] {
  if (!point) return [];
  const { nodes, margins } = analyseLoop(split.loop, split.beyond(point.name));
  const marks = [...margins.phaseMargins, ...margins.gainMargins].map(({ frequency }) => frequency);
  const finite = marks.filter((at) => at > 0 && at < Infinity);
  const swept = nodes.slice(1).map(({ frequency }) => frequency);
  const [low, high] =
    finite.length > 0
      ? [Math.min(...finite) / 100, Math.max(...finite) * 10]
      : [swept[0], swept[swept.length - 1]];
  return [low, high].map((at) => Number(at.toPrecision(2)));
}

/** What both whole-loop scripts are made from. Signals are counted from 0, and all text is safe in a comment. */
export function loopData(source: Source) {
  const { split } = source.loop;
  const { signals } = split.loop;
  requireStates(split.loop.modes().system, 'A script of the whole loop');
  const { from, to, horizon } = stepTest(source);
  const plant = steppedPlant(source, from, to);
  const blocks = split.family.blocks.map((block) => {
    const all = signals.indices(inputsOf(block));
    const writes = signals.indices(block.out);
    const distinct = range(all.length).filter((k) => all.indexOf(all[k]) === k);
    const system = subsystem(split.loop.block(block.name).system, range(writes.length), distinct);
    return {
      note: commentText(`${block.name} (${block.type})`),
      reads: distinct.map((k) => all[k]),
      writes,
      states: system.states,
      delays: system.delays,
      rows: toRows(system.matrix),
    };
  });
  return {
    signals: signals.channels([...signals.widths.keys()]).map(commentText),
    blocks,
    cut: source.point && signals.indices([split.beyond(source.point.name)])[0],
    band: searchBand(source),
    test: commentText(`a step at ${from}; the responses are ${to.join(', ')}`),
    samples: samplesIn(horizon, source.sampling.sampleTime),
    step: source.sampling.step ?? 1,
    inputs: split.inputs.length,
    lags: plant.lags,
    plant: toRows(fromStateSpace(plant).matrix),
  };
}
