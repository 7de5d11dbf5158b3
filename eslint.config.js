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
    // The engine's frames are not the page's state: they have one writer, which is the engine.
    files: ['src/ui/**'],
    ignores: ['src/ui/state/**', 'src/ui/engine/frame-store.ts'],
    rules: {
      'no-restricted-imports': ['error', { name: 'zustand', message: 'Stores live in ui/state.' }],
      'no-restricted-syntax': [
        'error',
        {
          selector:
            'MemberExpression[property.name="setState"][object.type!="ThisExpression"], ObjectPattern > Property[key.name="setState"]',
          message: 'Change a store through a named action in ui/state.',
        },
      ],
    },
  },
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
