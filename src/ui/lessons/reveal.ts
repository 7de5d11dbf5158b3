/** Scrolls the list alone: on a small screen, `scrollIntoView` would carry the page away from the lesson. */
export function reveal(element: Element, list: Element): void {
  const [inner, outer] = [element.getBoundingClientRect(), list.getBoundingClientRect()];
  const marginPx = 12;
  list.scrollTop += Math.min(inner.top - outer.top - marginPx, Math.max(0, inner.bottom - outer.bottom + marginPx));
}
