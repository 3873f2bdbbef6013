import type { ReactNode } from 'react';
import type { Binding } from '../../views/explain/multipliers';
import { placeText } from '../../views/explain/wording';
import { useMarks } from './marks';
import { useFormat } from './shared';

interface Props {
  readonly bindings: readonly Binding[];
  /** More to say of each. */
  readonly children?: (binding: Binding) => ReactNode;
}

/** The goals that bind and where, numbered like the marks that it puts on the plots. */
export function Bindings({ bindings, children }: Props) {
  const format = useFormat();
  useMarks(bindings);
  return (
    <ol className="bindings" aria-label="Goals that bind">
      {bindings.map((binding) => (
        <li key={binding.goal}>
          <strong>{binding.goal}</strong>
          {binding.hard && ' (hard)'}
          {binding.places.length > 0 &&
            `, at ${binding.places.map((place) => placeText(place, format)).join(', ')}`}
          {children && <p className="hint">{children(binding)}</p>}
        </li>
      ))}
    </ol>
  );
}
