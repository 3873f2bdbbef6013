import { Plus } from 'lucide-react';
import { modulus } from '../../../linalg/complex';
import { eigenvalues } from '../../../linalg/eigenvalues';
import { range } from '../../../linalg/matrix';
import {
  modesOf,
  partsOf,
  poleCount,
  wishesOf,
  type Mode,
} from '../../../loop/eigenstructure/modes';
import { Signals } from '../../../loop/signals';
import { counted } from '../../../lti/inputError';
import type { StateSpace } from '../../../lti/system';
import { round } from '../../../goals/measurement';
import { useDesign } from '../../state/designStore';
import { Button } from '../../ui/Button';
import { Message } from '../../ui/layout';
import type { BlockEditorProps } from '../blockEditors';
import { PoleTable } from './PoleTable';
import { NO_MODEL, unlessBroken, usePlant } from './usePlant';
import { VectorTable } from './VectorTable';
import './eigenstructure.css';

/** A well-damped mode in a box, a little faster than the others or, if it is the first, than the plant. */
function newMode(modes: readonly Mode[], plant: StateSpace, pair: boolean): Mode {
  const open = (unlessBroken(() => eigenvalues(plant.A)) ?? [])
    .map(modulus)
    .filter((size) => size > 1e-6)
    .sort((a, b) => a - b);
  const rate = round(
    1.3 * (Math.max(0, ...modes.map(({ pole }) => -pole[0])) || (open[open.length >> 1] ?? 1)),
  );
  const [low, high] = [0.5 * rate, 1.5 * rate].map(round);
  return {
    pole: [-rate, pair ? rate : 0],
    box: { re: [-high, -low], im: pair ? [low, high] : [0, 0] },
  };
}

/** The poles and eigenvectors of an eigenstructure block. */
export default function EigenstructureEditor({ block, size, onChange }: BlockEditorProps) {
  const widths = useDesign((state) => state.design.widths);
  const { plant, outdated } = usePlant(block);
  const modes = modesOf(block);
  const setModes = (next: Mode[], byHand?: boolean) => onChange({ modes: next }, byHand);
  const capacity = Math.min(size.inputs, plant?.A.rows ?? Infinity);
  const names = (block.states as string[] | undefined) ?? [];
  const states = range(plant?.A.rows ?? 0).map((i) => names[i] || `x${i + 1}`);
  const overSpecified = modes.flatMap((mode, k) =>
    wishesOf(mode).length > partsOf(mode).length * size.outputs ? k + 1 : [],
  );

  return (
    <div className="stack eigenstructure">
      {outdated && (
        <Message tone="warning">
          The plant has changed since the modes were assigned, so the loop's poles differ from
          these.{' '}
          <Button look="link" onClick={() => onChange(NO_MODEL)}>
            Use the present plant
          </Button>
        </Message>
      )}
      {modes.length > 0 && <PoleTable modes={modes} onChange={setModes} />}
      <div className="add-mode">
        {[false, true].map((pair) => (
          <Button
            key={String(pair)}
            icon={Plus}
            aria-label={pair ? 'Add a complex pair' : 'Add a real pole'}
            disabled={!plant || poleCount(modes) + (pair ? 2 : 1) > capacity}
            onClick={() => plant && setModes([...modes, newMode(modes, plant, pair)])}
          >
            {pair ? 'Pair' : 'Real pole'}
          </Button>
        ))}
        <span title="Each measurement lets one pole be assigned.">
          {poleCount(modes)} of {counted(capacity, 'pole')}
        </span>
      </div>
      {plant && modes.length > 0 && (
        <>
          <h3>Eigenvectors</h3>
          <p>
            Type <kbd>0</kbd> to keep a state out of a mode, a number to fix it, or <kbd>1..2</kbd>{' '}
            to tune it in a range. Grey entries are free.
          </p>
          <VectorTable
            modes={modes}
            plant={plant}
            states={states}
            controls={new Signals([block], widths).channels(block.out)}
            onChange={setModes}
            onRename={(state, name) => onChange({ states: states.with(state, name.trim()) })}
          />
          {overSpecified.length > 0 && (
            <Message tone="info">
              More entries are set than there are controls in mode {overSpecified.join(', ')}, so
              they are met as nearly as possible. Point at one to see its value.
            </Message>
          )}
        </>
      )}
    </div>
  );
}
