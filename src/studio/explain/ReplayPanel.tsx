import { Pause, Play } from 'lucide-react';
import { useEffect, useMemo, useState } from 'react';
import type { Design } from '../../design/design';
import { withTunedNumbers } from '../../design/tunedNumbers';
import type { Frame } from '../../views/explain/replay';
import type { Recipe } from '../engine/job';
import { settingsOf } from '../engine/settings';
import { useRun } from '../state/runStore';
import { Button, IconButton } from '../ui/Button';
import { Message } from '../ui/layout';
import { keyOf } from '../uniqueId';
import { formatNumber } from '../units';
import { AtRest } from './AtRest';
import { Bindings } from './Bindings';
import { CostChart, PoleTrails } from './ReplayCharts';
import { useExplainer, usePreview } from './shared';

/** Milliseconds for a whole replay, and for one frame at most. */
const DURATION = 8000;
const SLOWEST = 350;

function standing({ iteration, phase, stable, hard, soft }: Frame): string {
  const ratios = [
    hard > 0 && `hard ${formatNumber(hard, 4)}`,
    soft > 0 && `soft ${formatNumber(soft, 4)}`,
  ];
  return `Iteration ${iteration}, ${phase}: ${stable ? ratios.filter(Boolean).join(', ') || 'stable' : 'unstable'}`;
}

function Scrubber({ recipe, frames }: { recipe: Recipe; frames: readonly Frame[] }) {
  const [index, setIndex] = useState(0);
  const [wanted, setPlaying] = useState(false);
  const last = frames.length - 1;
  const playing = wanted && index < last;
  useEffect(() => {
    if (!playing) return;
    const timer = setTimeout(() => setIndex(index + 1), Math.min(DURATION / last, SLOWEST));
    return () => clearTimeout(timer);
  }, [playing, index, last]);
  const frame = frames[index];
  usePreview(
    useMemo(() => withTunedNumbers(recipe.design, frame.numbers), [recipe, frame.numbers]),
    'the iterate',
  );

  function toggle() {
    if (index === last) setIndex(0);
    setPlaying(!playing);
  }

  return (
    <>
      <div className="bar">
        <IconButton
          label={playing ? 'Pause' : 'Play'}
          icon={playing ? Pause : Play}
          onClick={toggle}
        />
        <input
          type="range"
          className="slider"
          aria-label="Iterate"
          aria-valuetext={standing(frame)}
          max={last}
          value={index}
          onChange={({ target }) => {
            setPlaying(false);
            setIndex(target.valueAsNumber);
          }}
        />
        <output>{standing(frame)}</output>
      </div>
      <div className="replay-charts">
        <CostChart frames={frames} index={index} />
        <PoleTrails frames={frames} index={index} />
        <section className="stack" aria-label="Active peaks">
          <h3>Active peaks</h3>
          <Bindings bindings={frame.active} />
          {!frame.stable && <p className="hint">None: the rightmost poles are being moved left.</p>}
        </section>
      </div>
    </>
  );
}

function Replaying({ recipe }: { recipe: Recipe }) {
  const { value, error, start } = useExplainer<Frame[]>();
  const { design, options } = recipe;
  useEffect(
    () => start((worker, report) => worker.replay(design, options, report)),
    [start, design, options],
  );
  if (error) return <Message tone="error">{error}</Message>;
  return value ? (
    <Scrubber recipe={recipe} frames={value} />
  ) : (
    <p role="status">Running it again…</p>
  );
}

function Choosing({ design }: { design: Design }) {
  const lastRun = useRun((run) => run.outcome && run.recipe);
  const [drawn, setDrawn] = useState(0);
  const start = lastRun ? drawn : drawn + 1;
  const recipe = useMemo(() => {
    const { seed, solver, nominal } = settingsOf(design);
    return lastRun && start === 0 ? lastRun : { design, options: { seed, solver, nominal, start } };
  }, [design, lastRun, start]);
  return (
    <div className="charted">
      <Replaying key={keyOf(recipe)} recipe={recipe} />
      <p className="hint">
        {start === 0 ? 'The start that won the last tuning.' : `A run from random start ${start}.`}{' '}
        The design itself does not change.{' '}
        <Button look="link" onClick={() => setDrawn(drawn + 1)}>
          Try another start
        </Button>
      </p>
    </div>
  );
}

export default function ReplayPanel() {
  return <AtRest>{(design) => <Choosing design={design} />}</AtRest>;
}
