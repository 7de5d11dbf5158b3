import { Popover as Radix } from 'radix-ui';
import type { ReactElement, ReactNode } from 'react';

interface Props {
  /** A button. */
  trigger: ReactElement;
  label: string;
  children: ReactNode;
  isMenu?: boolean;
  onOpenChange?(isOpen: boolean): void;
}

export function Popover({ trigger, label, children, isMenu, onOpenChange }: Props): ReactElement {
  return (
    <Radix.Root onOpenChange={onOpenChange}>
      <Radix.Trigger asChild>{trigger}</Radix.Trigger>
      <Radix.Portal>
        <Radix.Content
          className={`panel popover stack${isMenu ? ' menu' : ''}`}
          aria-label={label}
          sideOffset={6}
          collisionPadding={8}
        >
          {children}
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}

interface ItemProps {
  children: ReactNode;
  onSelect(): void;
  shortcut?: string;
  disabled?: boolean;
}

/** Closes its popover when chosen. */
export function MenuItem({ children, onSelect, shortcut, disabled }: ItemProps): ReactElement {
  return (
    <Radix.Close className="menu-item" onClick={onSelect} disabled={disabled}>
      <span>{children}</span>
      {shortcut && <kbd>{shortcut}</kbd>}
    </Radix.Close>
  );
}

/** A word whose explanation is one click away. */
export function Term({ word, children }: { word: string; children: ReactNode }): ReactElement {
  return (
    <Popover label={word} trigger={<button className="term">{word}</button>}>
      {children}
    </Popover>
  );
}
