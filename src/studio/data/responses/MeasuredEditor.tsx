import { useMemo } from 'react';
import { variantsOf, type Variant } from '../../../io/responses/measuredPlant';
import { sizeOf, thinned } from '../../../lti/fit/data';
import { counted } from '../../../lti/inputError';
import { unlessInvalid } from '../../../views/placement';
import type { BlockEditorProps } from '../../inspector/blockEditors';
import { spanOf } from '../../plots/chart/scale';
import { useDesign } from '../../state/designStore';
import { openTool } from '../../state/layoutStore';
import { Button } from '../../ui/Button';
import { useUnits } from '../../units';
import { showImport } from '../importing';
import './responses.css';

/** The size of each measurement against frequency, on logarithmic axes. */
function Thumbnail({ variants }: { variants: readonly Variant[] }) {
  const curves = variants.slice(0, 12).map(({ data }) => {
    const { frequencies, values } = thinned(data, 200);
    return [frequencies.map(Math.log), values.map((value) => Math.log(sizeOf([value])))];
  });
  const [across, up] = [0, 1].map((axis) => {
    const [low, high] = spanOf(
      curves.map((curve) => curve[axis]),
      [0, 1],
    );
    return (value: number) => Math.max((100 * (value - low)) / (high - low || 1), 0).toFixed(1);
  });
  return (
    <svg
      className="measured-thumbnail"
      viewBox="0 -108 100 116"
      preserveAspectRatio="none"
      aria-hidden
    >
      {curves.map(([x, y], k) => (
        <polyline key={k} points={x.map((_, n) => `${across(x[n])},-${up(y[n])}`).join(' ')} />
      ))}
    </svg>
  );
}

/** Stands in for the lists of numbers, which only an import changes. */
export default function MeasuredEditor({ block }: BlockEditorProps) {
  const { frequency } = useUnits();
  const models = useDesign(({ design }) => design.models);
  const widths = useDesign(({ design }) => design.widths);
  const variants = useMemo(
    () => unlessInvalid(() => variantsOf({ models, widths }, block), []),
    [block, models, widths],
  );
  const frequencies = variants.at(0)?.data.frequencies;
  return (
    <>
      {frequencies && (
        <>
          <Thumbnail variants={variants} />
          <p className="hint">
            {variants.length > 1 && `${counted(variants.length, 'measurement')}. The first has `}
            {frequencies.length} frequencies from {frequency.format(frequencies[0])} to{' '}
            {frequency.format(frequencies[frequencies.length - 1])}.
          </p>
        </>
      )}
      <div className="measured-actions">
        <Button
          title="Replaces the data, or adds a measurement as a model."
          onClick={() => showImport()}
        >
          Load a file…
        </Button>
        <Button title="For the methods that need states." onClick={() => openTool('rational-fit')}>
          Rational fit…
        </Button>
      </div>
    </>
  );
}
