import { EMPTY_DESIGN, TEMPLATES } from '../../design/templates';
import { editDiagram } from '../state/layoutStore';
import { openFresh } from '../storage/documents';
import { MenuHeading, MenuItem } from '../ui/Menu';

function drawFromScratch() {
  openFresh(EMPTY_DESIGN, true);
  editDiagram(true);
}

/** The items of the New menu. */
export default function Templates() {
  return (
    <>
      <MenuItem hint="Draw any interconnection." onSelect={drawFromScratch}>
        Empty canvas
      </MenuItem>
      <MenuHeading>Templates</MenuHeading>
      {TEMPLATES.map(({ id, label, summary, design }) => (
        <MenuItem key={id} hint={summary} onSelect={() => openFresh(design, true)}>
          {label}
        </MenuItem>
      ))}
    </>
  );
}
