import { shallowRef } from 'vue';
import type { ElementKind } from '../../app/grid/solution.ts';
import { useQueryChoice } from '../composables/query.ts';
import type { ElementRef } from './graph.ts';

/** For a page whose diagram is on the tab `network`: `locate` goes there and selects the element. */
export function useSelection() {
  const tab = useQueryChoice('tab', () => ['network']);
  const selected = shallowRef<ElementRef>();
  function locate(element: ElementKind, id: number): void {
    selected.value = { element, id };
    tab.value = 'network';
  }
  return { selected, locate };
}
