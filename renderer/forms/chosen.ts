import { computed, type Ref } from 'vue';
import { useRoute } from 'vue-router';
import type { Entry } from '../../app/api/items.ts';
import { byId } from '../stores/library.ts';
import { useDraft } from '../stores/memory.ts';

/** The item that a form is about: the user's choice, else the one that the address names, else the newest. */
export function useChosen<Item extends Entry>(
  queryName: string,
  items: () => Item[],
): { id: Ref<number | undefined>; item: Readonly<Ref<Item | undefined>> } {
  const named = Number(useRoute().query[queryName]);
  const draft = useDraft<Record<string, number | null>>({
    [queryName]: named || (items().at(0)?.id ?? null),
  });
  const item = computed(() => byId(items(), draft[queryName]) ?? items().at(0));
  return { item, id: computed({ get: () => item.value?.id, set: (id) => (draft[queryName] = id ?? null) }) };
}
