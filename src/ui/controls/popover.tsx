import {
  type ButtonHTMLAttributes,
  cloneElement,
  createContext,
  lazy,
  type ReactElement,
  type ReactNode,
  Suspense,
  use,
  useState,
} from 'react';

/** Placement is a sizeable library, and the first frame needs none of it. */
const PopoverContent = lazy(async () => ({ default: (await import('./popover-content')).PopoverContent }));

const Close = createContext<() => void>(() => undefined);

interface Props {
  trigger: ReactElement<ButtonHTMLAttributes<HTMLButtonElement>>;
  label: string;
  children: ReactNode;
  isMenu?: boolean;
  onOpenChange?(isOpen: boolean): void;
}

export function Popover({ trigger, label, children, isMenu = false, onOpenChange }: Props): ReactElement {
  const [anchor, setAnchor] = useState<HTMLElement>();
  const openAt = (element: HTMLElement | undefined): void => {
    setAnchor(element);
    onOpenChange?.(element !== undefined);
  };
  const close = (): void => openAt(undefined);
  return (
    <>
      {cloneElement(trigger, {
        type: 'button',
        'aria-haspopup': 'dialog',
        'aria-expanded': anchor !== undefined,
        onClick: ({ currentTarget }) => openAt(anchor === undefined ? currentTarget : undefined),
      })}
      {anchor && (
        <Suspense>
          <PopoverContent anchor={anchor} label={label} isMenu={isMenu} onClose={close}>
            <Close value={close}>{children}</Close>
          </PopoverContent>
        </Suspense>
      )}
    </>
  );
}

interface ItemProps {
  children: ReactNode;
  onSelect(): void;
  shortcut?: string;
  isCurrent?: boolean;
}

/** Closes its popover when chosen. */
export function MenuItem({ children, onSelect, shortcut, isCurrent }: ItemProps): ReactElement {
  const close = use(Close);
  const choose = (): void => {
    close();
    onSelect();
  };
  return (
    <button className="menu-item" aria-current={isCurrent} onClick={choose}>
      <span>{children}</span>
      {shortcut && <kbd>{shortcut}</kbd>}
    </button>
  );
}

interface TermProps extends Pick<Props, 'children' | 'onOpenChange'> {
  word: string;
}

/** A word whose explanation is one click away. */
export function Term({ word, children, onOpenChange }: TermProps): ReactElement {
  return (
    <Popover label={word} onOpenChange={onOpenChange} trigger={<button className="term">{word}</button>}>
      {children}
    </Popover>
  );
}
