import { Plus, X } from 'lucide-react';
import { IconButton } from '../ui/Button';
import { Select } from '../ui/choices';
import { channelNames, useNames } from './names';

interface Props {
  readonly label: string;
  readonly value: readonly string[];
  onChange(names: string[]): void;
}

/** One signal or several, in order. */
export function SignalsInput({ label, value, onChange }: Props) {
  const options = useNames(channelNames);
  const unused = options.find((name) => !value.includes(name));
  return (
    <div className="signals">
      {value.map((name, k) => (
        <span key={k}>
          <Select
            label={k === 0 ? label : `${label} ${k + 1}`}
            value={name}
            options={options}
            onChange={(chosen) => onChange(value.with(k, chosen))}
          />
          {value.length > 1 && (
            <IconButton
              label={`Remove ${name} from ${label}`}
              icon={X}
              onClick={() => onChange(value.toSpliced(k, 1))}
            />
          )}
        </span>
      ))}
      {unused && (
        <IconButton
          label={`Add a signal to ${label}`}
          icon={Plus}
          onClick={() => onChange([...value, unused])}
        />
      )}
    </div>
  );
}
