// A field says what is wrong with its value, and the form around it cannot be sent until that is put right.
import {
  computed,
  type ComputedRef,
  inject,
  type InjectionKey,
  onScopeDispose,
  provide,
  shallowReactive,
} from 'vue';

type Problem = () => string | undefined;

const PROBLEMS: InjectionKey<Set<Problem>> = Symbol('problems');

/** The first problem among the fields of this form. */
export function useFieldProblems(): ComputedRef<string | undefined> {
  const problems = shallowReactive(new Set<Problem>());
  provide(PROBLEMS, problems);
  return computed(() => [...problems].map((problem) => problem()).find(Boolean));
}

export function reportProblem(problem: Problem): void {
  const problems = inject(PROBLEMS, undefined);
  problems?.add(problem);
  onScopeDispose(() => problems?.delete(problem));
}
