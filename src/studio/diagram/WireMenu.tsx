import { DropdownMenu } from 'radix-ui';
import type { ReactNode } from 'react';
import { createPortal } from 'react-dom';
import type { Design } from '../../design/design';
import { signalsAt } from '../../design/wiringEdits/ports';
import { showSignal } from '../plots/showSignal';
import { useDesign } from '../state/designStore';
import { MenuItem } from '../ui/Menu';
import type { WirePick } from './Wires';

/** Whether a signal comes round to itself. */
function isInLoop({ blocks }: Design, signal: string): boolean {
  const after = (name: string) =>
    blocks.flatMap((block) => (signalsAt(block, 'in').includes(name) ? block.out : []));
  const downstream = new Set(after(signal));
  for (const name of downstream) for (const next of after(name)) downstream.add(next);
  return downstream.has(signal);
}

interface Props {
  readonly pick: WirePick;
  onClose(): void;
  /** More items, after those that plot. */
  readonly children?: ReactNode;
}

/** What can be done at a wire, in a menu where it was clicked. */
export function WireMenu({ pick: { signal, at, origin }, onClose, children }: Props) {
  const inLoop = useDesign(({ design }) => isInLoop(design, signal));
  function returnFocus(event: Event) {
    event.preventDefault();
    if (document.activeElement === document.body) origin.focus({ preventScroll: true });
  }
  return (
    <DropdownMenu.Root open modal={false} onOpenChange={onClose}>
      {createPortal(
        <DropdownMenu.Trigger asChild>
          <span
            role="img"
            aria-label={`Signal ${signal}`}
            style={{ position: 'fixed', left: at.x, top: at.y }}
          />
        </DropdownMenu.Trigger>,
        document.body,
      )}
      <DropdownMenu.Portal>
        <DropdownMenu.Content
          className="menu"
          align="start"
          sideOffset={10}
          collisionPadding={8}
          onCloseAutoFocus={returnFocus}
        >
          <MenuItem onSelect={() => showSignal(signal, 'from')}>{`Plot from ${signal}`}</MenuItem>
          <MenuItem onSelect={() => showSignal(signal, 'to')}>{`Plot to ${signal}`}</MenuItem>
          <MenuItem
            onSelect={() => showSignal(signal, 'margins')}
            disabled={!inLoop}
            hint={inLoop ? undefined : 'No loop runs through it.'}
          >{`Margins at ${signal}`}</MenuItem>
          {children && <DropdownMenu.Separator className="wire-menu-rule" />}
          {children}
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}
