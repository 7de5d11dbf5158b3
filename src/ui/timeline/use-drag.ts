import { type DOMAttributes, useRef, useState } from 'react';

/** A press that moves less than this is a click. */
const DRAG_PX = 4;

interface Drag {
  /** How far it has been dragged, in CSS pixels. It stays until the drop has taken effect, so nothing jumps back. */
  offsetPx: number | undefined;
  handlers: DOMAttributes<HTMLElement>;
}

/** Lets an element be dragged sideways. A drag is not also a click. */
export function useDrag(onDrop: (offsetPx: number) => Promise<unknown>): Drag {
  const [offsetPx, setOffsetPx] = useState<number>();
  const press = useRef({ clientX: 0, isDown: false, hasMoved: false });
  return {
    offsetPx,
    handlers: {
      onPointerDown({ currentTarget, pointerId, clientX, button }) {
        press.current = { clientX, isDown: button === 0, hasMoved: false };
        currentTarget.setPointerCapture(pointerId);
      },
      onPointerMove({ clientX }) {
        if (!press.current.isDown) return;
        press.current.hasMoved ||= Math.abs(clientX - press.current.clientX) > DRAG_PX;
        if (press.current.hasMoved) setOffsetPx(clientX - press.current.clientX);
      },
      onPointerUp({ clientX }) {
        press.current.isDown = false;
        if (press.current.hasMoved) void onDrop(clientX - press.current.clientX).then(() => setOffsetPx(undefined));
      },
      onPointerCancel() {
        press.current.isDown = false;
        setOffsetPx(undefined);
      },
      onClickCapture(event) {
        if (press.current.hasMoved && event.detail > 0) event.stopPropagation();
      },
    },
  };
}
