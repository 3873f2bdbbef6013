import { Check } from 'lucide-react';
import { DropdownMenu } from 'radix-ui';
import type { ReactElement, ReactNode } from 'react';

interface MenuProps {
  readonly trigger: ReactElement;
  readonly align?: 'start' | 'end';
  /** Lays a long menu out in columns, with the hint of the highlighted item at its foot. */
  readonly wide?: boolean;
  /** Opens beside its button where there is room, and not below it. */
  readonly beside?: boolean;
  readonly children: ReactNode;
}

export function Menu({ trigger, align = 'start', wide, beside, children }: MenuProps) {
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger asChild>{trigger}</DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content
          className={wide ? 'menu wide' : 'menu'}
          side={beside && innerWidth > 960 ? 'right' : 'bottom'}
          align={align}
          sideOffset={4}
          collisionPadding={8}
        >
          {children}
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}

interface ItemProps {
  onSelect(): void;
  /** A second line. */
  readonly hint?: string;
  /** Makes it a check box, which leaves the menu open. */
  readonly checked?: boolean;
  readonly disabled?: boolean;
  readonly children: string;
}

export function MenuItem({ onSelect, hint, checked, disabled, children }: ItemProps) {
  const common = { className: 'menu-item', disabled, textValue: children, 'aria-label': children };
  const text = (
    <span>
      {children}
      {hint && <small>{hint}</small>}
    </span>
  );
  if (checked === undefined) {
    return (
      <DropdownMenu.Item {...common} onSelect={() => onSelect()}>
        {text}
      </DropdownMenu.Item>
    );
  }
  return (
    <DropdownMenu.CheckboxItem
      {...common}
      checked={checked}
      onCheckedChange={() => onSelect()}
      onSelect={(event) => event.preventDefault()}
    >
      <Check size={14} aria-hidden visibility={checked ? 'visible' : 'hidden'} />
      {text}
    </DropdownMenu.CheckboxItem>
  );
}

export function MenuGroup({ title, children }: { title: string; children: ReactNode }) {
  return (
    <DropdownMenu.Group className="menu-group" aria-label={title}>
      <MenuHeading>{title}</MenuHeading>
      {children}
    </DropdownMenu.Group>
  );
}

export function MenuHeading({ children }: { children: string }) {
  return <DropdownMenu.Label className="menu-heading">{children}</DropdownMenu.Label>;
}
