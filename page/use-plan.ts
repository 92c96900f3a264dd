// Most plans are proven by one short request. One that is not goes on as a job, which shows progress and can be stopped.
import { useRef } from 'preact/hooks';
import type { Id, Job, Progress, SolveAnswer, SolveRequest } from '../src/generated/types.js';
import type { Api } from './api.js';
import { pause, useLoad, type Load } from './use-load.js';

const FIRST_TRY_MS = 1500;
const JOB_MS = 300_000;
const POLL_MS = 300;

export interface Planned {
  readonly request: SolveRequest;
  readonly answer: SolveAnswer;
  /** While a job looks for better. */
  readonly progress?: Progress;
}

/** What each view of a plan gets. */
export interface View {
  readonly api: Api;
  readonly planned: Planned;
  /** Whether the search has ended. Until then a view asks nothing more of the service. */
  readonly isSettled: boolean;
}

export function copiesIn({ selected, quantities }: SolveAnswer): Map<Id, number> {
  return new Map(selected?.map((id, place) => [id, quantities?.[place] ?? 1]));
}

export function withOptions(request: SolveRequest, options: SolveRequest['options']): SolveRequest {
  return { ...request, options: { ...request.options, alternatives: 0, ...options } };
}

export function usePlan(api: Api, request: SolveRequest): Load<Planned> & { stop: () => void } {
  const mustStop = useRef(false);
  const load = useLoad<Planned>(
    async (signal, report) => {
      mustStop.current = false;
      const answer = await api.post<SolveAnswer>('solve', withOptions(request, { timeLimitMs: FIRST_TRY_MS }), signal);
      if (answer.stoppedBy !== 'time') return { request, answer };
      const onProgress = (progress: Progress): void =>
        report({ request, answer, progress: { ...answer, ...progress } });
      onProgress({});
      // Where jobs are unavailable, the first answer stands.
      const result = await runJob(api, request, onProgress, () => signal.aborted || mustStop.current).catch(
        () => undefined,
      );
      return {
        request,
        answer: result && (result.profit ?? -Infinity) >= (answer.profit ?? -Infinity) ? result : answer,
      };
    },
    [api, request],
  );
  return { ...load, stop: () => (mustStop.current = true) };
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
