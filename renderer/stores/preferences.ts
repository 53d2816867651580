import { usePreferredDark } from '@vueuse/core';
import { defineStore } from 'pinia';
import { computed, ref } from 'vue';
import type { Preferences } from '../../app/api/requests.ts';
import { CHART_THEMES } from '../../app/report/theme.ts';
import { call } from '../bridge/index.ts';
import { COLOURS } from '../theme/colours.ts';

export const usePreferences = defineStore('preferences', () => {
  const choice = ref<Preferences['theme']>('system');
  const systemIsDark = usePreferredDark();
  const theme = computed(() => {
    if (choice.value !== 'system') return choice.value;
    return systemIsDark.value ? 'dark' : 'light';
  });
  const colours = computed(() => COLOURS[theme.value]);
  const chartTheme = computed(() => CHART_THEMES[theme.value]);

  async function load(): Promise<void> {
    choice.value = (await call('preferences.get', {})).theme;
  }

  /** Choosing the system's own theme goes back to following the system. */
  async function toggleTheme(): Promise<void> {
    const wantsDark = theme.value === 'light';
    if (wantsDark === systemIsDark.value) choice.value = 'system';
    else choice.value = wantsDark ? 'dark' : 'light';
    await call('preferences.set', { theme: choice.value });
  }

  return { theme, colours, chartTheme, load, toggleTheme };
});
