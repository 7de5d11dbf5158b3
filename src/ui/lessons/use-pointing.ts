import { useEffect } from 'react';
import type { Focus } from '../../content/lessons/types';

/** Outlines the parts of the screen that a step is about. Some load late and others come and go, so it keeps watch. */
export function usePointing({ part, counters }: Focus): void {
  useEffect(() => {
    const selector = [
      ...(part === undefined ? [] : [`[data-part='${part}']`]),
      ...(counters ?? []).map((name) => `[data-counter='${name}']`),
    ].join();
    const point = (): void => {
      for (const element of document.querySelectorAll(`:is(${selector}):not([data-pointed-at])`)) {
        element.toggleAttribute('data-pointed-at', true);
        const list = element.closest('.side-content');
        if (list !== null) reveal(element, list);
      }
    };
    const observer = new MutationObserver(point);
    observer.observe(document.body, { childList: true, subtree: true });
    point();
    return () => {
      observer.disconnect();
      document.querySelector('.side-content:has([data-pointed-at])')?.scrollTo(0, 0);
      for (const element of document.querySelectorAll('[data-pointed-at]')) element.removeAttribute('data-pointed-at');
    };
  }, [part, counters]);
}

/** Scrolls the list alone: on a small screen, `scrollIntoView` would carry the page away from the lesson. */
export function reveal(element: Element, list: Element): void {
  const [inner, outer] = [element.getBoundingClientRect(), list.getBoundingClientRect()];
  const marginPx = 12;
  list.scrollTop += Math.min(inner.top - outer.top - marginPx, Math.max(0, inner.bottom - outer.bottom + marginPx));
}
