import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

/** The folders of `src`, lowest first. Each may import only from those before it. */
const layers = [
  'linalg',
  'optim',
  'lti',
  'loop',
  'goals',
  'design',
  'tuning',
  'robust',
  'solvers',
  'views',
  'io',
  'library',
  'cli',
  'studio',
];

const userInterface = {
  regex: '^(react|react-dom|zustand|plotly\\.js|@xyflow/react|radix-ui|katex)(/|$)',
  message: 'Only src/studio may use React or the DOM.',
};
const dom = ['window', 'document', 'localStorage', 'sessionStorage', 'location', 'history'];

function confined(files, forbidden) {
  const upward = {
    regex: `^(\\.\\./)+(src/)?(${forbidden.join('|')})/`,
    message: 'A layer imports only from the layers below it: see docs/architecture.md.',
  };
  return {
    files,
    rules: {
      'no-restricted-imports': ['error', { patterns: [userInterface, upward] }],
      'no-restricted-globals': ['error', ...dom],
    },
  };
}

export default defineConfig(
  globalIgnores(['dist', 'dist-cli', 'dist-lib', 'test-results', 'playwright-report']),
  js.configs.recommended,
  ts.configs.strict,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: {
      eqeqeq: 'error',
      'no-eval': 'error',
      'no-new-func': 'error',
      '@typescript-eslint/consistent-type-imports': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
    },
  },
  layers.slice(0, -1).map((layer, i) => confined([`src/${layer}/**`], layers.slice(i + 1))),
  confined(['workers/**'], ['studio']),
  { files: ['src/studio/**'], extends: [reactHooks.configs.flat.recommended] },
);
