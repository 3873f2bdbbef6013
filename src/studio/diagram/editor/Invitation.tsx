import { TEMPLATES } from '../../../design/templates';
import { useDesign } from '../../state/designStore';
import { Button } from '../../ui/Button';

/** What an empty canvas says. A template is an edit like any other, so it can be undone. */
export function Invitation() {
  const edit = useDesign((state) => state.edit);
  return (
    <div className="invitation">
      <p className="first-block">Drag the first block here</p>
      <p>or start from a structure:</p>
      <div role="group" aria-label="Templates">
        {TEMPLATES.map(({ id, label, summary, design }) => (
          <Button key={id} title={summary} onClick={() => edit(() => design)}>
            {label}
          </Button>
        ))}
      </div>
    </div>
  );
}
