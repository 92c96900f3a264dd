import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** A folder of src/ imports only from those before it. docs/code.md says what each is for. */
const LAYERS =
  'support graph expression instance input model recognizer circuit recurrences search analysis solver render pool jobs service http cli'.split(
    ' ',
  );

const importsNoneOf = (folder, later) => ({
  files: [`src/${folder}/**/*.ts`],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          {
            regex: `^(\\.\\./)+(${later.join('|')})(/|\\.js)`,
            message: `${folder}/ may import only from the folders before it.`,
          },
          { regex: '^(\\.\\./)+search/(?!index\\.js)', message: 'The search has one door, search/index.js.' },
        ],
      },
    ],
  },
});
const layersAfter = (folder) => LAYERS.slice(LAYERS.indexOf(folder) + 1);

export default typescript.config(
  { ignores: ['dist', 'src/generated', '.tap'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error', 'prefer-const': 'error' } },
  { files: ['page/**/*.{ts,tsx}'], languageOptions: { globals: globals.browser } },
  { files: ['assembly/*.ts'], extends: [typescript.configs.recommended] },
  {
    files: ['src/**/*.ts', 'page/**/*.{ts,tsx}'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      // Fastify's hooks, the stores and the library are asynchronous by contract.
      '@typescript-eslint/require-await': 'off',
    },
  },
  LAYERS.slice(0, -1).map((folder) => importsNoneOf(folder, layersAfter(folder))),
);
