import { patched, unlessEmpty } from '../../design/edits';
import { PEAK_TOLERANCE } from '../../lti/dynamics';
import { InputError } from '../../lti/inputError';
import { edit } from '../state/actions';
import { useDesign } from '../state/designStore';
import { useRun } from '../state/runStore';
import { Checkbox } from '../ui/choices';
import { NumberInput } from '../ui/inputs';
import { Row } from '../ui/layout';
import './certificate.css';

const setTolerance = (tolerance?: number) => edit((design) => patched(design, { tolerance }));

function setPercent(percent: number): void {
  if (percent >= 1e-6 && percent <= 50) return setTolerance(percent / 100);
  throw new InputError('Type a percentage from 0.000001 to 50.');
}

const showNodes = (shown: boolean) =>
  edit((design) =>
    patched(design, {
      view: unlessEmpty(patched(design.view ?? {}, { gridNodes: shown || undefined })),
    }),
  );

/** What the report claims for a loop with dead times, irrational or measured blocks, and what that rests on. */
export default function Certificate() {
  const certificate = useRun(({ report }) => report?.certificate);
  const tolerance = useDesign(({ design }) => design.tolerance);
  const shown = useDesign(({ design }) => design.view?.gridNodes === true);
  const list = (label: string, sentences: readonly string[] = []) => (
    <ul className="certificate" aria-label={label}>
      {sentences.map((sentence) => (
        <li key={sentence}>{sentence}</li>
      ))}
    </ul>
  );
  return (
    <>
      {list('Claims', certificate?.claims)}
      <Row label="Assumptions" wide>
        {list('Assumptions', certificate?.assumptions)}
      </Row>
      <Row label="Tolerance, %" help="How far a peak between two nodes may exceed the value shown.">
        <NumberInput
          label="Tolerance in percent"
          value={tolerance && Number((100 * tolerance).toPrecision(12))}
          placeholder={String(100 * PEAK_TOLERANCE)}
          onClear={() => setTolerance()}
          onChange={setPercent}
        />
      </Row>
      <Checkbox checked={shown} onChange={showNodes}>
        Show the nodes on the plots
      </Checkbox>
    </>
  );
}
