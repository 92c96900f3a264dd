// Checking stops at a request's first fault. This lists the further ones that can be told apart from it, so that a caller
// need not send the request once for each.
import type { ErrorObject } from 'ajv';
import type { ExplainRequest, Fault, Id } from '../generated/types.js';
import { KnapgraphError } from '../support/errors.js';
import { indexed } from '../support/indexed.js';
import { IdIndex, repeatedId, unknownId } from './ids.js';
import { explainSchemaError } from './schema-errors.js';

const MOST_FAULTS = 50;

/** The first error, with the faults of the others after its own. Each place counts once. */
function joined(first: KnapgraphError, others: Iterable<KnapgraphError>): KnapgraphError {
  const faults = new Map<string, Fault>(first.errors!.map((fault) => [fault.pointer, fault]));
  for (const { errors } of others) {
    if (faults.size === MOST_FAULTS) break;
    if (!faults.has(errors![0].pointer)) faults.set(errors![0].pointer, errors![0]);
  }
  const more = faults.size - first.errors!.length;
  const hint =
    more > 0 ? ` There ${more > 1 ? 'are' : 'is'} ${faults.size === MOST_FAULTS ? 'at least ' : ''}${more} more.` : '';
  return new KnapgraphError(first.code, first.detail + hint, [...faults.values()]);
}

export function explainSchemaErrors(complaints: ErrorObject[]): KnapgraphError {
  const [first, ...others] = complaints.map(explainSchemaError);
  return joined(first, others);
}

/** Adds the ids that are repeated or unknown to an error in a request that fits its schema. Linear. */
export function withFaultsOfIds(error: unknown, request: ExplainRequest): unknown {
  return error instanceof KnapgraphError && error.errors ? joined(error, faultsOfIds(request)) : error;
}

function* faultsOfIds({
  items,
  graph,
  rules = [],
  roots,
  include,
  exclude,
  about,
}: ExplainRequest): Generator<KnapgraphError> {
  const index = new IdIndex(indexed(items.map(({ id }) => id)));
  function* unknownIn(ids: Id[] = [], pointer: string): Generator<KnapgraphError> {
    for (const [place, id] of ids.entries()) if (index.find(id) < 0) yield unknownId(`${pointer}/${place}`, id);
  }
  for (const [item, { id }] of items.entries()) if (index.find(id) !== item) yield repeatedId(item, id);
  for (const [place, ends] of (graph?.edges ?? []).entries())
    if (ends.some((id) => index.find(id) < 0)) yield* unknownIn(ends, `/graph/edges/${place}`);
  for (const [name, ids] of Object.entries({ roots, include, exclude, about })) yield* unknownIn(ids, `/${name}`);
  for (const [place, rule] of rules.entries())
    for (const name of ['if', 'of'] as const) yield* unknownIn(rule[name], `/rules/${place}/${name}`);
}
