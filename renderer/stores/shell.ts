import { defineStore } from 'pinia';
import { ref, shallowRef } from 'vue';
import type { Dependent, ItemRef } from '../../app/api/items.ts';

export interface NameQuestion {
  title: string;
  action: string;
  name: string;
  accept(name: string): Promise<unknown>;
}

/** The panels and dialogs that any page can open. */
export const useShell = defineStore('shell', () => ({
  showsJobs: ref(false),
  showsHelp: ref(false),
  isConnected: ref(true),
  nameQuestion: shallowRef<NameQuestion>(),
  deletion: shallowRef<{ item: ItemRef; dependents: Dependent[] }>(),
}));
