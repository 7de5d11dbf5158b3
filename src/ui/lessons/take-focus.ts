/** Carries the keyboard along with the lesson, unless the learner is using some other part of the page. */
export function takeFocus(element: HTMLElement | null): void {
  const active = document.activeElement;
  if (active === null || active === document.body || active.closest('.lesson-panel')) {
    element?.focus({ preventScroll: true });
  }
}
