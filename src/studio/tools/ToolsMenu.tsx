import { openTool } from '../state/layoutStore';
import { Button } from '../ui/Button';
import { Menu, MenuGroup, MenuItem } from '../ui/Menu';
import { TOOL_GROUPS, TOOLS } from '.';

export function ToolsMenu() {
  return (
    <Menu wide trigger={<Button look="quiet">Tools</Button>}>
      {TOOL_GROUPS.map((group) => (
        <MenuGroup key={group} title={group}>
          {TOOLS.filter((tool) => tool.group === group).map(({ name, title, hint }) => (
            <MenuItem key={name} hint={hint} onSelect={() => openTool(name)}>
              {title}
            </MenuItem>
          ))}
        </MenuGroup>
      ))}
    </Menu>
  );
}
