// A case's projects, and the way to add one from wherever an element is shown.
import { inject, type InjectionKey, provide, shallowRef, type ShallowRef } from 'vue';
import type { Project } from '../../../app/grid/project.ts';
import type { ElementRef } from '../../../app/report/element-columns.ts';
import { chooseFiles } from '../../actions/files.ts';
import { call } from '../../bridge/index.ts';
import { type Loaded, useLoaded } from '../../composables/loaded.ts';
import { useLibrary } from '../../stores/library.ts';
import { useNotices } from '../../stores/notices.ts';

export function useProjects(caseId: () => number | undefined): Loaded<Project[]> {
  const library = useLibrary();
  return useLoaded(
    () => ({ id: caseId(), revision: library.revision }),
    ({ id }) => (id === undefined ? undefined : call('cases.projects', { id })),
  );
}

/** Gives the names of those that were added. */
export async function importProjects(id: number): Promise<string[]> {
  const names: string[] = [];
  for (const { token } of await chooseFiles('projects')) {
    const { projects, warnings } = await call('cases.addProjects', { id, file: token });
    warnings.forEach(useNotices().warn);
    names.push(...projects.map(({ name }) => name));
  }
  return names;
}

/** Where the user wants a project, while its dialog is open. */
export type Site = ShallowRef<{ element?: ElementRef; project?: Project } | undefined>;

const SITE: InjectionKey<Site> = Symbol('site');

/** For a page that shows the dialog. */
export function provideSite(): Site {
  const site: Site = shallowRef();
  provide(SITE, site);
  return site;
}

/** Undefined on a page where no project can be added. */
export function useAddProject(): ((element?: ElementRef, project?: Project) => void) | undefined {
  const site = inject(SITE, undefined);
  return site && ((element, project) => (site.value = { element, project }));
}
