import { InputError } from '../../lti/inputError';
import type { Range } from '../plots/chart/scene';
import { Button } from '../ui/Button';
import { NumberInput } from '../ui/inputs';
import { Row } from '../ui/layout';

interface Props {
  readonly range?: Range;
  onChange(range: Range | undefined): void;
}

/** The range to fit, for the keyboard and for exact values. */
export function CropChoices({ range, onChange }: Props) {
  const [from, to] = range ?? [-Infinity, Infinity];
  const finite = (time: number) => (Number.isFinite(time) ? time : undefined);

  function change(start: number, end: number) {
    if (start >= end) throw new InputError('The start must come before the end.');
    onChange(finite(start) === undefined && finite(end) === undefined ? undefined : [start, end]);
  }

  return (
    <>
      <Row label="Range">
        <NumberInput
          label="Fit from"
          placeholder="start"
          value={finite(from)}
          onChange={(time) => change(time, to)}
          onClear={() => change(-Infinity, to)}
        />
        <NumberInput
          label="Fit to"
          placeholder="end"
          value={finite(to)}
          onChange={(time) => change(from, time)}
          onClear={() => change(from, Infinity)}
        />
      </Row>
      <Row label="">
        {range ? (
          <Button look="link" onClick={() => onChange(undefined)}>
            Use the whole log
          </Button>
        ) : (
          <span className="hint">Drag on the plot to crop.</span>
        )}
      </Row>
    </>
  );
}
