import { ref, type Ref } from 'vue';

let lastTurn: Promise<void> = Promise.resolve();

/** Resolves after the next frame, for one caller at a time. */
export function nextTurn(): Promise<void> {
  const afterFrame = () => new Promise<void>((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  return (lastTurn = lastTurn.then(afterFrame));
}

/**
 * Heavy drawings take turns, so that input is heard between them however many a page has.
 * Requests that are made while one waits are served by the same drawing.
 */
export function useDrawing(draw: () => unknown): { isPending: Ref<boolean>; request(): Promise<void> } {
  const isPending = ref(false);
  let isWanted = false;
  async function request(): Promise<void> {
    isWanted = true;
    if (isPending.value) return;
    isPending.value = true;
    try {
      while (isWanted) {
        await nextTurn();
        isWanted = false;
        await draw();
      }
    } finally {
      isPending.value = false;
    }
  }
  return { isPending, request };
}
