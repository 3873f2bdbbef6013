import { Ellipsis } from 'lucide-react';
import { asDraft } from '../../design/lessonEdits';
import { edit } from '../state/actions';
import { useDesign } from '../state/designStore';
import { openDialog } from '../state/layoutStore';
import { present, usePresenting } from '../state/modes';
import { chooseTheme, useTheme } from '../state/theme';
import { IconButton } from '../ui/Button';
import { Menu, MenuGroup, MenuItem } from '../ui/Menu';
import { useShortcut } from './shortcuts';

const THEMES = [
  ['system', 'As the system'],
  ['light', 'Light'],
  ['dark', 'Dark'],
] as const;

export function MoreMenu() {
  const choice = useTheme((state) => state.choice);
  const presenting = usePresenting();
  const hasLesson = useDesign(({ design }) => design.lesson !== undefined);
  useShortcut('/', () => openDialog('help'));
  return (
    <Menu align="end" trigger={<IconButton label="Help and settings" icon={Ellipsis} />}>
      <MenuItem hint="First steps, and every key (Ctrl+/)" onSelect={() => openDialog('help')}>
        Help and shortcuts
      </MenuItem>
      <MenuGroup title="Teaching">
        <MenuItem disabled={hasLesson} onSelect={() => edit(asDraft)}>
          Write a lesson
        </MenuItem>
        <MenuItem onSelect={() => openDialog('share')}>QR code or embed</MenuItem>
        <MenuItem onSelect={() => present(!presenting)}>
          {presenting ? 'Stop presenting' : 'Present in large type'}
        </MenuItem>
      </MenuGroup>
      <MenuGroup title="Theme">
        {THEMES.map(([theme, label]) => (
          <MenuItem key={theme} checked={choice === theme} onSelect={() => chooseTheme(theme)}>
            {label}
          </MenuItem>
        ))}
      </MenuGroup>
    </Menu>
  );
}
