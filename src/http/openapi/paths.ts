// The routes of the OpenAPI document.
import { schemas } from '../../generated/schemas.js';
import { PARAMETERS } from '../../input/parameters.js';
import { FORMS } from '../../pool/task.js';
import { OUTPUT_TYPES, WORKBOOK_TYPE } from '../media-types.js';
import { ANSWERS } from './answers.js';
import { JSON_EXAMPLES, TABLE_EXAMPLES } from './examples.js';
import type { PROBLEMS } from './problems.js';

type SchemaName = keyof typeof schemas;

const READING_PARAMETERS = ['directed', 'reversed', 'encoding', ...Object.keys(schemas.TableParameters.properties)];
const INSTANCE_PARAMETERS = [
  'constraint',
  'roots',
  'capacity',
  'objective',
  'include',
  'exclude',
  'exact',
  'lag',
  'carryOver',
];
const SOLVE_PARAMETERS = [
  ...INSTANCE_PARAMETERS,
  'timeLimitMs',
  'workLimit',
  'epsilon',
  'order',
  'alternatives',
  'statistics',
];

export const reference = (kind: string, name: string | number): object => ({ $ref: `#/components/${kind}/${name}` });
const json = (schema: SchemaName, example: object): object => ({
  'application/json': { schema: reference('schemas', schema), example },
});
const plain = (type: string, example?: string): object => ({ [type]: { schema: { type: 'string' }, example } });
const problems = (...statuses: (keyof typeof PROBLEMS)[]): object =>
  Object.fromEntries(statuses.map((status) => [status, reference('responses', `Problem${status}`)]));

const FORM = {
  type: 'object',
  required: ['items'],
  properties: {
    items: { type: 'string', format: 'binary', description: 'A table with a row for each item, or a JSON request.' },
    links: { type: 'string', format: 'binary', description: 'A table with a row for each link.' },
    parameters: { type: 'string', description: 'A query string, for lists that are too long for a URL.' },
  },
};
const header = (description: string): object => ({ description, schema: { type: 'string' } });
export const HEADERS = {
  'X-Request-Id': header('The id of the request in the logs. It is your own, if you sent one.'),
  'Knapgraph-Version': header('The release that has answered.'),
  'Knapgraph-Status': header('Beside a table: the status of the answer.'),
  'Knapgraph-Warnings': header('Beside a table or a model: the first warnings, as a JSON list.'),
  Location: header('The address of the job.'),
};
const headers = (...own: (keyof typeof HEADERS)[]): object =>
  Object.fromEntries(['X-Request-Id', 'Knapgraph-Version', ...own].map((name) => [name, reference('headers', name)]));
export const STANDARD_HEADERS = headers();
const answer = (description: string, content?: object, ...own: (keyof typeof HEADERS)[]): object => ({
  description,
  headers: headers(...own),
  ...(content && { content }),
});
const OPEN = { tags: ['Operation'], security: [] };
const JOB_ID = {
  name: 'id',
  in: 'path',
  required: true,
  description: 'The id that came with the 202.',
  schema: { type: 'string' },
};

/** What the routes that take an instance share. `own` lists the parameters that not all of them have. */
function taking(schema: SchemaName, own: string[], responses: object, ofRoute: object[] = []): object {
  const examples = Object.entries(JSON_EXAMPLES).map(([name, example]) => [
    name,
    schema === 'VerifyRequest'
      ? { ...example, value: { ...example.value, selected: [example.value.items[1].id] } }
      : example,
  ]);
  const parameters = Object.keys(PARAMETERS).filter((name) => own.includes(name) || READING_PARAMETERS.includes(name));
  return {
    parameters: [...ofRoute, ...parameters.map((name) => reference('parameters', name))],
    requestBody: {
      required: true,
      description: 'JSON needs none of the parameters. A table has the columns id, size, profit and needs.',
      content: {
        'application/json': { schema: reference('schemas', schema), examples: Object.fromEntries(examples) as object },
        // On a change of media type, Swagger UI takes its text from the schema.
        'text/csv': { schema: { type: 'string', examples: [TABLE_EXAMPLES.table.value] }, examples: TABLE_EXAMPLES },
        [WORKBOOK_TYPE]: { schema: { type: 'string', format: 'binary' } },
        'multipart/form-data': { schema: FORM },
      },
    },
    responses: { ...responses, ...problems(400, 401, 408, 413, 415, 422, 429, 500, 503) },
  };
}

function aboutJob(description: string, content: object, others = {}, ofRoute: object[] = []): object {
  return {
    tags: ['Jobs'],
    parameters: [JOB_ID, ...ofRoute],
    responses: { 200: answer(description, content), ...others, ...problems(401, 404, 429, 500, 503) },
  };
}

interface Solving {
  readonly summary: string;
  readonly description: string;
  readonly request: SchemaName;
  readonly parameters: string[];
  readonly answer: [description: string, schema: SchemaName, example: object];
  /** What its other forms show. */
  readonly forms: string;
}

/** An operation has a route for JSON alone, so that a client knows the type of its answer, and one for its other forms. */
function withForms(operation: 'solve' | 'explain' | 'frontier' | 'recognize', own: Solving): object {
  const {
    summary,
    description,
    request,
    parameters,
    answer: [words, schema, example],
  } = own;
  const [formats, tags] = [FORMS[operation]!, ['Solving']];
  const typeOf = (format: keyof typeof OUTPUT_TYPES): string => OUTPUT_TYPES[format].split(';')[0];
  const contents = formats.map((format) =>
    format === 'csv'
      ? plain('text/csv', ANSWERS.table)
      : { [typeOf(format)]: { schema: { type: 'string', contentMediaType: typeOf(format) } } },
  );
  const format = {
    name: 'format',
    in: 'path',
    required: true,
    description: 'The form of the answer.',
    schema: { type: 'string', enum: formats },
  };
  const besideTables = formats.includes('xlsx') ? (['Knapgraph-Status', 'Knapgraph-Warnings'] as const) : [];
  return {
    [`/v1/${operation}`]: {
      post: {
        operationId: operation,
        tags,
        summary,
        description,
        ...taking(request, parameters, { 200: answer(words, json(schema, example)) }),
      },
    },
    [`/v1/${operation}.{format}`]: {
      post: {
        operationId: `${operation}As`,
        tags,
        summary: `The same, as ${formats.includes('xlsx') ? 'a picture or a table' : 'a picture'}`,
        description: `\`/v1/${operation}\` gives these too, if \`Accept\` asks for one.`,
        ...taking(
          request,
          parameters,
          { 200: answer(own.forms, Object.assign({}, ...contents) as object, ...besideTables) },
          [format],
        ),
      },
    },
  };
}

const HEALTHY = {
  description: 'All is well.',
  content: {
    'application/json': {
      schema: {
        type: 'object',
        properties: {
          status: { const: 'ok', description: 'Always ok.' },
          redis: {
            enum: ['ok', 'full', 'away'],
            description: 'For readiness, where jobs are in Redis: how that stands.',
          },
        },
      },
      example: ANSWERS.health,
    },
  },
};

export const paths = {
  ...withForms('solve', {
    summary: 'Find the best selection',
    description: 'Reaching a limit is no error: the answer is then the best selection so far, with a proven bound.',
    request: 'SolveRequest',
    parameters: SOLVE_PARAMETERS,
    answer: ['The selection.', 'SolveAnswer', ANSWERS.solve],
    forms:
      'The graph with the selection marked, or the table with a column `selected`. With periods, the picture is a roadmap. A workbook also has a sheet of totals and limits.',
  }),
  ...withForms('explain', {
    summary: 'Ask why items are in or out',
    description: 'Solves, and gives for each item in `about` the best selection in which its fate is reversed.',
    request: 'ExplainRequest',
    parameters: [...SOLVE_PARAMETERS, 'about', 'margins'],
    answer: ['The selection with its `flips`.', 'SolveAnswer', ANSWERS.explain],
    forms: 'The picture of the selection, or a workbook that has the flips beside the table.',
  }),
  ...withForms('frontier', {
    summary: 'Find the best profit for every capacity',
    description: 'The trade-off between size and profit, up to the capacity if one is given.',
    request: 'SolveRequest',
    parameters: [...INSTANCE_PARAMETERS, 'timeLimitMs', 'workLimit', 'maxPoints'],
    answer: ['The Pareto points.', 'FrontierAnswer', ANSWERS.frontier],
    forms: 'The curve.',
  }),
  ...withForms('recognize', {
    summary: 'Tell which classes a graph is in',
    description: 'Judges the graph as given: directed tree, directed co-graph, msp-digraph.',
    request: 'RecognizeRequest',
    parameters: [],
    answer: ['The verdicts.', 'RecognizeAnswer', ANSWERS.recognize],
    forms: 'The decomposition, or the witnesses.',
  }),
  '/v1/verify': {
    post: {
      operationId: 'verify',
      tags: ['Solving'],
      summary: 'Check a selection',
      description: 'Adds up a selection of your own, and lists the rules that it breaks.',
      ...taking('VerifyRequest', [...INSTANCE_PARAMETERS, 'selected', 'quantities', 'placed', 'modes'], {
        200: answer('The totals and the violations.', json('VerifyAnswer', ANSWERS.verify)),
      }),
    },
  },
  '/v1/read': {
    post: {
      operationId: 'read',
      tags: ['Solving'],
      summary: 'See how a table is understood',
      description: 'Gives the JSON request that a body stands for, and the cells of a table. It needs no capacity.',
      ...taking('SolveRequest', SOLVE_PARAMETERS, {
        200: answer('The request, or a table with its problem.', json('ReadAnswer', ANSWERS.read)),
      }),
    },
  },
  '/v1/export': {
    post: {
      operationId: 'export',
      tags: ['Solving'],
      summary: 'Get the model for another solver',
      description: 'Gives the request as an integer program in the LP file format. Its optimum is that of a solve.',
      ...taking('SolveRequest', INSTANCE_PARAMETERS, {
        200: answer(
          'The model. Comments map its variables to the ids.',
          plain('text/plain', ANSWERS.model),
          'Knapgraph-Warnings',
        ),
      }),
    },
  },
  '/v1/jobs': {
    post: {
      operationId: 'submitJob',
      tags: ['Jobs'],
      summary: 'Solve, explain or trace the frontier in the background',
      description:
        'The instance is checked at once. The time budget runs from the start of the job. Only `explain` takes `about` and `margins`.',
      ...taking(
        'ExplainRequest',
        [...SOLVE_PARAMETERS, 'about', 'margins', 'maxPoints'],
        { 202: answer('The job is stored.', json('Job', ANSWERS.queuedJob), 'Location') },
        [
          { name: 'kind', in: 'query', description: 'The operation.', schema: reference('schemas', 'JobKind') },
          {
            name: 'Idempotency-Key',
            in: 'header',
            description: 'The same request with the same key gives the same job.',
            schema: { type: 'string' },
          },
        ],
      ),
    },
  },
  '/v1/jobs/{id}': {
    get: {
      operationId: 'readJob',
      summary: 'Read a job',
      description: 'Its state, its progress, and in the end its result.',
      ...aboutJob('The job.', json('Job', ANSWERS.doneJob)),
    },
    delete: {
      operationId: 'cancelJob',
      summary: 'Stop a job',
      description: 'The best answer so far is kept as its result.',
      ...aboutJob('The job, ended.', json('Job', ANSWERS.doneJob), problems(422), [
        {
          name: 'forget',
          in: 'query',
          description: 'Also remove all that is stored of it.',
          schema: { type: 'boolean' },
        },
      ]),
    },
  },
  '/v1/jobs/{id}/best': {
    get: {
      operationId: 'readBest',
      summary: 'See the best answer so far',
      description: 'While the job runs, it is the plan of at most a second ago. Afterwards it is the result.',
      ...aboutJob('The answer.', json('JobResult', ANSWERS.solve), { 204: answer('There is none yet.') }),
    },
  },
  '/v1/jobs/{id}/events': {
    get: {
      operationId: 'watchJob',
      summary: 'Follow a job',
      description:
        '`progress` events carry the profit and the bound. One `result` event ends the stream: it carries the answer, or the job itself if that ended with none. A client that connects again after it, with its id in `Last-Event-ID`, gets 204.',
      ...aboutJob('Server-sent events.', plain('text/event-stream', ANSWERS.events), {
        204: answer('The client has had the last event.'),
      }),
    },
  },
  '/health/live': {
    get: {
      operationId: 'live',
      ...OPEN,
      summary: 'Liveness',
      description: 'Answers while the process does.',
      responses: { 200: HEALTHY },
    },
  },
  '/health/ready': {
    get: {
      operationId: 'ready',
      ...OPEN,
      summary: 'Readiness',
      description: 'Fails once shutdown has begun. That of a worker also fails while Redis is full or away.',
      responses: { 200: HEALTHY, ...problems(503) },
    },
  },
  '/metrics': {
    get: {
      operationId: 'metrics',
      ...OPEN,
      summary: 'Metrics',
      description: 'For Prometheus.',
      responses: { 200: { description: 'The text format.', content: plain('text/plain') } },
    },
  },
  '/openapi.json': {
    get: {
      operationId: 'openapi',
      ...OPEN,
      summary: 'This document',
      description: 'For generating clients.',
      responses: {
        200: { description: 'OpenAPI 3.1.', content: { 'application/json': { schema: { type: 'object' } } } },
      },
    },
  },
};
