import { Trash2 } from 'lucide-react';
import { lazy, Suspense } from 'react';
import type { Parameter } from '../../design/design';
import type { Patch } from '../../design/edits';
import { addParameter, patchParameter, removeParameter } from '../../design/modelEdits';
import { InputError } from '../../lti/inputError';
import { makeParametersUncertain } from '../forms/uncertain';
import { edit, rewrite } from '../state/actions';
import { useCurrentDesign } from '../state/designStore';
import { IconButton } from '../ui/Button';
import { TextInput } from '../ui/inputs';
import { useUnits } from '../units';
import { NumberRow } from './NumberRow';

const ParameterName = lazy(() => import('../uncertainty/ParameterName'));

/** A range has two ends, so the first that is typed brings a second, a decade past the value. */
function rangeWith({ value, range }: Parameter, side: 'min' | 'max', limit: number) {
  const reach = 10 * (Math.max(Math.abs(value), Math.abs(limit)) || 1);
  const [low, high] = range ?? [value > 0 && limit > 0 ? 0 : -reach, reach];
  const changed = side === 'min' ? [limit, high] : [low, limit];
  if (changed[0] > changed[1]) throw new InputError('The lower end must not be above the upper.');
  return changed;
}

function ParameterRow({ name, parameter }: { name: string; parameter: Parameter }) {
  const { value, range, tune = false } = parameter;
  const patch = (fields: Patch, byHand?: boolean) =>
    edit((design) => patchParameter(design, name, fields), byHand);
  return (
    <NumberRow
      label={name}
      value={value}
      unit={useUnits().plain}
      tuned={tune}
      min={range?.[0]}
      max={range?.[1]}
      onChange={(next) => {
        if (typeof next !== 'number') throw new InputError('Type a number.');
        patch({ value: next }, tune);
      }}
      onTuned={(on) => patch({ tune: on || undefined })}
      onUncertain={() => makeParametersUncertain(name)}
      onBound={(side, limit) => {
        if (limit !== undefined) return patch({ range: rangeWith(parameter, side, limit) });
        patch({ range: undefined });
      }}
    >
      <Suspense>
        <ParameterName name={name} />
      </Suspense>
      <IconButton
        label={`Remove the parameter ${name}`}
        icon={Trash2}
        onClick={() => rewrite((design) => removeParameter(design, name))}
      />
    </NumberRow>
  );
}

export function Parameters() {
  // The uncertain ones have a section of their own.
  const parameters = Object.entries(useCurrentDesign().parameters ?? {}).filter(
    ([, { uncertain }]) => !uncertain,
  );
  return (
    <>
      {parameters.length === 0 && (
        <p className="hint">Named numbers that any block can use. Unlock one to have it tuned.</p>
      )}
      <div className="numbers">
        {parameters.map(([name, parameter]) => (
          <ParameterRow key={name} name={name} parameter={parameter} />
        ))}
      </div>
      <TextInput
        label="New parameter"
        value=""
        placeholder="Name of a new parameter"
        onCommit={(name) => rewrite((design) => addParameter(design, name.trim()))}
      />
    </>
  );
}
