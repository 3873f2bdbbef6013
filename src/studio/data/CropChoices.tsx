import { InputError } from '../../lti/inputError';
import type { Range } from '../plots/chart/scene';
import { Button } from '../ui/Button';
import { NumberInput } from '../ui/inputs';
import { Row } from '../ui/layout';

interface Props {
  readonly range?: Range;
  /** Starts the names of the two boxes. */
  readonly verb: string;
  /** Stands below them while nothing is cropped. */
  readonly hint: string;
  onChange(range: Range | undefined): void;
}

/** The range to use, for the keyboard and for exact values. */
export function CropChoices({ range, verb, hint, onChange }: Props) {
  const [from, to] = range ?? [-Infinity, Infinity];
  const finite = (end: number) => (Number.isFinite(end) ? end : undefined);

  function change(start: number, end: number) {
    if (start >= end) throw new InputError('The start must come before the end.');
    onChange(finite(start) === undefined && finite(end) === undefined ? undefined : [start, end]);
  }

  return (
    <>
      <Row label="Range">
        <NumberInput
          label={`${verb} from`}
          placeholder="start"
          value={finite(from)}
          onChange={(start) => change(start, to)}
          onClear={() => change(-Infinity, to)}
        />
        <NumberInput
          label={`${verb} to`}
          placeholder="end"
          value={finite(to)}
          onChange={(end) => change(from, end)}
          onClear={() => change(from, Infinity)}
        />
      </Row>
      <Row label="">
        {range ? (
          <Button look="link" onClick={() => onChange(undefined)}>
            Use all of it
          </Button>
        ) : (
          <span className="hint">{hint}</span>
        )}
      </Row>
    </>
  );
}
