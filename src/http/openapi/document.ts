import { schemas } from '../../generated/schemas.js';
import { version } from '../../generated/version.js';
import { PARAMETERS } from '../../input/parameters.js';
import { TABLE_PARAMETER_EXAMPLES } from './examples.js';
import { HEADERS, paths, reference, STANDARD_HEADERS } from './paths.js';
import { PROBLEMS } from './problems.js';

const DESCRIPTION = `Picks the most profitable items within a budget when items depend on one another, and proves the optimum.

**To plan from a spreadsheet,** open [the planning page](plan).

**Try the API:** open \`POST /v1/solve\`, pick an example and press Execute. For a picture, use \`POST /v1/solve.{format}\`.

A body may have \`Content-Encoding: gzip\`. The ids of a \`traceparent\` header go into the logs.`;

/** A typed client may send a number, and a table may have a notation of its own. */
const AMOUNT = { type: ['string', 'number'] };

export const openapi = {
  openapi: '3.1.0',
  info: { title: 'knapgraph', version, description: DESCRIPTION, license: { name: 'MIT', identifier: 'MIT' } },
  servers: [{ url: '/' }],
  security: [{}, { bearer: [] }, { apiKey: [] }],
  tags: [
    { name: 'Solving', description: 'One request, one answer.' },
    { name: 'Jobs', description: 'For solves that take long.' },
    { name: 'Operation', description: 'For those who run the service.' },
  ],
  paths,
  components: {
    schemas: Object.fromEntries(Object.entries(schemas).filter(([name]) => !name.endsWith('Parameters'))),
    parameters: Object.fromEntries(
      Object.entries(PARAMETERS).map(([name, { description, ...schema }]) => [
        name,
        {
          name,
          in: 'query',
          description,
          schema: name === 'capacity' ? AMOUNT : schema,
          examples: TABLE_PARAMETER_EXAMPLES[name],
        },
      ]),
    ),
    responses: Object.fromEntries(
      Object.entries(PROBLEMS).map(([status, [description, example]]) => [
        `Problem${status}`,
        {
          description,
          headers: STANDARD_HEADERS,
          content: {
            'application/problem+json': { schema: reference('schemas', 'Problem'), example: example.toJSON() },
          },
        },
      ]),
    ),
    headers: HEADERS,
    securitySchemes: {
      bearer: { type: 'http', scheme: 'bearer', description: 'Needed only where API keys are configured.' },
      apiKey: { type: 'apiKey', in: 'header', name: 'X-API-Key', description: 'The same key, in a header of its own.' },
    },
  },
};
