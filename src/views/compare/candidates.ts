// The designs that the rules and the snapshots give.
import type { Design } from '../../design/design';
import { patched } from '../../design/edits';
import type { Family } from '../../design/family';
import { termsOf } from '../../design/pidEdits';
import { signalRoles } from '../../design/roles';
import { allSignals } from '../../design/wiringEdits/ports';
import { replaceSignal } from '../../design/wiringEdits/rename';
import { tabulate } from '../../linalg/matrix';
import { pid2 } from '../../loop/blocks/pid2';
import type { ParallelGains, PidBlock } from '../../loop/blocks/pidParts';
import { hasType, type Block } from '../../loop/blockType';
import { withInputWeights, type Channel } from '../../loop/channel';
import { subsystem } from '../../lti/system';
import { Aliases } from '../aliases';
import { controllerBlocks, inputsOf } from '../sampled/controllerBlocks';
import type { Comparing } from './settings';

const isPid = (block: Block): block is PidBlock => block.type === 'pid' || block.type === 'pid2';

/** The controller blocks in a loop that one scalar PID can replace, with the main one first. */
export function replaceable({ design, signals }: Family): Block[] {
  const [own, looped] = [controllerBlocks(design), new Aliases(design).looped()];
  const { controller } = signalRoles(design);
  const fits = (block: Block) => {
    const { inputs, outputs } = signals.size(block);
    const tunable = isPid(block) || block.name === controller;
    const scalar = outputs === 1 && inputs === (block.type === 'pid2' ? 2 : 1);
    return own.includes(block.name) && tunable && scalar && looped.has(block.out[0]);
  };
  const rank = ({ name }: Block) => Number(name !== controller);
  return design.blocks.filter(fits).sort((a, b) => rank(a) - rank(b));
}

/** The terms that the rules use: those chosen, or else those of the block. */
export const termsFor = (block: Block | undefined, { terms }: Comparing): 'PI' | 'PID' =>
  terms ?? (block && isPid(block) && !termsOf(block).includes('D') ? 'PI' : 'PID');

/** The plant that a block controls, with all other loops closed, signed for negative feedback. */
export function plantSeenBy(block: Block, family: Family): Channel {
  const around = family.loop(0).surroundings(block.name);
  if (hasType(block, pid2)) return { ...around, system: subsystem(around.system, [1], [0]) };
  return withInputWeights(
    around,
    tabulate(1, 1, () => -1),
  );
}

/** The design with these gains in the block. Any other block than a PID becomes one. */
export function withGains(design: Design, block: Block, gains: ParallelGains): Design {
  const bare = { name: block.name, type: 'pid', in: block.in, out: block.out, tune: ['kp', 'ki'] };
  const own: Block = isPid(block) ? block : bare;
  // The standard form cannot hold an integral term alone.
  const limits =
    gains.kp === 0 ? { form: undefined, tune: undefined, bounds: undefined, mask: undefined } : {};
  const changed = patched(own, { ...gains, tf: gains.tf || (own.tf ?? 0), ...limits });
  return { ...design, blocks: design.blocks.map((other) => (other === block ? changed : other)) };
}

/** An earlier design with the present names of those signals that have since been renamed. */
export function withSignalsOf(present: Design, earlier: Design): Design {
  const ports = (block?: Block) => (block ? [...inputsOf(block), ...block.out] : []);
  const pairs = earlier.blocks.flatMap((block) => {
    const [then, now] = [block, present.blocks.find(({ name }) => name === block.name)].map(ports);
    return then.length === now.length ? then.map((name, k) => [name, now[k]]) : [];
  });
  const current = allSignals(present);
  return pairs.reduce(
    (design, [from, to]) =>
      current.has(from) || allSignals(design).has(to) ? design : replaceSignal(design, from, to),
    earlier,
  );
}
