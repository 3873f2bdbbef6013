// The one click that makes a number uncertain. The edits themselves load on demand.
import { Diff } from 'lucide-react';
import { createContext } from 'react';
import type { Spot } from '../../design/literals';
import { edit, orNotify } from '../state/actions';
import { IconButton } from '../ui/Button';

const loadEdits = () => import('../../design/parameterEdits');

export const makeUncertainAt = (spot: Spot, shown?: number) =>
  orNotify(async () => {
    const { makeNumberUncertain } = await loadEdits();
    edit((design) => makeNumberUncertain(design, spot, shown));
  });

export async function makeParametersUncertain(...names: string[]): Promise<void> {
  const { makeUncertain } = await loadEdits();
  edit((design) => makeUncertain(design, ...names));
}

/** The field of a block, not tuned, that the matrix within shows. */
export const FixedField = createContext<Pick<Spot, 'block' | 'field'> | undefined>(undefined);

export const UncertainButton = ({ label, onClick }: { label: string; onClick(): void }) => (
  <IconButton label={`Make ${label} uncertain`} icon={Diff} onClick={onClick} />
);
