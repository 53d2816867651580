import type { Component } from 'vue';
import type { RouteRecordRaw } from 'vue-router';
import CasePage from './pages/cases/CasePage.vue';
import CasesPage from './pages/cases/CasesPage.vue';
import SolveForm from './pages/cases/SolveForm.vue';
import CheckForm from './pages/check/CheckForm.vue';
import CompareForm from './pages/compare/CompareForm.vue';
import DatasetPage from './pages/datasets/DatasetPage.vue';
import DatasetsPage from './pages/datasets/DatasetsPage.vue';
import GenerateForm from './pages/datasets/GenerateForm.vue';
import ImportFolderForm from './pages/datasets/ImportFolderForm.vue';
import ImportSolutionsForm from './pages/datasets/ImportSolutionsForm.vue';
import MergeForm from './pages/datasets/MergeForm.vue';
import FollowUpForm from './pages/studies/FollowUpForm.vue';
import HomePage from './pages/HomePage.vue';
import JobPage from './pages/JobPage.vue';
import ModelPage from './pages/models/ModelPage.vue';
import ModelsPage from './pages/models/ModelsPage.vue';
import TrainForm from './pages/models/TrainForm.vue';
import OutagesForm from './pages/outages/OutagesForm.vue';
import RestoreForm from './pages/restore/RestoreForm.vue';
import RunPage from './pages/runs/RunPage.vue';
import RunsPage from './pages/runs/RunsPage.vue';
import SideBySidePage from './pages/runs/SideBySidePage.vue';
import ScheduleForm from './pages/schedule/ScheduleForm.vue';
import { RUN_SECTIONS } from './router.ts';

const PAGES: Record<string, Component> = {
  '/': HomePage,
  '/cases': CasesPage,
  '/cases/solve': SolveForm,
  '/datasets': DatasetsPage,
  '/datasets/generate': GenerateForm,
  '/datasets/import': ImportSolutionsForm,
  '/datasets/import-folder': ImportFolderForm,
  '/datasets/merge': MergeForm,
  '/models': ModelsPage,
  '/models/train': TrainForm,
  '/check': CheckForm,
  '/schedule': ScheduleForm,
  '/outages': OutagesForm,
  '/restore': RestoreForm,
  '/compare': CompareForm,
  '/runs': RunsPage,
  '/runs/side-by-side': SideBySidePage,
};

/** Each is followed by a number, which the page gets as its `id`. */
const NUMBERED_PAGES: Record<string, Component> = {
  '/cases': CasePage,
  '/datasets': DatasetPage,
  '/models': ModelPage,
  ...Object.fromEntries(Object.values(RUN_SECTIONS).map((path) => [path, RunPage])),
  '/jobs': JobPage,
};

export const ROUTES: RouteRecordRaw[] = [
  ...Object.entries(PAGES).map(([path, component]) => ({ path, component })),
  ...(['select', 'diff', 'plan', 'tune'] as const).map((study) => ({
    path: `/${study}`,
    component: FollowUpForm,
    props: { study },
  })),
  ...Object.entries(NUMBERED_PAGES).map(([path, component]): RouteRecordRaw => ({
    path: `${path}/:id(\\d+)`,
    component,
    props: ({ params }) => ({ id: Number(params.id) }),
  })),
  { path: '/:unknown(.*)', redirect: '/' },
];
