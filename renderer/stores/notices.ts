import { defineStore } from 'pinia';
import { ref } from 'vue';

const GOOD_NEWS_MS = 4000;

interface Notice {
  tone: 'good' | 'bad';
  text: string;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Short messages in the window's corner. Good news fades; a problem stays until it is dismissed. */
export const useNotices = defineStore('notices', () => {
  const notices = ref<Notice[]>([]);

  function dismiss(text: string): void {
    notices.value = notices.value.filter((notice) => notice.text !== text);
  }

  function show(notice: Notice): void {
    dismiss(notice.text);
    notices.value.push(notice);
  }

  function tell(text: string): void {
    show({ tone: 'good', text });
    setTimeout(() => dismiss(text), GOOD_NEWS_MS);
  }

  function complain(error: unknown): void {
    show({ tone: 'bad', text: messageOf(error) });
  }

  return { notices, tell, complain, dismiss };
});
