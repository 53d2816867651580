import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import vue from 'eslint-plugin-vue';
import typescript from 'typescript-eslint';

/** A folder of the engine imports only the folders before it. */
const ENGINE_LAYERS = [
  'base',
  'sparse',
  'solvers',
  'grid',
  'flow',
  'opf',
  'optimise',
  'restore',
  'schedule',
  'outages',
  'secure',
  'planning',
  'learn',
  'tune',
  'run',
  'formats',
  'report',
  'study',
  'api',
];

const folders = (names, message) => ({ regex: `^(\\.\\./)+(${names.join('|')})/`, message });
const noNode = { regex: '^node:|^better-sqlite3$|/node$', message: 'This code must run outside Node too.' };
const noElectron = { regex: '^electron($|/)', message: 'Only main/electron may import Electron.' };
const forbid = (files, patterns) => ({ files, rules: { 'no-restricted-imports': ['error', { patterns }] } });

export default defineConfig(
  { ignores: ['dist', 'release', '.cache'] },
  js.configs.recommended,
  typescript.configs.strict,
  vue.configs['flat/essential'],
  {
    languageOptions: { parserOptions: { parser: typescript.parser } },
    rules: { 'no-undef': 'off', eqeqeq: 'error', 'vue/no-v-html': 'error' },
  },
  ENGINE_LAYERS.map((layer, rank) =>
    forbid(
      [`app/${layer}/**`],
      [
        folders(
          [...ENGINE_LAYERS.slice(rank + 1), 'main', 'native-data', 'renderer'],
          'Imports point one way.',
        ),
        noNode,
        noElectron,
      ],
    ),
  ),
  forbid(['native-data/**'], [folders(['main', 'renderer'], 'Imports point one way.'), noElectron]),
  forbid(['main/**'], [folders(['renderer'], 'Imports point one way.'), noElectron]),
  forbid(['main/electron/**'], [folders(['renderer'], 'Imports point one way.')]),
  forbid(['renderer/**'], [folders(['main', 'native-data'], 'Use app/api.'), noNode, noElectron]),
);
