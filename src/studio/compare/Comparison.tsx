import type { Remote } from 'comlink';
import { Pin, X } from 'lucide-react';
import { useCallback, useEffect, useMemo } from 'react';
import type { Exporter } from '../../../workers/exporter';
import type { Design } from '../../design/design';
import { isUncertain } from '../../design/uncertainty';
import { InputError } from '../../lti/inputError';
import type { Comparison as Compared } from '../../views/compare/comparison';
import {
  changeSnapshot,
  comparingOf,
  pinSnapshot,
  RULES,
  withComparing,
  type Comparing,
} from '../../views/compare/settings';
import { useExported, useOpenPlots } from '../export/exporter';
import { setOverlays, showComparison } from '../plots/overlays';
import { edit, orNotify } from '../state/actions';
import { useDesign } from '../state/designStore';
import { Button, IconButton } from '../ui/Button';
import { Segmented, Select } from '../ui/choices';
import { NumberInput, numberText } from '../ui/inputs';
import { Message } from '../ui/layout';
import { useUnits } from '../units';
import { basisOf, headings } from './cells';
import { EntryRow } from './EntryRow';
import '../export/panels.css';
import './comparison.css';

const FIRST_SNAPSHOT = 1 + RULES.length;

const change = (fields: Partial<Comparing>) => edit((design) => withComparing(design, fields));
const colourOf = (row: number) => (row === 0 ? 'response' : `compared-${row}`);

/** For each row of the table, whether it is on the plots. */
const plottedRows = ({ hidden, snapshots }: Comparing) => [
  true,
  ...RULES.map((rule) => !hidden?.includes(rule)),
  ...snapshots.map((snapshot) => !snapshot.hidden),
];

function plot(row: number, on: boolean): void {
  edit((design) => {
    if (row >= FIRST_SNAPSHOT)
      return changeSnapshot(design, row - FIRST_SNAPSHOT, { hidden: !on || undefined });
    const rows = plottedRows(comparingOf(design)).with(row, on);
    return withComparing(design, { hidden: RULES.filter((_, k) => !rows[k + 1]) });
  });
}

function RuleSettings({ compared, comparing }: { compared: Compared; comparing: Comparing }) {
  const { time } = useUnits();
  const usual = compared.entries[RULES.indexOf('Lambda') + 1].rule?.lambda;
  function setLambda(lambda: number) {
    if (!(lambda > 0 && lambda < Infinity)) throw new InputError('It must be above 0.');
    change({ lambda });
  }
  return (
    <>
      {compared.blocks.length > 1 && (
        <Select
          label="Block that the rules tune"
          value={compared.block}
          options={compared.blocks}
          onChange={(block) => change({ block })}
        />
      )}
      <Segmented
        label="Terms of the rules"
        value={comparing.terms ?? compared.terms}
        options={['PI', 'PID']}
        onChange={(terms) => change({ terms })}
      />
      <span title="The closed-loop time constant of lambda tuning">λ</span>
      <NumberInput
        label="Lambda"
        unit={time}
        value={comparing.lambda}
        placeholder={usual ? numberText(usual) : ''}
        onChange={setLambda}
        onClear={() => change({ lambda: undefined })}
      />
    </>
  );
}

/** The design beside the classic tuning rules and its snapshots: a table, and curves on the plots. */
export default function Comparison() {
  const open = useOpenPlots();
  const units = useUnits();
  const design = useDesign((state) => state.design);
  const comparing = useMemo(() => comparingOf(design), [design]);
  const { value, error, busy } = useExported(
    useCallback(
      (settled: Design) => (worker: Remote<Exporter>) => worker.compare(settled, open),
      [open],
    ),
  );
  const plotted = plottedRows(comparing);
  const shown = plotted.map(Number).join('');
  useEffect(() => {
    const overlays = value?.entries.flatMap(({ name, score }, row) =>
      typeof score === 'string' || row === 0 || shown[row] !== '1'
        ? []
        : { name, colour: colourOf(row), plots: score.plots },
    );
    setOverlays('compared', overlays ?? []);
    return () => setOverlays('compared', []);
  }, [value, shown]);
  return (
    <section className="card comparison" aria-label="Comparison">
      <header>
        <h2>Comparison{isUncertain(design) && ' on the nominal loop'}</h2>
        {value?.block !== undefined && <RuleSettings compared={value} comparing={comparing} />}
        <Button
          icon={Pin}
          title="Keep this design to compare with"
          onClick={() => orNotify(() => edit(pinSnapshot))}
        >
          Pin snapshot
        </Button>
        <IconButton label="Close comparison" icon={X} onClick={() => showComparison(false)} />
      </header>
      {error && <Message tone="error">{error}</Message>}
      {value && (
        <div className="rows" aria-busy={busy}>
          <table className="results">
            <thead>
              <tr>
                <td />
                {headings(units).map(([heading, help]) => (
                  <th key={heading} title={help}>
                    {heading}
                  </th>
                ))}
                <th title="How many of the present goals it meets.">Goals</th>
                <th className="model">Model used</th>
                <td />
              </tr>
            </thead>
            <tbody>
              {value.entries.map((entry, row) => (
                <EntryRow
                  key={row}
                  entry={entry}
                  colour={colourOf(row)}
                  index={row - FIRST_SNAPSHOT}
                  plotted={plotted[row] ?? false}
                  outdated={busy}
                  onPlot={(on) => plot(row, on)}
                />
              ))}
            </tbody>
          </table>
          <p className="models">
            {value.entries.map(({ name, rule }) => rule && `${name}: ${basisOf(rule, units)}. `)}
          </p>
        </div>
      )}
    </section>
  );
}
