import { dirname, relative, resolve, sep } from 'node:path';
import js from '@eslint/js';
import tseslint from 'typescript-eslint';

/** Imports run one way: each folder, and the folders of ours that it may use. docs/architecture.md draws them. */
const CORE = ['grammar', 'graph', 'platform', 'model', 'fortran', 'formulas', 'sif', 'engines', 'problem'];
const TOOLS = [...CORE, 'dsl', 'check', 'collection', 'views', 'export', 'solver', 'runner', 'report'];
const LAYERS = {
  grammar: [],
  graph: [],
  platform: [],
  model: ['graph'],
  fortran: ['grammar', 'graph', 'model'],
  formulas: ['graph', 'model'],
  sif: ['grammar', 'graph', 'model', 'fortran'],
  engines: ['graph', 'model', 'fortran'],
  problem: ['model', 'engines'],
  dsl: ['grammar', 'graph', 'model', 'engines', 'problem'],
  check: CORE,
  collection: CORE,
  views: [...CORE, 'collection'],
  export: [...CORE, 'collection'],
  solver: [...CORE, 'collection', 'dsl', 'views', 'export'],
  runner: [...CORE, 'collection', 'dsl', 'views', 'solver'],
  report: [...CORE, 'collection', 'check', 'views', 'runner'],
  api: TOOLS,
  cli: [...TOOLS, 'api'],
};

/** It resolves each import, so a folder's own subfolder may have any name. A folder that is not listed may use none. */
const layering = {
  meta: { type: 'problem' },
  create(context) {
    const folderOf = (path) =>
      relative(import.meta.dirname, path)
        .replace(/^src./, '')
        .split(sep)[0];
    const layer = folderOf(context.filename);
    const check = ({ source }) => {
      if (typeof source?.value !== 'string' || !/^(\.|cutegrad\b)/.test(source.value)) return;
      const target = source.value[0] === '.' ? folderOf(resolve(dirname(context.filename), source.value)) : 'api';
      const isEntryPoint = target.endsWith('.js');
      if (target === layer || LAYERS[layer]?.includes(isEntryPoint ? 'api' : target)) return;
      const allowed = LAYERS[layer]
        ? LAYERS[layer].join(', ') || 'nothing of ours'
        : 'what eslint.config.js lists for it';
      context.report({ node: source, message: `${layer} may import only: ${allowed}.` });
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportNamedDeclaration: check,
      ExportAllDeclaration: check,
    };
  },
};

export default tseslint.config(
  { ignores: ['dist', 'coverage'] },
  js.configs.recommended,
  tseslint.configs.strict,
  {
    languageOptions: { globals: { console: 'readonly', process: 'readonly', URL: 'readonly' } },
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
    },
  },
  {
    files: ['**/*.ts'],
    ignores: ['test/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  { files: ['test/**'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
  {
    files: ['grammar/**', 'src/*/**'],
    plugins: { cutegrad: { rules: { layering } } },
    rules: { 'cutegrad/layering': 'error' },
  },
);
