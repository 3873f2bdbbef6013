import { useEffect, useMemo, useState } from 'react';
import type { Fitter } from '../../../../workers/fit';
import fitUrl from '../../../../workers/fit?worker&url';
import { describeFit, percent, type BlockFit } from '../../../io/responses/fitBlock';
import { withVariants, type Variant } from '../../../io/responses/measuredPlant';
import type { Block } from '../../../loop/blockType';
import type { FitOptions } from '../../../lti/fit/rationalFit';
import { InputError } from '../../../lti/inputError';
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
import { useUnits } from '../../units';
import { showImport } from '../importing';
import { BodeChart, EntryChoice, type Trace } from './BodeChart';
import { useVariants } from './useVariants';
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
  const message = `${block.name} is now the fit. Results hold for it, and no longer for the data.`;
  notify({ topic: 'open', tone: 'info', message, action });
}

function Fitting({ block, variants }: { block: Block; variants: readonly Variant[] }) {
  const units = useUnits();
  const [options, setOptions] = useState<FitOptions>({});
  const [[chosen, entry], setShown] = useState([0, 0]);
  const { value, status, error, start } = useTask<Fitter, Fits>(fitUrl);
  useEffect(() => start((worker) => worker.fit(variants, options)), [start, variants, options]);

  const fits = status === 'done' ? value : undefined;
  const shown = Math.min(chosen, variants.length - 1);
  const [{ data }, fit] = [variants[shown], fits?.[shown]];
  const traces = useMemo((): Trace[] => {
    const measured: Trace = { data, name: 'measured', colour: 'ghost', width: 5 };
    if (!fit) return [measured];
    return [measured, { data: { ...data, values: fit.response }, name: 'fit', colour: 'response' }];
  }, [data, fit]);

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
        {variants.length > 1 && (
          <Row label="Model">
            <Select
              label="Measurement shown"
              value={String(shown)}
              options={variants.map(({ model }, k) => [String(k), model ?? 'The first'] as const)}
              onChange={(text) => setShown([Number(text), entry])}
            />
          </Row>
        )}
        <EntryChoice data={data} entry={entry} onChange={(k) => setShown([shown, k])} />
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
          The errors are relative, and taken at the measured frequencies only. The fit has the
          integrators and unstable poles that the block states.
        </p>
      </div>
      <div className="fit-chart">
        <BodeChart
          label="The measurement and its fit"
          {...{ traces, entry, units }}
          error={fit?.error.each}
        />
        {typeof fit?.fields.tf === 'string' && fit.order <= 8 && (
          <Expression source={fit.fields.tf} digits={4} />
        )}
      </div>
    </div>
  );
}

/** Fits the selected measured block, or else the first. */
export default function FitTool() {
  const block = useDesign(({ design, selection }) => {
    const measured = design.blocks.filter(({ type }) => type === 'measured');
    return measured.find(({ name }) => selection.blocks?.includes(name)) ?? measured.at(0);
  });
  const variants = useVariants(block);
  if (block && variants.length > 0) return <Fitting key={block.name} {...{ block, variants }} />;
  return (
    <Message tone="info">
      {block ? `Mend block ${block.name} first.` : 'The design has no measured response to fit.'}{' '}
      <Button onClick={() => showImport()}>Import one…</Button>
    </Message>
  );
}
