import { lazy, Suspense } from 'react';
import type { Patch } from '../../design/edits';
import { InputError } from '../../lti/inputError';
import { MAX_STARTS } from '../../tuning/startPolicy';
import { settingsOf, withSettings } from '../engine/settings';
import { edit } from '../state/actions';
import { useDesign } from '../state/designStore';
import { useRun } from '../state/runStore';
import { NumberInput } from '../ui/inputs';
import { Row } from '../ui/layout';
import { formatNumber } from '../units';

const SolverChoice = lazy(() => import('./SolverChoice'));

const set = (patch: Patch) => edit((design) => withSettings(design, patch));

export function SolverSettings() {
  const design = useDesign((state) => state.design);
  const outcome = useRun((run) => run.outcome);
  const settings = settingsOf(design);

  const whole = (
    name: 'starts' | 'seed',
    label: string,
    usual: string,
    least: number,
    most: number,
  ) => (
    <Row label={label}>
      <NumberInput
        label={label}
        value={settings[name]}
        placeholder={usual}
        onClear={() => set({ [name]: undefined })}
        onChange={(value) => {
          if (Number.isInteger(value) && value >= least && value <= most)
            return set({ [name]: value });
          throw new InputError(`Type a whole number from ${least} to ${most}.`);
        }}
      />
    </Row>
  );

  return (
    <>
      {outcome && (
        <Row label="Iterations">
          {outcome.iterations}, by {outcome.solver}
        </Row>
      )}
      {outcome?.criticality !== undefined && (
        <Row
          label="Criticality"
          help="The relative improvement that a first-order model still promises: 0 at a local optimum."
        >
          {formatNumber(outcome.criticality, 2)}
        </Row>
      )}
      <Suspense>
        <SolverChoice />
      </Suspense>
      {whole('starts', 'Starts', 'until they agree', 1, MAX_STARTS)}
      {whole('seed', 'Seed', '0', 0, 999_999)}
    </>
  );
}
