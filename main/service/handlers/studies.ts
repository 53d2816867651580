import { STUDIES } from '../../../app/study/studies.ts';
import { type Handlers, itemName } from './handler.ts';

export const studyHandlers: Handlers<'studies'> = {
  'studies.run'(request, workspace) {
    const subject = itemName(workspace, 'case', request.caseId);
    const title = request.study === 'schedule' ? 'Restore a schedule' : STUDIES[request.study].command.title;
    return workspace.jobs.start('studies.run', request, `${title}: ${request.name ?? subject}`);
  },

  'studies.export': (request, workspace) =>
    workspace.jobs.start('studies.export', request, `Export ${itemName(workspace, 'run', request.runId)}`),

  'studies.exportInputs': (request, workspace) =>
    workspace.jobs.start(
      'studies.exportInputs',
      request,
      `Inputs of ${itemName(workspace, 'run', request.runId)}`,
    ),

  'studies.case'(request, { store: { items } }) {
    const runId = 'id' in request ? items.get('run', request.id).id : items.runOfJob(request.jobId);
    const grid = items.findContent(runId ?? 0, 'case');
    return grid ? { ...grid, original: undefined } : null;
  },
};
