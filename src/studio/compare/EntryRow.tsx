import { Trash2 } from 'lucide-react';
import type { Entry, Score } from '../../views/compare/comparison';
import {
  addSnapshot,
  changeSnapshot,
  comparingOf,
  removeSnapshot,
  withLoop,
} from '../../views/compare/settings';
import { edit, orNotify, rewrite } from '../state/actions';
import { currentDesign, useDesign } from '../state/designStore';
import { notify } from '../state/notices';
import { Button, IconButton } from '../ui/Button';
import { TextInput } from '../ui/inputs';
import { useUnits } from '../units';
import { basisOf, gainCells, headings, resultCells } from './cells';

function Figures({ score }: { score: Score }) {
  const results = resultCells(score, useUnits());
  const { count = 0, missed = [] } = score.goals ?? {};
  const cells = (texts: readonly string[]) => texts.map((text, k) => <td key={k}>{text}</td>);
  return (
    <>
      {cells(gainCells(score))}
      {score.stable ? (
        <>
          {cells(results)}
          <td
            className={count === 0 ? undefined : missed.length > 0 ? 'bad' : 'good'}
            title={missed.length > 0 ? `Not met: ${missed.join(', ')}` : undefined}
          >
            {count === 0 ? '–' : `${count - missed.length} of ${count}`}
          </td>
        </>
      ) : (
        <td className="bad" colSpan={results.length + 1}>
          Unstable
        </td>
      )}
    </>
  );
}

/** What is on show is no part of the undo history, so a notice offers the way back. */
function remove(index: number): void {
  const snapshot = comparingOf(currentDesign()).snapshots[index];
  const { opened } = useDesign.getState();
  edit((design) => removeSnapshot(design, index));
  const run = () =>
    opened === useDesign.getState().opened &&
    orNotify(() => edit((design) => addSnapshot(design, snapshot)));
  notify({
    topic: 'snapshot',
    tone: 'info',
    message: `Removed ${snapshot.name}.`,
    action: { label: 'Bring it back', run },
  });
}

interface Props {
  readonly entry: Entry;
  readonly colour: string;
  /** Its place among the snapshots, if it is one. */
  readonly index: number;
  readonly plotted: boolean;
  /** Whether it describes the design as it was before the last edit. */
  readonly outdated: boolean;
  onPlot(on: boolean): void;
}

export function EntryRow({
  entry: { name, kind, rule, score },
  colour,
  index,
  plotted,
  outdated,
  onPlot,
}: Props) {
  const units = useUnits();
  const scored = typeof score !== 'string';
  return (
    <tr aria-label={name}>
      <th scope="row">
        <div className="inline">
          <input
            type="checkbox"
            style={{ accentColor: `var(--${colour})` }}
            aria-label={`Plot ${name}`}
            checked={scored && plotted}
            disabled={!scored}
            inert={kind === 'present'}
            onChange={({ target }) => onPlot(target.checked)}
          />
          {kind === 'snapshot' ? (
            <TextInput
              label="Snapshot name"
              value={name}
              onCommit={(text) =>
                edit((design) => changeSnapshot(design, index, { name: text.trim() }))
              }
            />
          ) : (
            name
          )}
        </div>
      </th>
      {scored ? (
        <>
          <Figures score={score} />
          <td className="basis model">{rule && basisOf(rule, units)}</td>
        </>
      ) : (
        <td className="basis" colSpan={headings(units).length + 2}>
          {kind === 'rule' ? `Does not apply. ${score}` : score}
        </td>
      )}
      <td className="actions">
        {scored && kind !== 'present' && (
          <Button
            look="link"
            disabled={outdated}
            title={
              kind === 'rule'
                ? 'Put these gains into the design'
                : 'Bring back its plant and controller'
            }
            onClick={() => rewrite((design) => withLoop(design, score.design))}
          >
            Use
          </Button>
        )}
        {kind === 'snapshot' && (
          <IconButton
            disabled={outdated}
            label={`Remove ${name}`}
            icon={Trash2}
            onClick={() => remove(index)}
          />
        )}
      </td>
    </tr>
  );
}
