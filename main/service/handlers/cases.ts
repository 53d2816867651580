import { InputError } from '../../../app/base/errors.ts';
import type { Project } from '../../../app/grid/project.ts';
import { BUNDLED_CASES } from '../../../native-data/case-catalogue.ts';
import { Store } from '../../../native-data/store.ts';
import { cached, fileName, type Handlers, itemName } from './handler.ts';

export const caseHandlers: Handlers<'cases'> = {
  'cases.list': (_request, { store }) => store.items.list('case'),

  'cases.bundled': () =>
    BUNDLED_CASES.map(({ name, title, buses, credit }) => ({ name, title, buses, credit })),

  'cases.get'({ id }, { store: { items } }) {
    const entry = items.get('case', id);
    // The window has no use for the text of a RAW file, which may be many megabytes.
    return { ...entry, case: { ...items.content(entry, 'case'), name: entry.name, original: undefined } };
  },

  'cases.layout': ({ id }, workspace) =>
    cached(workspace, { kind: 'case', id, part: 'layout' }, () => workspace.query('cases.layout', { id })),

  'cases.names': ({ id }, { store: { items } }) => items.findContent(items.get('case', id).id, 'names') ?? {},

  'cases.setNames'({ id, names }, { store: { items } }) {
    items.setContents(items.get('case', id).id, { names });
    return null;
  },

  'cases.projects': ({ id }, { store }) => projectsOf(store, id),

  async 'cases.addProjects'(request, workspace, session) {
    const { store } = workspace;
    const added = await workspace.query('cases.addProjects', request);
    const others = projectsOf(store, request.id).filter(({ name }) => name !== request.replaces);
    const taken = others.find((other) => added.projects.some(({ name }) => name === other.name));
    if (taken)
      throw new InputError(`The case already has a project "${taken.name}". Remove it, or use another name.`);
    store.items.setContents(request.id, { projects: [...others, ...added.projects] });
    session.announce({ type: 'changed' });
    return added;
  },

  'cases.removeProject'({ id, name }, { store }, session) {
    store.items.setContents(id, {
      projects: projectsOf(store, id).filter((project) => project.name !== name),
    });
    session.announce({ type: 'changed' });
    return null;
  },

  'cases.addBundled': (request, { jobs }) => jobs.start('cases.addBundled', request, `Add ${request.name}`),

  'cases.import': (request, workspace) =>
    workspace.jobs.start('cases.import', request, `Import ${fileName(workspace, request.file)}`),

  'cases.addCosts': (request, workspace) =>
    workspace.jobs.start(
      'cases.addCosts',
      request,
      `Add costs to ${itemName(workspace, 'case', request.caseId)}`,
    ),

  'cases.export': (request, workspace) =>
    workspace.jobs.start('cases.export', request, `Export ${itemName(workspace, 'case', request.caseId)}`),
};

const projectsOf = ({ items }: Store, id: number): Project[] =>
  items.findContent(items.get('case', id).id, 'projects') ?? [];
