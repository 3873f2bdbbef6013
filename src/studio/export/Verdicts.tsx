import { isUncertain } from '../../design/uncertainty';
import type { Assessment } from '../../views/sampled/preview';
import { useDesign } from '../state/designStore';
import { useUnits } from '../units';
import { MARGIN_HEADINGS, marginCells } from './marginCells';

/** The sampled loop's stability and margins, under the continuous loop's. */
export function Verdicts({ assessment }: { assessment: Assessment }) {
  const units = useUnits();
  const uncertain = useDesign(({ design }) => isUncertain(design));
  const { stable, continuousStable, unstableModels, margins, exact } = assessment;
  const where = unstableModels.length > 0 ? ` in ${unstableModels.join(', ')}` : '';
  const rows = [
    { name: 'Continuous', holds: continuousStable, of: margins?.continuous, more: '' },
    {
      name: 'Sampled',
      holds: stable,
      of: margins?.sampled,
      more: where + (exact ? '' : ' (approximate)'),
    },
  ];
  return (
    <table className="results" aria-label="Sampled and continuous loop">
      <thead>
        <tr>
          <th>{margins ? `Loop at ${margins.at}` : 'Loop'}</th>
          <th>{uncertain ? 'Nominal stability' : 'Stability'}</th>
          {MARGIN_HEADINGS.map((heading) => (
            <th key={heading}>{heading}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map(({ name, holds, of, more }) => (
          <tr key={name}>
            <th scope="row">
              <i className={`swatch ${name.toLowerCase()}`} /> {name}
            </th>
            <td className={holds ? 'good' : 'bad'}>{(holds ? 'Stable' : 'Unstable') + more}</td>
            {marginCells(of ? [of] : [], units).map((cell, k) => (
              <td key={k}>{cell}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
