// From a question to its plan. A short search shows a steady plan at once. A second one checks that against the best, and may
// offer a better plan. A job searches for longer, if the planner asks for that.
import type { Job, Progress, SolveAnswer, SolveRequest } from '../../src/generated/types.js';
import {
  AT_ANY_COST,
  baselineFor,
  countsOwnChanges,
  differencesOf,
  fixedTo,
  steadyGoals,
  totalOf,
  type Chosen,
  type Draft,
} from '../state/index.js';
import { troubleOf, type Api } from './api.js';
import { foundOf, gainOf, goalsIn, leadOf, withResults, type Found, type Inquiry } from './found.js';
import { pause } from './use-load.js';

const [FIRST_MS, ITEMS_PER_MS] = [180, 25];
/** The factors on that time for a plan that has moved too much, and for one that has cost too much. */
const [SECOND_PATIENCE, LAST_PATIENCE] = [4, 8];
const [CHECK_MS, JOB_MS, POLL_MS] = [2000, 300_000, 300];
/** A better plan is offered if it gains this share, or is proven, or was asked for. */
const MUCH_BETTER = 0.005;
/** A change that moves so many items, and this share of them, has made a new plan, which there is no use in keeping steady. */
const [MANY_ITEMS, LARGE_SHARE] = [20, 1 / 3];

export interface Searched extends Found {
  readonly better?: Found;
  /** While a search goes on. Only a job tells how it gets on, and can be stopped. */
  readonly search?: Progress & { readonly stop?: () => void };
  readonly searchLonger?: () => void;
}

export function withOptions(request: SolveRequest, options: SolveRequest['options']): SolveRequest {
  return { ...request, options: { ...request.options, alternatives: 0, ...options } };
}

/** The request for the best plan, which starts from this one and differs from it no more than it must. */
export function improving(inquiry: Inquiry, chosen: Chosen | undefined): SolveRequest {
  const { request } = inquiry;
  if (!chosen?.selected || countsOwnChanges(request)) return request;
  return {
    ...request,
    baseline: baselineFor(request, chosen),
    goals: request.goals && steadyGoals(request.goals, 0, 0),
  };
}

/** A short time can end before a busy service has a worker free. A longer one then waits for it. */
function patiently(api: Api, request: SolveRequest, timeLimitMs: number, signal: AbortSignal): Promise<SolveAnswer> {
  const solve = (own: number): Promise<SolveAnswer> =>
    api.post('solve', withOptions(request, { timeLimitMs: own }), signal);
  return solve(timeLimitMs).catch((error: unknown) => {
    if (troubleOf(error).code !== 'overloaded') throw error;
    return solve(timeLimitMs + 2 * CHECK_MS);
  });
}

/** The plan with the fewest changes from `start`, among those that are good enough. */
export async function steadyPlan(
  api: Api,
  inquiry: Inquiry,
  start: Chosen | undefined,
  signal: AbortSignal,
  patience = 1,
): Promise<Found> {
  const { request, main, steadiness } = inquiry;
  const solve = (own: SolveRequest, factor = patience): Promise<SolveAnswer> => {
    const timeLimitMs = factor * Math.max(FIRST_MS, Math.round(request.items.length / ITEMS_PER_MS));
    return patiently(api, own, timeLimitMs, signal);
  };
  const from = start ?? request.baseline;
  if (!from || countsOwnChanges(request)) return foundOf(inquiry, await solve(request));
  const goals = steadyGoals(goalsIn(inquiry), main, steadiness);
  const steady = { ...request, baseline: baselineFor(request, from), goals };
  const answer = await solve(steady);
  const changes = answer.goals?.find((_, place) => totalOf(goals[place]) === 'changes');
  // A search that has not found its way back to the start is far from its bound on the changes.
  const isRestless = patience === 1 && changes && changes.value > 2 * changes.bound + 3;
  return foundOf(inquiry, isRestless ? await solve(steady, SECOND_PATIENCE) : answer, goals);
}

/** Whether the better plan shows that this one has cost more than steadiness may. */
function fallsShort(found: Searched): boolean {
  const { better, main, steadiness } = found;
  if (!better || steadiness === AT_ANY_COST) return false;
  return leadOf(better, found)! < main || gainOf(found, better) > (steadiness / 100) * Math.abs(better.totals[main]);
}

function isNew(start: Chosen, chosen: Chosen): boolean {
  const count = differencesOf(start, chosen).length;
  return count >= MANY_ITEMS && count > LARGE_SHARE * start.selected!.length;
}

/** The totals of a plan that was kept. Undefined if it no longer holds. */
async function keptPlan(api: Api, inquiry: Inquiry, shown: Chosen, signal: AbortSignal): Promise<Found | undefined> {
  const request = withOptions(fixedTo(improving(inquiry, shown), shown), { timeLimitMs: CHECK_MS });
  const answer = await api.post<SolveAnswer>('solve', request, signal);
  return answer.selected && withResults({ ...foundOf(inquiry, answer), isFinal: false }, []);
}

/** Reports each state of the search. Only a plan that is new to the planner is replaced by a better one without asking. */
export async function search(
  api: Api,
  inquiry: Inquiry,
  { shown, isOutdated, isCommitted }: Omit<Draft, 'question'> & { isCommitted: boolean },
  signal: AbortSignal,
  report: (state: Searched) => void,
): Promise<Searched> {
  let found: Searched =
    (shown && !isOutdated && (await keptPlan(api, inquiry, shown, signal))) ||
    (await steadyPlan(api, inquiry, shown, signal));
  const start = shown ?? inquiry.request.baseline;
  const isFree = !start || (!isCommitted && isNew(start, found.answer));
  const weigh = (answer: SolveAnswer | undefined, least: number): Searched => {
    if (!answer || (found.answer.selected && !answer.selected)) return found;
    const other = foundOf(inquiry, answer);
    const lead = found.answer.selected && leadOf(other, found);
    if (!found.answer.selected || (isFree && lead !== undefined)) return other;
    const isMuch =
      lead !== found.main || other.isFinal || gainOf(found, other) >= least * Math.abs(found.totals[found.main]);
    const judged = withResults({ ...found, isFinal: other.isFinal }, other.results, lead === undefined);
    return { ...judged, better: lead !== undefined && isMuch ? other : undefined };
  };
  const further = (timeLimitMs: number): SolveRequest =>
    withOptions(
      improving(
        inquiry,
        [found.better?.answer, found.answer, shown].find((own) => own?.selected),
      ),
      { timeLimitMs },
    );

  // Where a later search fails, or jobs are unavailable, the plan stands as it is.
  if (!found.isFinal) {
    report({ ...found, search: {} });
    const checked = await api.post<SolveAnswer>('solve', further(CHECK_MS), signal).catch(() => undefined);
    found = weigh(checked, MUCH_BETTER);
    if (isOutdated && fallsShort(found)) {
      const again = await steadyPlan(api, inquiry, shown, signal, LAST_PATIENCE).catch(() => undefined);
      if (again?.answer.selected && leadOf(again, found) !== undefined) found = again;
      found = weigh(checked, MUCH_BETTER);
    }
  }
  while (!found.isFinal && !signal.aborted) {
    await new Promise<void>((searchLonger) => report({ ...found, searchLonger }));
    let mustStop = false;
    const onProgress = (progress: Progress): void =>
      report({ ...found, search: { ...progress, stop: () => (mustStop = true) } });
    onProgress({});
    found = weigh(
      await runJob(api, further(JOB_MS), onProgress, () => signal.aborted || mustStop).catch(() => undefined),
      0,
    );
  }
  return found;
}

async function runJob(
  api: Api,
  request: SolveRequest,
  onProgress: (progress: Progress) => void,
  mustStop: () => boolean,
): Promise<SolveAnswer | undefined> {
  let job = await api.post<Job>('jobs', withOptions(request, { timeLimitMs: JOB_MS }));
  const abandon = (): void => void api.job('DELETE', job.id);
  addEventListener('pagehide', abandon);
  try {
    while (job.state === 'queued' || job.state === 'running') {
      await pause(POLL_MS);
      job = await api.job<Job>(mustStop() ? 'DELETE' : 'GET', job.id);
      onProgress(job.progress ?? {});
    }
    return job.result as SolveAnswer | undefined;
  } finally {
    removeEventListener('pagehide', abandon);
  }
}
