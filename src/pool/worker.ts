import { setFlagsFromString } from 'node:v8';
import { Piscina } from 'piscina';
import { now } from '../support/clock.js';
import { KnapgraphError } from '../support/errors.js';
import { Board } from './board.js';
import type { Best, Order, Reply, Result } from './task.js';

// Between two requests no object of the solver is alive. V8 would then forget their shapes, above all in the collection
// that it makes when idle, and with them most of the compiled code. Threads collect their own garbage instead.
setFlagsFromString('--no-memory-reducer');
setFlagsFromString('--retain-maps-for-n-gc=1000000');

/** How many tasks a thread may be handed at once. It does them one after the other. */
export const MOST_IN_HAND = 4;

export interface WorkerOptions {
  /** What one task may hold. */
  readonly memoryBytes: number;
  /** How long a thread may overrun its own deadline before it is ended. */
  readonly graceMs?: number;
  /** Lowers the thread's priority, on Linux. */
  readonly niceIncrement?: number;
  readonly threadFile?: string;
  readonly onRestart?: () => void;
}

/** One thread, which piscina replaces if it dies, and the board that it shares. */
export class Worker {
  readonly board = new Board();
  inHand = 0;
  /** The last that the thread has posted, until someone takes it. */
  private best?: Best;
  private deaths = 0;
  private isClosed = false;
  private readonly piscina: Piscina<Order, Reply>;
  private readonly watchdog: NodeJS.Timeout;

  constructor(private readonly options: WorkerOptions) {
    const { memoryBytes, graceMs = 10_000, threadFile = new URL('thread.js', import.meta.url).href } = options;
    this.piscina = new Piscina({
      filename: threadFile,
      minThreads: 1,
      maxThreads: 1,
      concurrentTasksPerWorker: MOST_IN_HAND,
      execArgv: [],
      niceIncrement: options.niceIncrement ?? 0,
      recordTiming: false,
      workerData: this.board.buffer,
      // A small young generation stays in the cache, and is collected often enough that arrays get used memory.
      // Reaching the other limit can end the whole process, so it lies well above what tasks count for themselves.
      resourceLimits: { maxOldGenerationSizeMb: 512 + (2 * memoryBytes) / 2 ** 20, maxYoungGenerationSizeMb: 6 },
    });
    // A thread that dies between tasks costs nothing.
    this.piscina.on('error', () => options.onRestart?.());
    this.piscina.on('message', (best: Best) => (this.best = best));
    this.watchdog = setInterval(() => {
      if (this.inHand > 0 && now() > this.board.deadline + graceMs) void this.piscina.threads[0]?.terminate();
    }, graceMs / 4).unref();
  }

  /** With `mayMove`, the body is handed over and not copied, and is empty afterwards. */
  async run(order: Order, mayMove = false): Promise<Result> {
    if (this.inHand++ === 0) this.board.reset();
    const reply = await this.send(order, mayMove).finally(() => this.inHand--);
    // A thread that dies of this is replaced like any other.
    if (reply.isUntidy) this.piscina.run(undefined as never, { name: 'tidyUp' }).catch(() => {});
    if ('problem' in reply) throw KnapgraphError.from(reply.problem);
    if ('failure' in reply) throw reply.failure;
    return reply;
  }

  /** The answer that has come under this key since the last call, if one has. */
  takeBest(key: string | undefined): string | undefined {
    const { best } = this;
    this.best = undefined;
    return best?.key === key ? best?.json : undefined;
  }

  async close(): Promise<void> {
    this.isClosed = true;
    clearInterval(this.watchdog);
    await this.piscina.destroy();
  }

  /** A death fails all tasks in hand, in order. Only the first had begun, so the others are sent again. */
  private async send(order: Order, mayMove: boolean): Promise<Reply> {
    const { deaths } = this;
    const transferList = mayMove ? [order.task.upload.body.buffer] : [];
    try {
      return await this.piscina.run(order, { transferList: transferList as never });
    } catch (error) {
      if (this.isClosed) throw error;
      if (deaths < this.deaths && !mayMove) return this.send(order, false);
      this.deaths++;
      this.board.deadline = NaN;
      this.options.onRestart?.();
      throw error;
    }
  }
}
