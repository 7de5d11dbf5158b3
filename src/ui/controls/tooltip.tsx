import type { ReactElement } from 'react';

export interface Tip {
  text: string;
  clientX: number;
  clientY: number;
}

const OFFSET_PX = 14;

/** Follows the pointer, on whichever side of it has room. */
export function Tooltip({ tip: { text, clientX, clientY } }: { tip: Tip }): ReactElement {
  const { clientWidth, clientHeight } = document.documentElement;
  const across =
    clientX < clientWidth * 0.7 ? { left: clientX + OFFSET_PX } : { right: clientWidth - clientX + OFFSET_PX };
  const down =
    clientY < clientHeight * 0.7 ? { top: clientY + OFFSET_PX } : { bottom: clientHeight - clientY + OFFSET_PX };
  return (
    <div className="tooltip" style={{ ...across, ...down }}>
      {text}
    </div>
  );
}
