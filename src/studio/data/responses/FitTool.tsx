import { useEffect, useMemo, useState } from 'react';
import type { Fitter } from '../../../../workers/fit';
import fitUrl from '../../../../workers/fit?worker&url';
import type { Design } from '../../../design/design';
import { describeFit, percent, type BlockFit } from '../../../io/responses/fitBlock';
import { withVariants } from '../../../io/responses/measuredPlant';
import { blocksToFit } from '../../../io/responses/subjects';
import type { Block } from '../../../loop/blockType';
import type { FitOptions } from '../../../lti/fit/rationalFit';
import { InputError } from '../../../lti/inputError';
import { unlessInvalid } from '../../../views/placement';
import { useTask } from '../../engine/task';
import { Expression } from '../../math/Expression';
import { edit, orNotify } from '../../state/actions';
import { useDesign } from '../../state/designStore';
import { openTool } from '../../state/layoutStore';
import { notify } from '../../state/notices';
import { Button } from '../../ui/Button';
import { Checkbox, Select } from '../../ui/choices';
import { NumberInput } from '../../ui/inputs';
import { Message, Row } from '../../ui/layout';
import { keyOf } from '../../uniqueId';
import { useUnits } from '../../units';
import { showImport } from '../importing';
import { BodeChart, EntryChoice, type Trace } from './BodeChart';
import './responses.css';

type Fits = ReturnType<Fitter['fit']>;

function Figures({ fit }: { fit: BlockFit }) {
  const { time, frequency } = useUnits();
  const { rms, worst, worstFrequency, scatter } = fit.error;
  return (
    <>
      <p role="status">
        <strong>{describeFit(fit, time.format)}</strong>
      </p>
      <dl className="fit-figures" aria-label="Error of the fit">
        <dt>Root-mean-square error</dt>
        <dd>{percent(rms)}</dd>
        <dt>Largest, at {frequency.format(worstFrequency)}</dt>
        <dd>{percent(worst)}</dd>
        <dt>Scatter of the data itself</dt>
        <dd>{percent(scatter)}</dd>
      </dl>
    </>
  );
}

function adopt(block: Block, fits: Fits) {
  edit((design) => withVariants(design, block, fits));
  openTool(undefined);
  const action = { label: 'Undo', run: useDesign.getState().undo };
  const message = `${block.name} is now the fit. Results hold for it, and no longer for the original.`;
  notify({ topic: 'open', tone: 'info', message, action });
}

function Fitting({ block, design }: { block: Block; design: Design }) {
  const units = useUnits();
  const [options, setOptions] = useState<FitOptions>({});
  const [[shown, entry], setShown] = useState([0, 0]);
  const { value, status, error, start } = useTask<Fitter, Fits>(fitUrl);
  useEffect(
    () => start((worker) => worker.fit(design, block, options)),
    [start, design, block, options],
  );

  const fits = status === 'done' ? value : undefined;
  const fit = fits?.[shown];
  const traces = useMemo(
    (): Trace[] | undefined =>
      fit && [
        { data: fit.data, name: block.name, colour: 'ghost', width: 5 },
        { data: { ...fit.data, values: fit.response }, name: 'fit', colour: 'response' },
      ],
    [fit, block.name],
  );

  function setOrder(order?: number) {
    if (order !== undefined && !(Number.isInteger(order) && order >= 0)) {
      throw new InputError('Type a whole number, or nothing.');
    }
    setOptions({ ...options, order });
  }

  return (
    <div className="fit-tool" aria-busy={status === 'running'}>
      <div className="stack">
        <Row
          label="Order"
          help="The number of states. Left empty, it is the one that the data supports."
        >
          <NumberInput
            label="Order of the fit"
            placeholder="Automatic"
            value={options.order}
            onChange={setOrder}
            onClear={() => setOrder()}
          />
        </Row>
        <Checkbox
          checked={options.deadTime ?? false}
          title="Saves states, but the matrix-inequality methods take no dead time."
          onChange={(deadTime) => setOptions({ ...options, deadTime })}
        >
          Allow a dead time
        </Checkbox>
        {fits && fits.length > 1 && (
          <Row label="Model">
            <Select
              label="Measurement shown"
              value={String(shown)}
              options={fits.map(
                ({ model }, k) => [String(k), model ?? design.models?.[0].name ?? ''] as const,
              )}
              onChange={(text) => setShown([Number(text), entry])}
            />
          </Row>
        )}
        {fit && (
          <EntryChoice data={fit.data} entry={entry} onChange={(k) => setShown([shown, k])} />
        )}
        {status === 'running' && <p role="status">Fitting…</p>}
        {error && <Message tone="error">{error}</Message>}
        {fit && <Figures fit={fit} />}
        {[...new Set(fits?.flatMap(({ warnings }) => warnings))].map((warning) => (
          <Message key={warning} tone="warning">
            {warning}
          </Message>
        ))}
        <Button
          look="primary"
          disabled={!fits}
          onClick={() => fits && orNotify(() => adopt(block, fits))}
        >
          Use the fit as {block.name.slice(0, 20)}
        </Button>
        <p className="hint">
          The errors are relative, and taken at the frequencies drawn. The fit keeps the block’s
          integrators and unstable poles, and none of its parameters.
        </p>
      </div>
      <div className="fit-chart">
        {traces && (
          <BodeChart
            label="The response and its fit"
            {...{ traces, entry, units }}
            error={fit?.error.each}
          />
        )}
        {typeof fit?.fields.tf === 'string' && fit.order <= 8 && (
          <Expression source={fit.fields.tf} digits={4} />
        )}
      </div>
    </div>
  );
}

/** Fits the selected block, if it has no states, or else the first such block. */
export default function FitTool() {
  const design = useDesign((state) => state.design);
  const selected = useDesign(({ selection }) => selection.blocks);
  const blocks = useMemo(() => unlessInvalid(() => blocksToFit(design), undefined), [design]);
  const block = blocks?.find(({ name }) => selected.includes(name)) ?? blocks?.at(0);
  // The fit does not depend on the controller's numbers or on the goals.
  const [held, setHeld] = useState(design);
  const parts = ['models', 'parameters', 'widths'] as const;
  const current =
    block && held.blocks.includes(block) && parts.every((part) => held[part] === design[part]);
  if (block && !current) setHeld(design);
  if (block)
    return current && <Fitting key={keyOf(held) + block.name} block={block} design={held} />;
  return (
    <Message tone="info">
      {blocks ? 'No block is measured, or irrational in s.' : 'Mend the design first.'}{' '}
      <Button onClick={() => showImport()}>Import a measurement…</Button>
    </Message>
  );
}
