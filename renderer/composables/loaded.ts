import { shallowReactive, watch } from 'vue';
import { messageOf } from '../stores/notices.ts';

export interface Loaded<Value> {
  /** Undefined until the first answer. Never deeply reactive, because answers can be large. */
  value: Value | undefined;
  problem: string | undefined;
  isLoading: boolean;
}

/**
 * Loads now, and again when `key` gives something else (as JSON). The last value stays while the next is on its
 * way, and an answer that has been overtaken is dropped.
 */
export function useLoaded<Key, Value>(
  key: () => Key,
  load: (key: Key) => Promise<Value | undefined> | undefined,
): Loaded<Value> {
  const loaded = shallowReactive<Loaded<Value>>({ value: undefined, problem: undefined, isLoading: true });
  watch(
    () => JSON.stringify(key()),
    async (_key, _previous, onCleanup) => {
      let isOvertaken = false;
      onCleanup(() => (isOvertaken = true));
      loaded.isLoading = true;
      const outcome = await Promise.resolve(load(key())).then(
        (value) => ({ value, problem: undefined }),
        (error) => ({ value: undefined, problem: messageOf(error) }),
      );
      if (!isOvertaken) Object.assign(loaded, outcome, { isLoading: false });
    },
    { immediate: true },
  );
  return loaded;
}
