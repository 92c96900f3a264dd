// Writes src/generated from schemas/: the types, the validators, and the API's schemas as OpenAPI components.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import Ajv from 'ajv/dist/2020.js';
import standaloneCode from 'ajv/dist/standalone/index.js';
import openapiTypes, { astToString } from 'openapi-typescript';

const REQUESTS = ['SolveRequest', 'RecognizeRequest', 'VerifyRequest', 'ExplainRequest'];
const MOST_FAULTS = 50;
const sources = new URL('../schemas/', import.meta.url);
const target = new URL('../src/generated/', import.meta.url);
const { version } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'));

const read = (name) => JSON.parse(readFileSync(new URL(name, sources), 'utf8'));

function write(name, ...lines) {
  writeFileSync(new URL(name, target), ['// Generated from schemas/ by `npm run build`.', ...lines, ''].join('\n'));
}

function componentsOf(files) {
  const definitions = JSON.stringify(Object.assign({}, ...files.map((file) => file.$defs)));
  const components = JSON.parse(definitions.replace(/(\w+\.json)?#\/\$defs\//g, '#/components/schemas/'));
  // A schema with the fields of several spares a typed client from telling them apart.
  for (const schema of Object.values(components).filter((own) => own['x-fields-of'])) {
    schema.properties = Object.assign({}, ...schema['x-fields-of'].map((name) => components[name].properties));
    delete schema['x-fields-of'];
  }
  return components;
}

/** Ajv finds either one fault or all, of which a large body may have millions. This makes each of its functions stop at so many. */
function stoppingAt(most, code) {
  const stopped = (body, name) =>
    body.replace(
      /errors\+\+;|errors = vErrors\.length;/g,
      `$&if(errors>=${most}){${name}.errors=vErrors;return false;}`,
    );
  return code.replace(/function (validate\d+)\(.*?(?=function validate\d+\(|$)/gs, stopped);
}

async function writeTypes(name, schemas) {
  const document = { openapi: '3.1.0', info: { title: 'knapgraph', version }, components: { schemas } };
  write(
    name,
    astToString(await openapiTypes(document)),
    ...Object.keys(schemas).map((type) => `export type ${type} = components['schemas']['${type}'];`),
  );
}

/** Compiled ahead of time, so that no process or worker pays for loading ajv, and the page evaluates no code. */
function writeValidators(name, files, home, types) {
  const ajv = new Ajv({
    schemas: files,
    verbose: true,
    allErrors: true,
    keywords: ['x-fields-of'],
    allowUnionTypes: true,
    logger: false,
    unicode: false,
    code: { source: true, esm: true },
  });
  write(
    name,
    '// @ts-nocheck',
    "import type { ValidateFunction } from 'ajv';",
    stoppingAt(
      MOST_FAULTS,
      standaloneCode(ajv, Object.fromEntries(types.map((type) => [type, `${home}#/$defs/${type}`]))),
    ),
    `export const validators: Record<'${types.join("' | '")}', ValidateFunction> = { ${types.join(', ')} };`,
  );
}

const ofApi = readdirSync(sources)
  .filter((name) => name.endsWith('.json'))
  .map(read);
const ofPage = [read('page/saved-plan.json')];

mkdirSync(target, { recursive: true });
write('version.ts', `export const version: string = '${version}';`);
write('schemas.ts', `export const schemas = ${JSON.stringify(componentsOf(ofApi))};`);
await writeTypes('types.ts', componentsOf(ofApi));
writeValidators('validators.ts', ofApi, 'requests.json', REQUESTS);
await writeTypes('saved-plan.ts', componentsOf(ofPage));
writeValidators('saved-plan-validator.ts', ofPage, 'saved-plan.json', ['SavedPlan']);
