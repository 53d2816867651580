// naive-ui gives focus back only to an element that held it to the last and still exists. A menu's button or a deleted row does not.
const OVERLAYS = '[role=dialog]';

let lastInPage: HTMLElement | undefined;
addEventListener('focusin', ({ target }) => {
  if (target instanceof HTMLElement && !target.closest(OVERLAYS)) lastInPage = target;
});

/** Call it as a dialog opens, and what it returns once the dialog has gone. */
export function rememberFocus(): () => void {
  const { activeElement, body } = document;
  const opener = activeElement instanceof HTMLElement && activeElement !== body ? activeElement : lastInPage;
  const table = opener?.closest<HTMLElement>('[role=grid]');
  return () =>
    void setTimeout(() => {
      const heading = document.querySelector('h1');
      for (const place of [opener, table, heading]) {
        // A new page or another dialog may have taken it.
        if (document.activeElement?.checkVisibility() && document.activeElement !== body) return;
        place?.focus({ preventScroll: true });
      }
    });
}
