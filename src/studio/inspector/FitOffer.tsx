import { useMemo } from 'react';
import type { Design } from '../../design/design';
import { stretchEnvelopes } from '../../design/timeScaling';
import type { Block } from '../../loop/blockType';
import { limitsOfEnvelope, type Envelope } from '../../views/stepLimits';
import { useAnswer } from '../engine';
import type { RemoteEngine } from '../engine/lane';
import { edit } from '../state/actions';
import { useDesign } from '../state/designStore';
import { useRun } from '../state/runStore';
import { Button } from '../ui/Button';
import { Message } from '../ui/layout';
import { useUnits } from '../units';

/** By how much an envelope must be too quick (and missed), or too slow, before a fit is offered. */
const TOO_QUICK = 1.2;
const TOO_SLOW = 3;

function envelopeTime({ goals }: Design): number | undefined {
  const steps = goals.filter(({ type, off }) => type === 'step' && !off);
  return steps.map((goal) => limitsOfEnvelope(goal as Envelope)?.settlingTime).find(Boolean);
}

/** Offers to stretch the envelope to a plant that the user has changed, until they shape it anew. */
export function FitOffer({ plant }: { plant: Block }) {
  const { time } = useUnits();
  const present = useDesign(({ design }) => envelopeTime(design));
  const changed = useDesign(({ past, design }) => {
    const before = past.findLast(({ blocks }) => !blocks.includes(plant));
    return before !== undefined && envelopeTime(before) === envelopeTime(design);
  });
  const missed = useRun(({ report }) => report?.goals.some(({ met }) => met === false));
  const request = useMemo(() => {
    if (!changed) return undefined;
    const { design } = useDesign.getState();
    const blocks = design.blocks.map((block) => (block.name === plant.name ? plant : block));
    return (engine: RemoteEngine) => engine.settlingTime({ ...design, blocks }, plant.name);
  }, [plant, changed]);
  const likely = useAnswer(request);
  if (!likely || !present) return null;
  const factor = likely / present;
  if (!(factor > TOO_SLOW || factor < 1 / TOO_SLOW || (factor > TOO_QUICK && missed))) return null;
  return (
    <Message tone="info">
      The envelope settles in {time.format(present)}; about {time.format(likely)} suits this plant.
      <Button
        title="Stretches the envelope in time, and the derivative filter with it."
        onClick={() => edit((design) => stretchEnvelopes(design, factor))}
      >
        Fit the envelope to the plant
      </Button>
    </Message>
  );
}
