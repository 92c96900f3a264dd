// The routes of the OpenAPI document.
import { schemas } from '../../generated/schemas.js';
import { PARAMETERS } from '../../input/parameters.js';
import { WORKBOOK_TYPE } from '../media-types.js';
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
const SOLVE_PARAMETERS = [...INSTANCE_PARAMETERS, 'timeLimitMs', 'epsilon', 'order', 'alternatives', 'statistics'];

export const reference = (kind: string, name: string | number): object => ({ $ref: `#/components/${kind}/${name}` });
const json = (schema: SchemaName, example: object): object => ({
  'application/json': { schema: reference('schemas', schema), example },
});
const plain = (type: string, example?: string): object => ({ [type]: { schema: { type: 'string' }, example } });
const problems = (...statuses: (keyof typeof PROBLEMS)[]): object =>
  Object.fromEntries(statuses.map((status) => [status, reference('responses', `Problem${status}`)]));

const PICTURES = {
  'image/png': { schema: { type: 'string', contentMediaType: 'image/png' } },
  ...plain('image/svg+xml'),
};
const WORKBOOK = { [WORKBOOK_TYPE]: { schema: { type: 'string', contentMediaType: WORKBOOK_TYPE } } };
const FORM = {
  type: 'object',
  required: ['items'],
  properties: {
    items: { type: 'string', format: 'binary', description: 'A table with a row for each item, or a JSON request.' },
    links: { type: 'string', format: 'binary', description: 'A table with a row for each link.' },
    parameters: { type: 'string', description: 'A query string, for lists that are too long for a URL.' },
  },
};
const TABLE_HEADERS = {
  'Knapgraph-Status': {
    description: 'Beside a table: the status of the answer.',
    schema: { type: 'string' },
  },
  'Knapgraph-Warnings': {
    description: 'Beside a table: the first warnings, as a JSON list.',
    schema: { type: 'string' },
  },
};
const OPEN = { tags: ['Operation'], security: [] };
const JOB_ID = {
  name: 'id',
  in: 'path',
  required: true,
  description: 'The id that came with the 202.',
  schema: { type: 'string' },
};

/** What the routes that take an instance share. `own` lists the parameters that not all of them have. */
function taking(schema: SchemaName, own: string[], responses: object, headers: object[] = []): object {
  const examples = Object.entries(JSON_EXAMPLES).map(([name, example]) => [
    name,
    schema === 'VerifyRequest'
      ? { ...example, value: { ...example.value, selected: [example.value.items[1].id] } }
      : example,
  ]);
  const parameters = Object.keys(PARAMETERS).filter((name) => own.includes(name) || READING_PARAMETERS.includes(name));
  return {
    parameters: [...headers, ...parameters.map((name) => reference('parameters', name))],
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
    responses: { ...responses, ...problems(400, 401, 408, 413, 415, 422, 429, 503) },
  };
}

function aboutJob(description: string, content: object, others = {}): object {
  return {
    tags: ['Jobs'],
    parameters: [JOB_ID],
    responses: { 200: { description, content }, ...others, ...problems(401, 404, 429, 503) },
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
  '/v1/solve': {
    post: {
      operationId: 'solve',
      tags: ['Solving'],
      summary: 'Find the best selection',
      description: 'Reaching a limit is no error: the answer is then the best selection so far, with a proven bound.',
      ...taking('SolveRequest', SOLVE_PARAMETERS, {
        200: {
          description:
            'The selection, the graph with the selection marked, or the table with a column `selected`. With periods, the picture is a roadmap, and the table has a column `period` too. A workbook has that table, and then a sheet of totals and limits.',
          headers: TABLE_HEADERS,
          content: {
            ...json('SolveAnswer', ANSWERS.solve),
            ...PICTURES,
            ...plain('text/csv', ANSWERS.table),
            ...WORKBOOK,
          },
        },
      }),
    },
  },
  '/v1/explain': {
    post: {
      operationId: 'explain',
      tags: ['Solving'],
      summary: 'Ask why items are in or out',
      description: 'Solves, and gives for each item in `about` the best selection in which its fate is reversed.',
      ...taking('ExplainRequest', [...SOLVE_PARAMETERS, 'about', 'margins'], {
        200: {
          description: 'The selection with its `flips`, or a workbook that has them beside the table.',
          headers: TABLE_HEADERS,
          content: { ...json('SolveAnswer', ANSWERS.explain), ...WORKBOOK },
        },
      }),
    },
  },
  '/v1/frontier': {
    post: {
      operationId: 'frontier',
      tags: ['Solving'],
      summary: 'Find the best profit for every capacity',
      description: 'The trade-off between size and profit, up to the capacity if one is given.',
      ...taking('SolveRequest', [...INSTANCE_PARAMETERS, 'timeLimitMs', 'maxPoints'], {
        200: {
          description: 'The Pareto points, or their curve.',
          content: { ...json('FrontierAnswer', ANSWERS.frontier), ...PICTURES },
        },
      }),
    },
  },
  '/v1/recognize': {
    post: {
      operationId: 'recognize',
      tags: ['Solving'],
      summary: 'Tell which classes a graph is in',
      description: 'Judges the graph as given: directed tree, directed co-graph, msp-digraph.',
      ...taking('RecognizeRequest', [], {
        200: {
          description: 'The verdicts, or a picture of the decomposition or the witnesses.',
          content: { ...json('RecognizeAnswer', ANSWERS.recognize), ...PICTURES },
        },
      }),
    },
  },
  '/v1/verify': {
    post: {
      operationId: 'verify',
      tags: ['Solving'],
      summary: 'Check a selection',
      description: 'Adds up a selection of your own, and lists the rules that it breaks.',
      ...taking('VerifyRequest', [...INSTANCE_PARAMETERS, 'selected', 'quantities', 'placed', 'modes'], {
        200: { description: 'The totals and the violations.', content: json('VerifyAnswer', ANSWERS.verify) },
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
        200: { description: 'The request, or a table with its problem.', content: json('ReadAnswer', ANSWERS.read) },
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
        200: {
          description: 'The model. Comments map its variables to the ids.',
          content: plain('text/plain', ANSWERS.model),
        },
      }),
    },
  },
  '/v1/jobs': {
    post: {
      operationId: 'submitJob',
      tags: ['Jobs'],
      summary: 'Solve in the background',
      description: 'The instance is checked at once. The time budget runs from the start of the job.',
      ...taking(
        'SolveRequest',
        SOLVE_PARAMETERS,
        {
          202: {
            description: 'The job is stored.',
            headers: { Location: { description: 'The address of the job.', schema: { type: 'string' } } },
            content: json('Job', ANSWERS.queuedJob),
          },
        },
        [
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
      ...aboutJob('The job, ended.', json('Job', ANSWERS.doneJob)),
    },
  },
  '/v1/jobs/{id}/events': {
    get: {
      operationId: 'watchJob',
      summary: 'Follow a job',
      description:
        '`progress` events carry the profit and the bound. One `result` event ends the stream: it carries the answer, or the job itself if that ended with none. A client that connects again after it, with its id in `Last-Event-ID`, gets 204.',
      ...aboutJob('Server-sent events.', plain('text/event-stream', ANSWERS.events), {
        204: { description: 'The client has had the last event.' },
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
