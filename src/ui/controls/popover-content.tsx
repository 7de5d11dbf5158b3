import { Popover as Radix } from 'radix-ui';
import { type ReactElement, type ReactNode, useMemo, useRef, useState } from 'react';

interface Props {
  anchor: HTMLElement;
  label: string;
  isMenu: boolean;
  onClose(): void;
  children: ReactNode;
}

export function PopoverContent({ anchor, label, isMenu, onClose, children }: Props): ReactElement {
  const anchorRef = useMemo(() => ({ current: anchor }), [anchor]);
  // Focus goes back only for the keyboard. After a click, Space should still play and pause.
  const [isOpenedByKey] = useState(() => anchor.matches(':focus-visible'));
  const isClosedByKey = useRef(false);
  return (
    <Radix.Root open onOpenChange={onClose}>
      <Radix.Anchor virtualRef={anchorRef} />
      {/* A modal dialog covers everything outside itself. */}
      <Radix.Portal container={anchor.closest('dialog')}>
        <Radix.Content
          className={`panel popover stack${isMenu ? ' menu' : ''}`}
          aria-label={label}
          sideOffset={6}
          collisionPadding={8}
          onInteractOutside={(event) => anchor.contains(event.target as Node) && event.preventDefault()}
          onEscapeKeyDown={() => (isClosedByKey.current = true)}
          onCloseAutoFocus={() => (isOpenedByKey || isClosedByKey.current) && anchor.focus()}
        >
          {children}
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}
