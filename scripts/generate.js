// Writes src/generated from schemas/: the types, the request validators, and the schemas as OpenAPI components.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import Ajv from 'ajv/dist/2020.js';
import standaloneCode from 'ajv/dist/standalone/index.js';
import openapiTypes, { astToString } from 'openapi-typescript';

const REQUESTS = ['SolveRequest', 'RecognizeRequest', 'VerifyRequest', 'ExplainRequest'];
const sources = new URL('../schemas/', import.meta.url);
const target = new URL('../src/generated/', import.meta.url);

function write(name, ...lines) {
  writeFileSync(new URL(name, target), ['// Generated from schemas/ by `npm run build`.', ...lines, ''].join('\n'));
}

const files = readdirSync(sources).map((name) => JSON.parse(readFileSync(new URL(name, sources), 'utf8')));
const definitions = JSON.stringify(Object.assign({}, ...files.map((file) => file.$defs)));
const schemas = JSON.parse(definitions.replace(/\w+\.json#\/\$defs\//g, '#/components/schemas/'));
const { version } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'));

mkdirSync(target, { recursive: true });
write('version.ts', `export const version: string = '${version}';`);
write('schemas.ts', `export const schemas = ${JSON.stringify(schemas)};`);

const document = { openapi: '3.1.0', info: { title: 'knapgraph', version }, components: { schemas } };
write(
  'types.ts',
  astToString(await openapiTypes(document)),
  ...Object.keys(schemas).map((name) => `export type ${name} = components['schemas']['${name}'];`),
);

// Compiled ahead of time, so that no process or worker pays for loading ajv.
const ajv = new Ajv({
  schemas: files,
  verbose: true,
  allowUnionTypes: true,
  logger: false,
  unicode: false,
  code: { source: true, esm: true },
});
write(
  'validators.ts',
  '// @ts-nocheck',
  "import type { ValidateFunction } from 'ajv';",
  standaloneCode(ajv, Object.fromEntries(REQUESTS.map((name) => [name, `requests.json#/$defs/${name}`]))),
  `export const validators: Record<'${REQUESTS.join("' | '")}', ValidateFunction> = { ${REQUESTS.join(', ')} };`,
);
