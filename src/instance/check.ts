import { expand } from '../expression/expand.js';
import { parseExpression } from '../expression/parse.js';
import type { ExplainRequest, Graph, Id, VerifyRequest } from '../generated/types.js';
import { validators } from '../generated/validators.js';
import { digraphOf } from '../graph/digraph.js';
import { concatenate, sequence } from '../support/arrays.js';
import { eased } from '../support/easing.js';
import { invalid, tooMany } from '../support/errors.js';
import { readAmounts, type LongLiterals } from './amounts.js';
import { readBaseline } from './baseline.js';
import { columnsOf, edgesOf, type Columns } from './columns.js';
import { checkRoots } from './connection.js';
import { explainSchemaErrors, withFaultsOfIds } from './faults.js';
import { checkBesideGoals } from './goals.js';
import { IdIndex, type FindItem } from './ids.js';
import { DEFAULT_TIME_LIMIT_MS, type Instance, type Limits, type Operation } from './instance.js';
import { checkMargins } from './margins.js';
import { withoutNulls } from './nulls.js';
import { readRules } from './rules.js';
import { readItemList, readSelection } from './selection.js';
import { checkBesidePeriods } from './timeline.js';

const SCHEMAS = {
  solve: 'SolveRequest',
  frontier: 'SolveRequest',
  recognize: 'RecognizeRequest',
  verify: 'VerifyRequest',
  explain: 'ExplainRequest',
  read: 'SolveRequest',
  export: 'SolveRequest',
} as const;

const DEFAULT_MAX_POINTS = 10_000;
const MOST_EXPLAINED = 1000;

/**
 * Checks a parsed request and turns it into whole numbers and flat arrays. A reader that has put the items and the edges
 * into columns itself gives those, and leaves both lists empty. Linear.
 */
export function checkInstance(
  data: unknown,
  operation: Operation,
  limits: Limits,
  longLiterals: LongLiterals = new Map(),
  given?: Columns,
): Instance {
  const validate = validators[SCHEMAS[operation]];
  // Taking the complaints out lets go of the request, which they refer to.
  if (!validate(data) && !validate((data = withoutNulls(data)))) throw explainSchemaErrors(validate.errors!.splice(0));
  try {
    return instanceOf(data as ExplainRequest, operation, limits, longLiterals, given);
  } catch (error) {
    throw given ? error : withFaultsOfIds(error, data as ExplainRequest);
  }
}

function instanceOf(
  request: Partial<VerifyRequest> & ExplainRequest,
  operation: Operation,
  limits: Limits,
  longLiterals: LongLiterals,
  given: Columns | undefined,
): Instance {
  const { options = {} } = request;
  if (
    request.capacity === undefined &&
    request.periods === undefined &&
    request.goals === undefined &&
    Object.keys(request.budgets ?? {}).length === 0 &&
    ['solve', 'verify', 'explain', 'export'].includes(operation)
  ) {
    throw invalid('/capacity', '`capacity` is required, unless there are budgets, periods or goals. Add it.');
  }
  const { timeLimitMs = Math.min(DEFAULT_TIME_LIMIT_MS, limits.maxTimeLimitMs) } = options;
  if (timeLimitMs > limits.maxTimeLimitMs) {
    const detail = `${timeLimitMs} is above the maximum of ${limits.maxTimeLimitMs}. Lower it; a job may run longer than a request.`;
    throw invalid('/options/timeLimitMs', detail);
  }

  const columns = given ?? columnsOf(request, limits);
  const { ids, labels } = columns;
  let { index } = columns;
  const find: FindItem = (id) => (index ??= new IdIndex(ids)).find(id);
  checkRoots(request);
  checkBesidePeriods(request, columns, operation);
  checkBesideGoals(request, operation);
  checkMargins(request);
  const amounts = readAmounts(request, columns, longLiterals, limits);
  const graph = readGraph(request.graph ?? {}, columns, find, limits);
  const instance: Instance = {
    constraint: request.constraint ?? 'all-neighbors',
    ...amounts,
    modes: columns.modes,
    hasSizes: columns.size !== undefined,
    graph:
      (request.periods ?? request.roots ?? columns.modes) && operation !== 'recognize'
        ? writtenOut(graph, limits)
        : graph,
    roots: readItemList(request.roots, '/roots', find, ids.length),
    include: readItemList(request.include, '/include', find, ids.length),
    exclude: readItemList(request.exclude, '/exclude', find, ids.length),
    selected: readSelection(request, find, columns, amounts.timeline),
    rules: readRules(request.rules ?? [], find, ids.length, limits),
    ids,
    labels,
    order: options.order ?? 'items',
    alternatives: options.alternatives ?? 0,
    about: operation === 'explain' ? readAbout(request.about, find, ids.length) : undefined,
    timeLimitMs,
    workLimit: options.workLimit,
    epsilon: options.epsilon ?? 0,
    maxPoints: options.maxPoints ?? DEFAULT_MAX_POINTS,
    wantsStatistics: options.statistics ?? false,
    baseline: readBaseline(request, find, columns, amounts.timeline),
    margins: request.margins,
    captions: options.captions ?? {},
  };
  return operation === 'explain'
    ? { ...instance, eased: easerOf(instance, request, columns, longLiterals, limits) }
    : instance;
}

/** It holds on to the request, which no other operation does. */
function easerOf(
  instance: Instance,
  request: ExplainRequest,
  columns: Columns,
  longLiterals: LongLiterals,
  limits: Limits,
): Instance['eased'] {
  return (margin) => {
    const other = eased(request, margin);
    return other && { ...instance, ...readAmounts(other, columns, longLiterals, limits) };
  };
}

function readAbout(about: Id[] | undefined, find: FindItem, itemCount: number): number[] {
  if ((about?.length ?? itemCount) > MOST_EXPLAINED) {
    throw invalid(
      '/about',
      `At most ${MOST_EXPLAINED} items are explained at once. Name that many or fewer in \`about\`.`,
    );
  }
  return about ? readItemList(about, '/about', find, itemCount) : [...sequence(itemCount)];
}

/** Periods, modes and a connected selection take each arc on its own. */
function writtenOut(given: Instance['graph'], { maxEdges }: Limits): Instance['graph'] {
  const { graph, isComplete } = given.kind === 'digraph' ? { graph: given, isComplete: true } : expand(given, maxEdges);
  if (isComplete) return graph;
  throw tooMany(
    'edges in its expression, which periods, modes and connected selections need written out,',
    maxEdges,
    'KNAPGRAPH_MAX_EDGES',
  );
}

function readGraph(graph: Graph, { ids, edges }: Columns, find: FindItem, limits: Limits): Instance['graph'] {
  const { directed = true, reversed = false } = graph;
  if (graph.expression !== undefined) {
    if (graph.edges) throw invalid('/graph', 'The graph has both `edges` and `expression`. Keep one of them.');
    const expression = parseExpression(graph.expression, ids.length, find, limits.maxItems);
    if (reversed) expression.reverse();
    if (!directed) expression.forgetDirections();
    return expression;
  }
  const { tails, heads } = edges ?? edgesOf(graph.edges ?? [], find, limits);
  const ends = directed ? [tails, heads] : [concatenate([tails, heads]), concatenate([heads, tails])];
  return digraphOf(ids.length, ends[Number(reversed)], ends[Number(!reversed)]);
}
