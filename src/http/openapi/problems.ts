// Each status of an error, with an example that is made by the code that makes the real one.
import { unknownId } from '../../instance/ids.js';
import { DEFAULT_LIMITS } from '../../instance/instance.js';
import { emptyInput } from '../../input/text.js';
import { noSuchJob } from '../../jobs/jobs.js';
import { internalError, shuttingDown, tooMany, type KnapgraphError } from '../../support/errors.js';
import { unauthorized } from '../access.js';
import { unsupportedType } from '../problems.js';
import { rateLimited } from '../rates.js';
import { tooSlow } from '../traffic.js';

export const PROBLEMS = {
  400: ['The body cannot be parsed. The position is given.', emptyInput()],
  401: ['API keys are configured, and none of them was sent.', unauthorized()],
  404: ['There is no such job for this key, or it has expired.', noSuchJob()],
  408: ['The body took too long to arrive.', tooSlow(60_000)],
  413: [
    'A limit of bytes, items or edges is exceeded. The limit is given.',
    tooMany('items', DEFAULT_LIMITS.maxItems, 'KNAPGRAPH_MAX_ITEMS'),
  ],
  415: ['The body is not JSON, CSV or an .xlsx workbook.', unsupportedType('The media type "text/plain"')],
  422: ['The instance is not valid. `errors` says where.', unknownId('/graph/edges/0/1', 'logn')],
  429: ['The rate limit is reached. See `Retry-After`.', rateLimited(100, 60_000, 12)],
  500: ['The service has failed. Its log has the cause, under the `X-Request-Id`.', internalError()],
  503: ['The service is busy or shutting down, or Redis is away. See `Retry-After`.', shuttingDown()],
} satisfies Record<number, [description: string, example: KnapgraphError]>;
