import { computed, type ComputedRef, type WritableComputedRef } from 'vue';
import { useRoute, useRouter } from 'vue-router';

/** A choice that is kept in the address, so that going back restores it. The first option is the default. */
export function useQueryChoice<Choice extends string>(
  name: string,
  options: () => readonly Choice[],
): WritableComputedRef<Choice> {
  const [route, router] = [useRoute(), useRouter()];
  return computed({
    get: () => options().find((option) => option === route.query[name]) ?? options()[0],
    set: (choice) => void router.replace({ query: { ...route.query, [name]: choice } }),
  });
}

export function useQueryText(name: string): ComputedRef<string | undefined> {
  const route = useRoute();
  return computed(() => [route.query[name]].find((value) => typeof value === 'string'));
}
