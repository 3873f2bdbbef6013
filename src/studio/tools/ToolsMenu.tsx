import { openTool } from '../state/layoutStore';
import { Button } from '../ui/Button';
import { Menu, MenuItem } from '../ui/Menu';
import { TOOLS } from '.';

export function ToolsMenu() {
  return (
    <Menu trigger={<Button look="quiet">Tools</Button>}>
      {TOOLS.map(({ name, title, hint }) => (
        <MenuItem key={name} hint={hint} onSelect={() => openTool(name)}>
          {title}
        </MenuItem>
      ))}
    </Menu>
  );
}
