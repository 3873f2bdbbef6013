import { Ruler } from 'lucide-react';
import { Popover } from 'radix-ui';
import { patched } from '../../design/edits';
import { TIME_UNITS } from '../../design/timeUnits';
import { edit } from '../state/actions';
import { Button } from '../ui/Button';
import { Segmented } from '../ui/choices';
import { Row } from '../ui/layout';
import { useUnits, withUnits } from '../units';

export function UnitsMenu() {
  const { time, frequency, hertz, decibels } = useUnits();
  return (
    <Popover.Root>
      <Popover.Trigger asChild>
        <Button look="quiet" className="units-button" icon={Ruler} aria-label="Units" title="Units">
          <span>
            {time.symbol} · {frequency.symbol} · {decibels ? 'dB' : 'abs'}
          </span>
        </Button>
      </Popover.Trigger>
      <Popover.Portal>
        <Popover.Content className="menu stack units" aria-label="Units" align="end" sideOffset={4}>
          <Row label="Time">
            <Segmented
              label="Time unit"
              value={time.symbol}
              options={[...TIME_UNITS.keys()]}
              onChange={(timeUnit) => edit((design) => patched(design, { timeUnit }))}
            />
          </Row>
          <p className="hint">The unit that your plant is written in. No number is rescaled.</p>
          <Row label="Frequency">
            <Segmented<'rad' | 'Hz'>
              label="Frequency unit"
              value={hertz ? 'Hz' : 'rad'}
              options={[['rad', `rad/${time.symbol}`], 'Hz']}
              onChange={(unit) => edit((design) => withUnits(design, { frequency: unit }))}
            />
          </Row>
          <Row label="Gain">
            <Segmented<'dB' | 'absolute'>
              label="Gain unit"
              value={decibels ? 'dB' : 'absolute'}
              options={['dB', ['absolute', 'Absolute']]}
              onChange={(gain) => edit((design) => withUnits(design, { gain }))}
            />
          </Row>
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  );
}
