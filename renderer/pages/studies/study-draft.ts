// What a form holds of a declared study's options, and the request that it makes of them.
import type { FileRef } from '../../../app/api/files.ts';
import { projectsFile } from '../../../app/api/projects-file.ts';
import type { Request } from '../../../app/api/requests.ts';
import type { Project } from '../../../app/grid/project.ts';
import { isChosen } from '../../../app/study/options/check.ts';
import {
  type Command,
  decidesResults,
  type Given,
  isSetting,
  type Option,
} from '../../../app/study/options/option.ts';
import { SCHEDULE_TABLES } from '../../../app/study/schedule/options.ts';
import { STUDIES, type StudyName } from '../../../app/study/studies.ts';
import { nameOrDefault } from '../../forms/options.ts';
import { withoutFlags } from '../../ui/wording.ts';

export type StudyRequest = Request<'studies.run'>;

/** Each by the key of its option. */
export interface StudyDraft {
  settings: Given;
  files: Record<string, FileRef[]>;
  /** The names of the case's projects, for an option that takes a table of them. */
  projects: Record<string, string[]>;
  name: string;
}

export const PROJECT_OPTIONS = ['project', 'candidates'];

/** A schedule's tables and their names have a part of the form to themselves. Its model earns nothing. */
export const WITHOUT_FIELDS = [
  ...Object.keys(SCHEDULE_TABLES),
  'pair',
  'ignore',
  'leaveOut',
  'model',
  'solve',
];

export const commandOf = (study: StudyName): Command => STUDIES[study].command;

export const newDraft = (settings: Given): StudyDraft => ({ settings, files: {}, projects: {}, name: '' });

/** False while an option that it needs is not chosen. `elsewhere` has the options that the page itself asks for. */
export function applies(
  { options }: Command,
  key: string,
  draft: StudyDraft,
  elsewhere: Given = {},
): boolean {
  const { needs, conflicts } = options[key];
  const has = (other: string): boolean =>
    isChosen(
      options[other],
      elsewhere[other] ?? draft.files[other] ?? draft.projects[other] ?? draft.settings[other] ?? undefined,
    );
  return (!needs || has(needs)) && !(conflicts && has(conflicts));
}

/** The options that a form has a field for. */
export function fieldsOf({ options }: Command): [key: string, option: Option][] {
  return Object.entries(options)
    .filter(([, option]) => isSetting(option) || (option.kind === 'file' && decidesResults(option)))
    .sort(([one], [other]) => Number(other === 'candidates') - Number(one === 'candidates'));
}

/** What has no field in sight is not sent. */
export function requestOf(
  command: Command,
  draft: StudyDraft,
  projects: Project[] = [],
  elsewhere: Given = {},
): Pick<StudyRequest, 'name'> & Required<Pick<StudyRequest, 'settings' | 'files'>> {
  const isSent = (key: string): boolean => key in command.options && applies(command, key, draft, elsewhere);
  const settings = Object.entries(draft.settings).map(([key, value]) => [key, isSent(key) ? value : null]);
  const files = Object.entries(draft.files).map(([key, own]) => [
    key,
    isSent(key) ? own.map(({ token }) => token) : [],
  ]);
  const tables = Object.entries(draft.projects).map(([key, names]) => {
    const ticked = projects.filter(({ name }) => names.includes(name));
    return [key, ticked.length > 0 ? [projectsFile(ticked, `${key}.csv`)] : []];
  });
  return {
    name: nameOrDefault(draft.name),
    settings: Object.fromEntries(settings),
    files: Object.fromEntries([...files, ...tables]),
  };
}

/** A declaration's help is a phrase for the terminal. */
export function hintOf({ help, kind, default: usual }: Option): string {
  // What a switch is short for has fields of its own.
  return sentenceOf(kind === 'switch' && usual === true ? `untick to ${help}` : help.replace(/: --.*/, ''));
}

export function sentenceOf(phrase: string): string {
  return withoutFlags(`${phrase[0].toUpperCase()}${phrase.slice(1)}`).replace(/\.?$/, '.');
}
