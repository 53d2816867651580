import { computed, ref, type Ref } from 'vue';
import { useRoute } from 'vue-router';
import type { Entry } from '../../app/api/items.ts';
import { byId } from '../stores/library.ts';

/** The item that a form is about: the user's choice, else the one that the address names, else the newest. */
export function useChosen<Item extends Entry>(
  queryName: string,
  items: () => Item[],
): { id: Ref<number | undefined>; item: Readonly<Ref<Item | undefined>> } {
  const wanted = ref<number | undefined>(Number(useRoute().query[queryName]) || items().at(0)?.id);
  const item = computed(() => byId(items(), wanted.value) ?? items().at(0));
  return { item, id: computed({ get: () => item.value?.id, set: (id) => (wanted.value = id) }) };
}
