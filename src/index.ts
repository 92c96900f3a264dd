// The library. Each function computes on the calling thread, and rejects bad input with a `KnapgraphError`.
import type {
  ExplainRequest,
  FrontierAnswer,
  RecognizeAnswer,
  RecognizeRequest,
  SolveAnswer,
  SolveRequest,
  VerifyAnswer,
  VerifyRequest,
} from './generated/types.js';
import { checkInstance } from './instance/check.js';
import { warningsAbout } from './instance/doubts.js';
import type { Instance, Limits, Operation } from './instance/instance.js';
import { readLimits } from './service/settings.js';
import { frontier as traceFrontier } from './solver/frontier.js';
import { exportModel as writeModel } from './solver/export/export.js';
import { describeVerdicts, judge } from './solver/recognize.js';
import type { Run } from './solver/run.js';
import { solve as solveInstance } from './solver/solve.js';
import { verify as verifyInstance } from './solver/verify.js';
import { now } from './support/clock.js';

export type {
  ExplainRequest,
  FrontierAnswer,
  RecognizeAnswer,
  RecognizeRequest,
  SolveAnswer,
  SolveRequest,
  VerifyAnswer,
  VerifyRequest,
};
export { KnapgraphError } from './support/errors.js';

let known: Limits | undefined;

function limits(): Limits {
  return (known ??= readLimits(process.env));
}

/** Checking the request counts against its time limit. */
async function answer<Answer extends { warnings?: string[] }>(
  request: unknown,
  operation: Operation,
  compute: (instance: Instance, run: Run) => Promise<Answer>,
): Promise<Answer> {
  const run = { startedAt: now(), memoryBytes: limits().memoryBytes };
  const instance = checkInstance(request, operation, limits());
  const warnings = warningsAbout(instance, operation);
  return { ...(await compute(instance, run)), ...(warnings.length > 0 && { warnings }) };
}

/** The best selection that the time budget allows, with a proven bound. */
export async function solve(request: SolveRequest): Promise<SolveAnswer> {
  return answer(request, 'solve', solveInstance);
}

/** What `solve` gives, and for each item in `about` the best selection in which its fate is reversed. */
export async function explain(request: ExplainRequest): Promise<SolveAnswer> {
  return answer(request, 'explain', solveInstance);
}

/** The best profit for every capacity up to the given one. */
export async function frontier(request: SolveRequest): Promise<FrontierAnswer> {
  return answer(request, 'frontier', traceFrontier);
}

/** Whether the graph is a directed tree, a directed co-graph or an msp-digraph, with the evidence. */
export async function recognize(request: RecognizeRequest): Promise<RecognizeAnswer> {
  const instance = checkInstance(request, 'recognize', limits());
  return describeVerdicts(instance, judge(instance.graph, limits().maxEdges));
}

/** The totals of a selection, and the rules that it breaks. */
export async function verify(request: VerifyRequest): Promise<VerifyAnswer> {
  return verifyInstance(checkInstance(request, 'verify', limits()));
}

/** The request as an integer program in the LP file format, for any general solver. */
export async function exportModel(request: SolveRequest): Promise<string> {
  return writeModel(checkInstance(request, 'export', limits()), limits());
}
