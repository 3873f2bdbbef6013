import { useEffect, useState } from 'react';
import type { Design } from '../../design/design';
import type { Cure } from '../../views/explain/cures';
import type { Explanation } from '../../views/explain/explain';
import * as wording from '../../views/explain/wording';
import { edit } from '../state/actions';
import { useDesign } from '../state/designStore';
import { openTool } from '../state/layoutStore';
import { notify } from '../state/notices';
import { Button } from '../ui/Button';
import { Message } from '../ui/layout';
import { AtRest } from './AtRest';
import { Bindings } from './Bindings';
import { pointing, useExplainer, useFormat, usePreview } from './shared';

function apply({ design: { blocks, parameters, goals } }: Cure, label: string) {
  edit((design) => ({ ...design, blocks, goals, ...(parameters && { parameters }) }));
  const action = { label: 'Undo', run: useDesign.getState().undo };
  notify({ topic: 'open', tone: 'info', message: `Applied: ${label}.`, action });
}

function Cures({ cures }: Pick<Explanation, 'cures'>) {
  const format = useFormat();
  const [pointed, setPointed] = useState<Design>();
  usePreview(pointed, 'with the cure');
  return (
    <ul className="cures" aria-label="Cures">
      {cures.map((cure) => {
        const label = wording.cureLabel(cure, format);
        return (
          <li key={label}>
            <Button onClick={() => apply(cure, label)} {...pointing(cure.design, setPointed)}>
              {label}
            </Button>
            <p className="hint">{wording.cureResult(cure)}</p>
          </li>
        );
      })}
    </ul>
  );
}

function Reasons({ explanation }: { explanation: Explanation }) {
  const format = useFormat();
  const { multipliers } = explanation;
  const facts = wording.otherLimits(explanation, format);
  return (
    <section className="stack" aria-label="Reasons">
      {multipliers && multipliers.bindings.length > 0 && (
        <>
          <h3>Where it binds</h3>
          <Bindings bindings={multipliers.bindings}>
            {(binding) => wording.priceText(multipliers, binding)}
          </Bindings>
        </>
      )}
      {facts.length > 0 && <h3>What else limits it</h3>}
      {facts.map((fact) => (
        <p key={fact}>{fact}</p>
      ))}
    </section>
  );
}

function Explaining({ design }: { design: Design }) {
  const { value, status, error, start, stop } = useExplainer<Explanation | undefined>();
  useEffect(() => start((worker, report) => worker.explain(design, report)), [start, design]);
  if (error) return <Message tone="error">{error}</Message>;
  if (!value) return <p role="status">Looking at the design…</p>;
  const searching = status === 'running';
  return (
    <div className="explanation" aria-busy={searching}>
      <p className="headline" role="status">
        {wording.headline(value)}
      </p>
      <Reasons explanation={value} />
      <section className="stack" aria-label="What would help">
        {value.state !== 'met' && <h3>What would help</h3>}
        <Cures cures={value.cures} />
        {searching && value.state !== 'met' && (
          <p className="hint">
            Trying changes…{' '}
            <Button look="link" onClick={stop}>
              Stop trying
            </Button>
          </p>
        )}
        {status === 'done' && value.state !== 'met' && (
          <p className="hint">{wording.curesNote(value)}</p>
        )}
        {(value.multipliers?.bindings.length ?? 0) > 1 && (
          <Button look="link" onClick={() => openTool('trade-off')}>
            Plot the trade-off
          </Button>
        )}
      </section>
      <p className="hint local">{wording.LOCAL}</p>
    </div>
  );
}

export default function ExplainPanel() {
  return <AtRest>{(design) => <Explaining design={design} />}</AtRest>;
}
