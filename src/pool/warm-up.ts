import type { SolveRequest } from '../generated/types.js';
import { DEFAULT_LIMITS } from '../instance/instance.js';
import { now } from '../support/clock.js';
import { Random } from '../support/random.js';
import { exerciseFor } from './exercises.js';
import type { Worker } from './worker.js';

const MOST_ROUNDS = 600;
/** One request is often followed by another. */
const QUIET_MS = 100;

function solveOn(worker: Worker, request: SolveRequest): Promise<unknown> {
  const upload = { body: Buffer.from(JSON.stringify(request)), format: 'json', parameters: {} } as const;
  return worker.run({ task: { operation: 'solve', upload, limits: DEFAULT_LIMITS } });
}

export function answerOne(worker: Worker): Promise<unknown> {
  return solveOn(worker, { capacity: 1, items: [{ id: 1 }] });
}

/** Has an idle worker solve a mix of instances, so that callers meet compiled code. That halves their wait. */
export class WarmUp {
  /** Whether the worker has one of those in hand. */
  isBusy = false;
  private isWanted = false;
  private round = 0;
  private timer?: NodeJS.Timeout;
  private readonly random = new Random(1);

  /** `onRest` hears when the worker is free again after a pause. */
  constructor(
    private readonly worker: Worker,
    private readonly itemCount: number,
    private leftMs: number,
    private readonly onRest: () => void,
  ) {}

  resume(): void {
    if (this.isWanted || this.isBusy || !this.hasMore) return;
    this.isWanted = true;
    this.timer = setTimeout(() => void this.run(), QUIET_MS).unref();
  }

  /** The instance in hand is given up within a few milliseconds. */
  pause(): void {
    if (!this.isWanted) return;
    this.isWanted = false;
    clearTimeout(this.timer);
    if (this.isBusy) this.worker.board.stop();
  }

  private get hasMore(): boolean {
    return this.leftMs > 0 && this.round < MOST_ROUNDS;
  }

  private async run(): Promise<void> {
    this.isBusy = true;
    while (this.isWanted && this.hasMore) {
      const startedAt = now();
      // A thread that dies is replaced, and one that is closed is paused.
      await solveOn(this.worker, exerciseFor(this.round++, this.itemCount, this.random)).catch(() => {});
      this.leftMs -= now() - startedAt;
    }
    this.isBusy = this.isWanted = false;
    this.onRest();
  }
}
