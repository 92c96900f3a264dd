import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import type { Limits } from '../instance/instance.js';
import type { Pool } from '../pool/pool.js';
import { internalError, KnapgraphError } from '../support/errors.js';
import { tagOf } from './logging.js';
import type { Claim, JobStore, Standing, Verdict } from './store.js';

const REPORT_INTERVAL_MS = 50;
const RETRY_INTERVAL_MS = 250;
/** A job whose process has died this often is taken to be the cause. */
const MOST_STARTS = 5;

/** Takes jobs from the store, solves them in the pool, and stores how they end. */
export class JobRunner {
  private isStopping = false;

  constructor(
    private readonly store: JobStore,
    private readonly pool: Pool,
    private readonly limits: Limits,
    private readonly logger: Logger,
  ) {}

  start(concurrency: number): void {
    if (concurrency > 0) this.store.consume(concurrency, (id) => this.run(id));
  }

  /** Resolves once the running jobs are given back. The caller stops the pool, which makes them return. */
  stop(): Promise<void> {
    this.isStopping = true;
    return this.store.drain();
  }

  private async run(id: string): Promise<boolean> {
    const claim = await this.store.claim(id);
    if (!claim) return true;
    const { ending, verdict } =
      claim.starts > MOST_STARTS ? { ending: failure(tooManyDeaths()) } : await this.solve(claim);
    if (verdict === 'lost') this.logger.warn({ job: tagOf(id), ...claim.trace }, 'Another run has taken over a job');
    if (verdict === 'lost' || (this.isStopping && ending.state === 'cancelled' && verdict !== 'stop')) {
      await this.store.release(claim, ending);
      return false;
    }
    for (;;) {
      try {
        await this.store.finish(claim, ending);
        this.logger.info({ job: tagOf(id), ...claim.trace, kind: claim.kind, state: ending.state }, 'job');
        return true;
      } catch (error) {
        if (this.isStopping) throw error;
        await sleep(RETRY_INTERVAL_MS);
      }
    }
  }

  private async solve(claim: Claim): Promise<{ ending: Standing; verdict?: Verdict }> {
    const ticket = this.pool.submit({
      operation: claim.kind,
      upload: claim.upload,
      limits: this.limits,
      bestKey: claim.run,
    });
    let verdict: Verdict = 'go on';
    let isReporting = false;
    /** Until the store has it. */
    let best: string | undefined;
    const report = async (): Promise<void> => {
      isReporting = true;
      // The solve goes on while the store is away.
      verdict = await this.store.report(claim, ticket.progress()).catch(() => verdict);
      if (verdict !== 'go on') ticket.stop();
      best = ticket.takeBest() ?? best;
      if (best)
        await this.store.keepBest(claim, best).then(
          () => (best = undefined),
          () => {},
        );
      isReporting = false;
    };
    const reporter = setInterval(() => void (isReporting || report()), REPORT_INTERVAL_MS);
    try {
      const { json, summary } = await ticket.result;
      const state = summary.stoppedBy === 'cancel' ? 'cancelled' : 'done';
      return { ending: { state, progress: { profit: summary.profit, bound: summary.bound }, result: json }, verdict };
    } catch (error) {
      if (!(error instanceof KnapgraphError))
        this.logger.error({ job: tagOf(claim.id), ...claim.trace, err: error }, 'A job failed');
      else if (error.code === 'shutting-down') return { ending: { state: 'cancelled', progress: {} }, verdict };
      return { ending: failure(error instanceof KnapgraphError ? error : internalError()), verdict };
    } finally {
      clearInterval(reporter);
    }
  }
}

function tooManyDeaths(): KnapgraphError {
  return new KnapgraphError(
    'internal-error',
    `${MOST_STARTS} workers died on this job. Give them more memory, and submit it again.`,
  );
}

function failure(error: KnapgraphError): Standing {
  return { state: 'failed', progress: {}, error: JSON.stringify(error) };
}
