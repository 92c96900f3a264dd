import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv/dist/2020.js';
import openapiTypes, { astToString } from 'openapi-typescript';
import t from 'tap';
import { parse } from 'yaml';
import { ROOT, run, scratchFolder, startService, until } from '../support/processes.js';

const service = await startService();
t.teardown(() => service.stop());
const document = parse(readFileSync(join(ROOT, 'openapi.yaml'), 'utf8'));

t.test('openapi.yaml is what the service serves; if not, run `npm run openapi`', async (t) => {
  t.strictSame(document, (await service.get('/openapi.json')).body);
});

t.test('the linter passes it', async (t) => {
  const env = { REDOCLY_TELEMETRY: 'off', REDOCLY_SUPPRESS_UPDATE_NOTICE: 'true' };
  const { code, stdout, stderr } = await run(
    process.execPath,
    ['node_modules/@redocly/cli/bin/cli.js', 'lint', 'openapi.yaml'],
    { cwd: ROOT, env },
  );
  t.equal(code, 0, code === 0 ? 'no findings' : stdout + stderr);
});

t.test('every field is described', async (t) => {
  const fieldsOf = (schema) =>
    Object.entries(schema.properties ?? {}).flatMap((field) => [field, ...fieldsOf(field[1].items ?? field[1])]);
  t.strictSame(
    Object.values(document.components.schemas)
      .flatMap(fieldsOf)
      .filter(([, field]) => !field.description && !field.$ref),
    [],
  );
});

t.test('every example runs, and its answer fits the schema', async (t) => {
  const ajv = new Ajv({ strict: false }).addSchema(document, 'api');
  for (const [path, { post }] of Object.entries(document.paths).filter(([, { post }]) => post)) {
    const query = post.parameters
      .map(({ $ref }) => document.components.parameters[$ref?.split('/').at(-1)])
      .flatMap((parameter) => (parameter?.examples ? [[parameter.name, parameter.examples.table.value]] : []));
    for (const [type, { examples = {} }] of Object.entries(post.requestBody.content)) {
      for (const [name, { value }] of Object.entries(examples)) {
        const { status, body } = await service.post(
          path.replace('{format}', 'svg') + (type === 'text/csv' ? `?${new URLSearchParams(query)}` : ''),
          value,
          { 'content-type': type },
        );
        const [{ schema }] = Object.values(post.responses[status].content);
        t.ok(status < 300 && ajv.validate(schema.$ref ? `api${schema.$ref}` : schema, body), `${path}: ${name}`);
      }
    }
  }
});

t.test('each example of an answer is what the first example of its request gets', async (t) => {
  const steady = (answer) =>
    JSON.parse(
      JSON.stringify(answer)
        .replace(/(elapsedMs\\?":)[\d.]+/g, '$10')
        .replace(/\d{4}-\d\d-\d\dT[\d:.]+Z/g, 'time')
        .replace(/[\da-f-]{36}/g, 'id'),
    );
  const compare = (name, { status, body, headers }, { responses }) => {
    const { content } = document.components.responses[`Problem${status}`] ?? responses[status];
    t.strictSame(steady(body), steady(content[headers['content-type'].split(';')[0]].example), name);
  };
  const { paths } = document;
  const requestOf = (post) => Object.values(post.requestBody.content['application/json'].examples)[0].value;
  for (const [path, { post }] of Object.entries(paths))
    if (post && !path.includes('{')) compare(path, await service.post(path, requestOf(post)), post);
  const { post } = paths['/v1/solve'];
  const request = requestOf(post);
  compare('the table', await service.post('/v1/solve.csv', request), paths['/v1/solve.{format}'].post);
  const job = (await service.post('/v1/jobs', request)).headers.location;
  await until(async () => (await service.get(job)).body.result);
  for (const path of ['/v1/jobs/{id}', '/v1/jobs/{id}/best', '/v1/jobs/{id}/events', '/health/ready']) {
    compare(path, await service.get(path.replace('/v1/jobs/{id}', job)), paths[path].get);
  }
  compare('400', await service.post('/v1/solve', ''), post);
  compare('404', await service.get('/v1/jobs/none'), post);
  compare('415', await service.post('/v1/solve', 'a', { 'content-type': 'text/plain' }), post);
  compare('422', await service.post('/v1/solve', { ...request, graph: { edges: [['billing', 'logn']] } }), post);
});

t.test('a generated client compiles with no casts, and calls the service', async (t) => {
  const cwd = scratchFolder();
  symlinkSync(join(ROOT, 'node_modules'), join(cwd, 'node_modules'), 'junction');
  writeFileSync(join(cwd, 'api.mts'), astToString(await openapiTypes(document)));
  writeFileSync(
    join(cwd, 'client.mts'),
    `import createClient from 'openapi-fetch';
    import type { paths } from './api.mjs';
    const client = createClient<paths>({ baseUrl: '${service.url}' });
    const items = [{ id: 'a', size: 1, profit: 2 }, { id: 7, size: 1, profit: 3 }];
    const { data } = await client.POST('/v1/solve', { body: { constraint: 'one-neighbor', capacity: 1, items, graph: { edges: [[7, 'a']] }, options: { epsilon: 0 } } });
    // @ts-expect-error
    void (() => client.POST('/v1/solve', { body: { constraint: 'none', capacity: 1, items } }));
    const body = { capacity: 1, items };
    const explained = await client.POST('/v1/explain', { body: { ...body, about: ['a'] } });
    const refused = await client.POST('/v1/solve', { params: { query: { capacity: '$2.5M' } }, body });
    const picture = await client.POST('/v1/solve.{format}', { params: { path: { format: 'png' } }, body, parseAs: 'blob' });
    let { data: job } = await client.POST('/v1/jobs', { params: { query: { kind: 'frontier', capacity: 2 } }, body });
    const params = { path: { id: job?.id ?? '' } };
    while (job && !job.endedAt) job = (await client.GET('/v1/jobs/{id}', { params })).data;
    const best = await client.GET('/v1/jobs/{id}/best', { params });
    const ended = await client.DELETE('/v1/jobs/{id}', { params: { ...params, query: { forget: true } } });
    console.log(data?.status, data?.selected?.join(), explained.data?.flips?.[0].profit, refused.error?.code, picture.data?.type);
    console.log(job?.result?.points?.length, job?.result?.selected, best.data?.status, ended.data?.state);`,
  );
  const flags = ['--strict', '--skipLibCheck', '--module', 'nodenext', '--target', 'es2022'];
  t.has(await run(process.execPath, ['node_modules/typescript/bin/tsc', ...flags, 'client.mts'], { cwd }), {
    code: 0,
    stdout: '',
  });
  t.equal(
    (await run(process.execPath, ['client.mjs'], { cwd })).stdout,
    'optimal a 2 invalid-instance image/png\n3 undefined optimal done\n',
  );
});
