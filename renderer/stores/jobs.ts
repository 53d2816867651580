import { defineStore } from 'pinia';
import { computed, shallowRef } from 'vue';
import { hasEnded, type Job } from '../../app/api/jobs.ts';
import { call } from '../bridge/index.ts';
import { byId } from './library.ts';

export const useJobs = defineStore('jobs', () => {
  /** Newest first. */
  const all = shallowRef<Job[]>([]);
  const active = computed(() => all.value.filter((job) => !hasEnded(job)));

  async function refresh(): Promise<void> {
    all.value = await call('jobs.list', {});
  }

  function update(job: Job): void {
    all.value = [job, ...all.value.filter(({ id }) => id !== job.id)].sort((one, other) => other.id - one.id);
  }

  /** For the reply to a call, which events about the same job may have overtaken. */
  function add(job: Job): void {
    if (!byId(all.value, job.id)) update(job);
  }

  async function dismiss(id: number): Promise<void> {
    await call('jobs.dismiss', { id });
    all.value = all.value.filter((job) => job.id !== id);
  }

  return { all, active, refresh, update, add, dismiss };
});
