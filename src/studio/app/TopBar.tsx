import { ExternalLink, Link, Lock, Play, Redo2, Square, Undo2 } from 'lucide-react';
import { useEffect } from 'react';
import { patched } from '../../design/edits';
import { tuneOrStop } from '../engine';
import { obstacleToTuning } from '../engine/settings';
import { edit } from '../state/actions';
import { isLive, withLive } from '../state/changes';
import { useDesign, useLocked } from '../state/designStore';
import { EMBEDDED } from '../state/modes';
import { useRun } from '../state/runStore';
import { share, sharedFragment, siteAddress, titleOf } from '../storage/documents';
import { Button, IconButton } from '../ui/Button';
import { Switch } from '../ui/choices';
import { TextInput } from '../ui/inputs';
import { FileButtons } from './FileButtons';
import { MoreMenu } from './MoreMenu';
import { useShortcut } from './shortcuts';
import { UnitsMenu } from './UnitsMenu';

function Title() {
  const title = useDesign(({ design }) => design.title ?? '');
  const shown = useDesign(({ design }) => titleOf(design));
  useEffect(() => {
    document.title = `${shown} · Loopwright`;
  }, [shown]);
  return (
    <TextInput
      label="Title"
      className="title"
      value={title}
      placeholder="Untitled design"
      onCommit={(text) => edit((design) => patched(design, { title: text.trim() || undefined }))}
    />
  );
}

function History() {
  const { undo, redo } = useDesign.getState();
  const canUndo = useDesign(({ past }) => past.length > 0);
  const canRedo = useDesign(({ future }) => future.length > 0);
  useShortcut('z', undo);
  useShortcut('shift+z', redo);
  useShortcut('y', redo);
  return (
    <>
      <IconButton
        label="Undo"
        title="Undo (Ctrl+Z)"
        icon={Undo2}
        disabled={!canUndo}
        onClick={undo}
      />
      <IconButton
        label="Redo"
        title="Redo (Ctrl+Shift+Z)"
        icon={Redo2}
        disabled={!canRedo}
        onClick={redo}
      />
    </>
  );
}

function Tuning() {
  const live = useDesign(({ design }) => isLive(design));
  const obstacle = useDesign(({ design }) => obstacleToTuning(design));
  const dragging = useDesign(({ gesture }) => gesture !== 'none');
  const running = useRun(({ status }) => status !== 'idle') && !dragging;
  const locked = useLocked('tune');
  useShortcut('enter', () => obstacle ?? tuneOrStop());
  return (
    <>
      {!locked && (
        <Switch
          checked={live}
          title="Re-tune after every edit, and during a drag"
          onChange={(on) => edit((design) => withLive(design, on))}
        >
          Live
        </Switch>
      )}
      <Button
        className="tune"
        look={live ? 'plain' : 'primary'}
        icon={locked ? Lock : running ? Square : Play}
        title={
          obstacle ?? (running ? 'Keep the best so far' : 'Tune from several starts (Ctrl+Enter)')
        }
        disabled={obstacle !== undefined}
        onClick={tuneOrStop}
      >
        {running ? 'Stop' : 'Tune'}
      </Button>
    </>
  );
}

const openInFull = () => window.open(siteAddress() + sharedFragment(), '_blank', 'noopener');

export function TopBar() {
  return (
    <header className="top-bar">
      <h1>
        <img src="icon.svg" alt="" width={22} height={22} />
        <span>Loopwright</span>
      </h1>
      <Title />
      <History />
      {EMBEDDED ? (
        <>
          <Tuning />
          <Button icon={ExternalLink} onClick={openInFull}>
            Open in Loopwright
          </Button>
        </>
      ) : (
        <>
          <FileButtons />
          <UnitsMenu />
          <Tuning />
          <Button
            look="primary"
            className="share"
            icon={Link}
            title="Copy a link that holds the whole design"
            onClick={share}
          >
            <span>Share</span>
          </Button>
          <MoreMenu />
        </>
      )}
    </header>
  );
}
