import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const TESTS = ['**/*.test.ts', '**/testing/**'];

export default defineConfig(
  { ignores: ['dist', '.cache', 'test-results', 'playwright-report'] },
  js.configs.recommended,
  typescript.configs.strict,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  { rules: { eqeqeq: 'error' } },
  {
    files: ['src/**'],
    ignores: TESTS,
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  { files: ['src/ui/**'], extends: [reactHooks.configs.flat.recommended] },
  {
    // A run depends on its scenario alone, and a checkpoint cannot copy what it cannot see.
    files: ['src/buffers/**', 'src/pipeline/**'],
    ignores: TESTS,
    rules: {
      'no-restricted-globals': ['error', 'Date', 'performance', 'setTimeout', 'window', 'document', 'crypto'],
      'no-restricted-properties': ['error', { object: 'Math', property: 'random' }],
      'no-restricted-syntax': [
        'error',
        { selector: 'PrivateIdentifier', message: 'Checkpoints cannot copy #fields. Use `private`.' },
        {
          selector: 'PropertyDefinition > ArrowFunctionExpression',
          message: 'A copied closure still points at the original. Use a method.',
        },
      ],
    },
  },
);
