// A short request shows a plan at once, and proves most. A longer one follows, and then a job, which can be stopped.
import type { Job, Progress, SolveAnswer, SolveRequest } from '../../src/generated/types.js';
import type { Api } from './api.js';
import { pause } from './use-load.js';

const TRIES_MS = [200, 2000];
const JOB_MS = 300_000;
const POLL_MS = 300;

export interface Found {
  readonly request: SolveRequest;
  readonly answer: SolveAnswer;
  /** While the search goes on. */
  readonly progress?: Progress;
}

export function withOptions(request: SolveRequest, options: SolveRequest['options']): SolveRequest {
  return { ...request, options: { ...request.options, alternatives: 0, ...options } };
}

export async function search(
  api: Api,
  request: SolveRequest,
  signal: AbortSignal,
  onFound: (found: Found) => void,
  mustStop: () => boolean,
): Promise<Found> {
  let best: SolveAnswer | undefined;
  const onProgress = (progress: Progress): void =>
    onFound({ request, answer: best!, progress: { profit: best!.profit, bound: best!.bound, ...progress } });
  for (const timeLimitMs of TRIES_MS) {
    const answer = await api.post<SolveAnswer>('solve', withOptions(request, { timeLimitMs }), signal);
    best = betterOf(answer, best);
    if (answer.stoppedBy !== 'time' || mustStop()) return { request, answer: best };
    onProgress({});
  }
  // Where jobs are unavailable, the best so far stands.
  const result = await runJob(api, request, onProgress, () => signal.aborted || mustStop()).catch(() => undefined);
  return { request, answer: result ? betterOf(result, best) : best! };
}

function betterOf(later: SolveAnswer, earlier: SolveAnswer | undefined): SolveAnswer {
  return earlier && (earlier.profit ?? -Infinity) > (later.profit ?? -Infinity) ? earlier : later;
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
    return job.result;
  } finally {
    removeEventListener('pagehide', abandon);
  }
}
