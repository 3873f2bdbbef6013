// The one click that makes a number uncertain. The edits themselves load on demand.
import { Diff } from 'lucide-react';
import { createContext } from 'react';
import type { Design } from '../../design/design';
import type { Spot } from '../../design/literals';
import type * as Edits from '../../design/parameterEdits';
import { edit, orNotify } from '../state/actions';
import { IconButton } from '../ui/Button';

export const editUncertainty = (change: (edits: typeof Edits, design: Design) => Design) =>
  orNotify(async () => {
    const edits = await import('../../design/parameterEdits');
    edit((design) => change(edits, design));
  });

export const makeUncertainAt = (spot: Spot, shown?: number) =>
  editUncertainty((edits, design) => edits.makeNumberUncertain(design, spot, shown));

export const makeParametersUncertain = (...names: string[]) =>
  editUncertainty((edits, design) => edits.makeUncertain(design, ...names));

/** The field of a block, not tuned, that the matrix within shows. */
export const FixedField = createContext<Pick<Spot, 'block' | 'field'> | undefined>(undefined);

export const UncertainButton = ({ label, onClick }: { label: string; onClick(): void }) => (
  <IconButton label={`Make ${label} uncertain`} icon={Diff} onClick={onClick} />
);
