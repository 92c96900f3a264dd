import { EventEmitter } from 'node:events';
import { Piscina } from 'piscina';
import { now } from '../support/budget.js';
import { KnapgraphError } from '../support/errors.js';
import { Board } from './board.js';
import type { Order, Reply, Result } from './task.js';

export interface WorkerOptions {
  /** What one task may hold. */
  readonly memoryBytes: number;
  /** How long a thread may overrun its own deadline before it is ended. */
  readonly graceMs?: number;
  readonly threadFile?: string;
}

/** One thread, which piscina replaces if it dies, and the board that it shares. It runs one task at a time. */
export class Worker {
  readonly board = new Board();
  private readonly piscina: Piscina<Order, Reply>;
  private readonly killSwitch = new EventEmitter();
  private readonly watchdog: NodeJS.Timeout;

  constructor({
    memoryBytes,
    graceMs = 10_000,
    threadFile = new URL('thread.js', import.meta.url).href,
  }: WorkerOptions) {
    this.piscina = new Piscina({
      filename: threadFile,
      minThreads: 1,
      maxThreads: 1,
      execArgv: [],
      recordTiming: false,
      workerData: this.board.buffer,
      // Reaching this limit can end the whole process, so it lies well above what tasks count for themselves.
      resourceLimits: { maxOldGenerationSizeMb: 512 + (2 * memoryBytes) / 2 ** 20, maxYoungGenerationSizeMb: 48 },
    });
    // A thread that dies between tasks costs nothing, and is replaced like any other.
    this.piscina.on('error', () => {});
    this.watchdog = setInterval(
      () => now() > this.board.deadline + graceMs && this.killSwitch.emit('abort'),
      graceMs / 4,
    ).unref();
  }

  /** With `mayMove`, the body is handed over and not copied, and is empty afterwards. */
  async run(order: Order, mayMove = false): Promise<Result> {
    this.board.reset();
    const transferList = mayMove ? [order.task.upload.body.buffer as ArrayBuffer] : [];
    const reply = await this.piscina.run(order, { transferList: transferList as never, signal: this.killSwitch });
    if ('problem' in reply) throw KnapgraphError.from(reply.problem);
    return reply;
  }

  /** Calls `listener` whenever a thread has been started in place of another. */
  onRestart(listener: () => void): void {
    this.piscina.on('workerDestroy', listener);
  }

  async close(): Promise<void> {
    clearInterval(this.watchdog);
    this.piscina.removeAllListeners('workerDestroy');
    await this.piscina.destroy();
  }
}
