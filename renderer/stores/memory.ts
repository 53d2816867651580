// What the user has typed, chosen and filtered on each page. It outlasts going back and a reload, but not the launch.
import { computed, reactive, toRaw, type WritableComputedRef } from 'vue';
import { type Router, START_LOCATION, useRoute } from 'vue-router';

const STORAGE_KEY = 'gridmend';

type Values = Record<string, unknown>;

interface Draft {
  fields: Values;
  /** The fields, as JSON, when they last held nothing to lose: as the form opened, or as it was run. */
  settled: string;
}

/** Each by the path of its page. */
const memory = reactive<{ views: Record<string, Values>; drafts: Record<string, Draft> }>({
  views: {},
  drafts: {},
});

/** How the user has arranged a part of the page, such as a table's filter. Replace the value to change it. */
export function useKept<Value>(name: () => string, initial: Value): WritableComputedRef<Value> {
  const { path } = useRoute();
  return computed({
    get: () => toRaw(memory.views[path]?.[name()] as Value | undefined) ?? initial,
    set: (value) => (memory.views[path] = { ...toRaw(memory.views[path]), [name()]: value }),
  });
}

const isSettled = ({ fields, settled }: Draft): boolean => JSON.stringify(fields) === settled;

/** The fields of a page's form, with `defaults` for those that it does not yet have. Empty is null, not undefined. */
export function useDraft<Fields extends object>(defaults: Fields, path = useRoute().path): Fields {
  memory.drafts[path] ??= { fields: {}, settled: '{}' };
  const draft = memory.drafts[path];
  const wasSettled = isSettled(draft);
  for (const [name, value] of Object.entries(defaults))
    if (!(name in draft.fields)) draft.fields[name] = value;
  if (wasSettled) draft.settled = JSON.stringify(draft.fields);
  return draft.fields as Fields;
}

/** Call it as a form is sent, and what it returns once the run is stored. */
export function sendingDraft(path: string): () => void {
  const draft = memory.drafts[path];
  const sent = JSON.stringify(draft?.fields);
  return () => void (draft && (draft.settled = sent));
}

/** Unless the form holds something that has not been run. */
function startAfresh(path: string): void {
  if (path in memory.drafts && isSettled(memory.drafts[path])) Reflect.deleteProperty(memory.drafts, path);
}

/** Ids and files mean something else in another workspace. */
export function forgetPages(): void {
  Object.assign(memory, { views: {}, drafts: {} });
}

/** Back, Forward and a reload find a form as it was left. A link opens it afresh, and on what the link names. */
export function rememberPages(router: Router): void {
  Object.assign(memory, JSON.parse(sessionStorage.getItem(STORAGE_KEY) ?? '{}'));
  addEventListener('pagehide', () => sessionStorage.setItem(STORAGE_KEY, JSON.stringify(memory)));

  let isRevisit = false;
  // An address that is typed in also counts as a step in the history, but one of no length.
  router.options.history.listen((_to, _from, { delta }) => (isRevisit = delta !== 0));
  router.afterEach((to, from, failure) => {
    const isLink = !isRevisit && from !== START_LOCATION && to.path !== from.path;
    isRevisit = false;
    if (failure || !isLink) return;
    startAfresh(to.path);
    for (const name of Object.keys(to.query)) delete memory.drafts[to.path]?.fields[name];
  });
}
