import { defineStore } from 'pinia';
import { ref } from 'vue';
import type { Tone } from '../ui/tones.ts';

/** The time to notice a message, and then to read it slowly. */
const NOTICING_MS = { good: 3000, warning: 10_000, bad: 10_000 };
const MS_PER_CHARACTER = 60;

interface Notice {
  tone: Tone;
  text: string;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Short messages in the window's corner. Each leaves by itself, unless it is held. */
export const useNotices = defineStore('notices', () => {
  const notices = ref<Notice[]>([]);
  const timers = new Map<string, ReturnType<typeof setTimeout>>();

  function hold(text: string): void {
    clearTimeout(timers.get(text));
    timers.delete(text);
  }

  /** Its time starts afresh. */
  function release(text: string): void {
    hold(text);
    const notice = notices.value.find((shown) => shown.text === text);
    if (!notice) return;
    // A problem that arose while the user was in another program waits for them.
    const leave = () => (notice.tone !== 'good' && !document.hasFocus() ? release(text) : dismiss(text));
    timers.set(text, setTimeout(leave, NOTICING_MS[notice.tone] + MS_PER_CHARACTER * text.length));
  }

  function dismiss(text: string): void {
    hold(text);
    notices.value = notices.value.filter((notice) => notice.text !== text);
  }

  function show(notice: Notice): void {
    const isHeld = !timers.has(notice.text) && notices.value.some(({ text }) => text === notice.text);
    if (isHeld) return;
    dismiss(notice.text);
    notices.value.push(notice);
    release(notice.text);
  }

  const tell = (text: string): void => show({ tone: 'good', text });
  const warn = (text: string): void => show({ tone: 'warning', text });
  const complain = (error: unknown): void => show({ tone: 'bad', text: messageOf(error) });

  return { notices, tell, warn, complain, dismiss, hold, release };
});
