import { X } from 'lucide-react';
import { type CSSProperties, type ReactElement, type ReactNode, useEffect, useId, useRef } from 'react';

interface Props {
  title: string;
  onClose(): void;
  children: ReactNode;
  widthRem?: number;
}

/** A modal dialog, open for as long as it is rendered. */
export function Dialog({ title, onClose, children, widthRem = 46 }: Props): ReactElement {
  const ref = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  useEffect(() => {
    if (ref.current?.open === false) ref.current.showModal();
  }, []);
  return (
    <dialog
      ref={ref}
      className="panel dialog"
      style={{ '--dialog-width': `${widthRem}rem` } as CSSProperties}
      aria-labelledby={titleId}
      onClose={onClose}
      onMouseDown={(event) => event.target === ref.current && ref.current.close()}
    >
      <header className="row">
        <h2 id={titleId}>{title}</h2>
        <button className="button icon quiet" aria-label="Close" onClick={() => ref.current?.close()}>
          <X />
        </button>
      </header>
      <div className="dialog-body">{children}</div>
    </dialog>
  );
}
