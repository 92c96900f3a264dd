import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import type { Upload } from '../input/upload.js';
import type { Limits } from '../instance/instance.js';
import type { Pool } from '../pool/pool.js';
import { internalError, KnapgraphError } from '../support/errors.js';
import type { JobStore, Standing } from './store.js';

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
    const claimed = await this.store.claim(id);
    if (!claimed) return true;
    const { ending, wasCancelled } =
      claimed.starts > MOST_STARTS
        ? {
            ending: failure(
              new KnapgraphError(
                'internal-error',
                `${MOST_STARTS} workers died on this job. Give them more memory, and submit it again.`,
              ),
            ),
          }
        : await this.solve(id, claimed.upload);
    if (this.isStopping && ending.state === 'cancelled' && !wasCancelled) {
      await this.store.release(id, ending);
      return false;
    }
    for (;;) {
      try {
        await this.store.finish(id, ending);
        this.logger.info({ jobId: id, state: ending.state }, 'job');
        return true;
      } catch (error) {
        if (this.isStopping) throw error;
        await sleep(RETRY_INTERVAL_MS);
      }
    }
  }

  private async solve(id: string, upload: Upload): Promise<{ ending: Standing; wasCancelled?: boolean }> {
    const ticket = this.pool.submit({ operation: 'solve', upload, limits: this.limits });
    let wasCancelled = false;
    const report = async (): Promise<void> => {
      // The solve goes on while the store is away.
      if (await this.store.report(id, ticket.progress()).catch(() => true)) return;
      wasCancelled = true;
      ticket.stop();
    };
    const reporter = setInterval(() => void report(), REPORT_INTERVAL_MS);
    try {
      const { json, summary } = await ticket.result;
      const state = summary.stoppedBy === 'cancel' ? 'cancelled' : 'done';
      return {
        ending: { state, progress: { profit: summary.profit, bound: summary.bound }, result: json },
        wasCancelled,
      };
    } catch (error) {
      if (!(error instanceof KnapgraphError)) this.logger.error({ jobId: id, err: error }, 'A job failed');
      else if (error.code === 'shutting-down') return { ending: { state: 'cancelled', progress: {} }, wasCancelled };
      return { ending: failure(error instanceof KnapgraphError ? error : internalError()) };
    } finally {
      clearInterval(reporter);
    }
  }
}

function failure(error: KnapgraphError): Standing {
  return { state: 'failed', progress: {}, error: JSON.stringify(error) };
}
