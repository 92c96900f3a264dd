import { EventEmitter } from 'node:events';
import type { Progress } from '../generated/types.js';
import { now } from '../support/clock.js';
import { KnapgraphError, shuttingDown } from '../support/errors.js';
import { peekTimeLimit } from './peek.js';
import { betterOf, SMALL_BODY_BYTES, stoppedAs, type Result, type Task } from './task.js';
import { answerOne, WarmUp } from './warm-up.js';
import { MOST_IN_HAND, Worker, type WorkerOptions } from './worker.js';

const SLICE_MS = 20;
const CHECK_PATIENCE_MS = 30_000;
const LONG_SOLVE_NICENESS = 5;
/** Such a body is most often solved in less time than it takes to wake a thread. */
const TINY_BODY_BYTES = 1 << 13;

export interface PoolOptions extends WorkerOptions {
  readonly threads: number;
  readonly warmUpMs?: number;
  readonly maxQueuedRequests: number;
}

/** A caller's hold on a task. */
export interface Ticket {
  readonly result: Promise<Result>;
  /** A running task then answers with its best so far. A waiting one is refused. */
  stop(): void;
  progress(): Progress;
  /** For a task with a `bestKey`: its best answer, if that is new. */
  takeBest(): string | undefined;
}

interface Entry {
  readonly task: Task;
  readonly queuedAt: number;
  readonly resolve: (result: Result) => void;
  readonly reject: (error: unknown) => void;
  worker?: Worker;
  timer?: NodeJS.Timeout;
  isStopped?: boolean;
  /** What a slice gave: the answer, if no worker comes free in time. */
  partial?: Result;
}

interface Events {
  taken: [waitMs: number];
  finished: [task: Task, result: Result, workMs: number];
  restart: [];
}

/**
 * Workers take tasks in order of arrival. One more, the quick worker, takes tiny requests several at a time, and small
 * ones while all the others are busy. A small body can be a hard instance, so it gives each only a slice of time, and
 * returns the unfinished to the queue. A large job is checked by a worker that is hired for that, if the others are busy.
 */
export class Pool extends EventEmitter<Events> {
  private readonly quickWorker: Worker;
  private readonly workers: Worker[];
  private checker?: Worker;
  private readonly warmUps: WarmUp[];
  private readonly running = new Set<Entry>();
  private readonly waiting: Entry[] = [];
  private isStopped = false;

  private constructor(private readonly options: PoolOptions) {
    super();
    this.quickWorker = this.hire(0);
    this.workers = Array.from({ length: options.threads }, () => this.hire(LONG_SOLVE_NICENESS));
    const { warmUpMs = 0 } = options;
    const onRest = (): void => this.dispatch();
    this.warmUps = [
      new WarmUp(this.quickWorker, 50, warmUpMs / 4, onRest),
      ...this.workers.map((worker) => new WarmUp(worker, 800, warmUpMs, onRest)),
    ];
  }

  /** Resolves once every worker has answered. They go on to warm up while there is nothing else to do. */
  static async start(options: PoolOptions): Promise<Pool> {
    const pool = new Pool(options);
    await Promise.all(pool.everyWorker.map(answerOne));
    for (const warmUp of pool.warmUps) warmUp.resume();
    return pool;
  }

  get waitingCount(): number {
    return this.waiting.length;
  }

  get busyCount(): number {
    return new Set(Array.from(this.running, ({ worker }) => worker)).size;
  }

  private get everyWorker(): Worker[] {
    return [...this.workers, this.quickWorker, ...(this.checker ? [this.checker] : [])];
  }

  private hire(niceIncrement: number): Worker {
    return new Worker({ ...this.options, niceIncrement, onRestart: () => this.emit('restart') });
  }

  /** A task with `startedAt` is a request, which can be turned away. One without is a job, which waits for its turn. */
  submit(task: Task): Ticket {
    let entry!: Entry;
    const result = new Promise<Result>((resolve, reject) => (entry = { task, queuedAt: now(), resolve, reject }));
    if (this.isStopped) entry.reject(shuttingDown());
    else this.enqueue(entry);
    return {
      result,
      stop: () => this.stop(entry),
      progress: () => entry.worker?.board.progress ?? {},
      takeBest: () => entry.worker?.takeBest(task.bestKey),
    };
  }

  /** Stops every task, and takes no more. */
  stopAll(): void {
    this.isStopped = true;
    for (const warmUp of this.warmUps) warmUp.pause();
    for (const entry of [...this.waiting, ...this.running]) this.stop(entry);
  }

  async close(): Promise<void> {
    this.stopAll();
    await Promise.all(this.everyWorker.map((worker) => worker.close()));
  }

  private stop(entry: Entry): void {
    entry.isStopped = true;
    if (!entry.worker) this.dismiss(entry, shuttingDown());
    else if (entry.worker !== this.quickWorker) entry.worker.board.stop();
  }

  private enqueue(entry: Entry): void {
    this.waiting.splice(this.waiting.findLastIndex((other) => other.queuedAt <= entry.queuedAt) + 1, 0, entry);
    if (entry.isStopped) this.dismiss(entry, shuttingDown());
    for (const warmUp of this.warmUps) warmUp.pause();
    this.dispatch();
    const { startedAt } = entry.task;
    if (entry.worker || entry.isStopped || startedAt === undefined) return;
    // A job's time limit is not for its check.
    const patience = entry.task.operation === 'check' ? CHECK_PATIENCE_MS : peekTimeLimit(entry.task);
    if (this.waiting.length > this.options.maxQueuedRequests) {
      // Those that have had a slice give way first: they have an answer, and would otherwise shut out all newcomers.
      const leaving = this.waiting.findLast((other) => other.partial) ?? entry;
      this.dismiss(leaving, new KnapgraphError('overloaded', 'The queue is full. Try again shortly, or submit a job.'));
      if (leaving === entry) return;
    }
    entry.timer = setTimeout(
      () =>
        this.dismiss(
          entry,
          new KnapgraphError(
            'overloaded',
            'The time budget ended before a worker was free. Try again shortly, or raise timeLimitMs.',
          ),
        ),
      startedAt + patience - now(),
    );
  }

  private leaveQueue(entry: Entry): boolean {
    const place = this.waiting.indexOf(entry);
    if (place >= 0) this.waiting.splice(place, 1);
    clearTimeout(entry.timer);
    return place >= 0;
  }

  private dismiss(entry: Entry, refusal: KnapgraphError): void {
    if (!this.leaveQueue(entry)) return;
    if (entry.partial) entry.resolve(stoppedAs(entry.isStopped ? 'cancel' : 'time', entry.partial));
    else entry.reject(refusal);
  }

  private dispatch(): void {
    const { waiting, quickWorker } = this;
    if (waiting.length + this.running.size === 0 && !this.isStopped) for (const warmUp of this.warmUps) warmUp.resume();
    const overdue = now() - SLICE_MS;
    // With nothing else to do, a thread has to be woken anyway, and a slice that is too short would be lost.
    const isDue = (entry: Entry): boolean =>
      this.running.size === 0 || !maySlice(entry, TINY_BODY_BYTES) || entry.queuedAt < overdue;
    for (const worker of this.workers) {
      const entry = worker.inHand === 0 && waiting.find(isDue);
      if (entry) void this.run(entry, worker);
    }
    const check =
      !this.checker?.inHand &&
      waiting.find((entry) => entry.task.operation === 'check' && !maySlice(entry, SMALL_BODY_BYTES));
    if (check) void this.run(check, (this.checker ??= this.hire(0)));
    // The stop of its round would also stop what it has in hand.
    while (quickWorker.inHand < MOST_IN_HAND && !this.warmUps[0].isBusy) {
      const entry = waiting.find((entry) => maySlice(entry, SMALL_BODY_BYTES));
      if (!entry) return;
      void this.run(entry, quickWorker);
    }
  }

  private async run(entry: Entry, worker: Worker): Promise<void> {
    const { task } = entry;
    const takenAt = now();
    this.leaveQueue(entry);
    this.running.add(entry);
    entry.worker = worker;
    if (!entry.partial) this.emit('taken', takenAt - entry.queuedAt);
    let isUnfinished = false;
    try {
      const mayMove = task.upload.body.length > SMALL_BODY_BYTES && task.operation !== 'check';
      const result = await worker.run({ task, sliceMs: worker === this.quickWorker ? SLICE_MS : undefined }, mayMove);
      isUnfinished = result.isUnfinished === true;
      entry.partial = betterOf(result, entry.partial);
      if (!isUnfinished) {
        this.emit('finished', task, entry.partial, now() - takenAt);
        entry.resolve(entry.partial);
      }
    } catch (error) {
      entry.reject(error);
    }
    worker.takeBest(undefined);
    entry.worker = undefined;
    this.running.delete(entry);
    if (isUnfinished) this.enqueue(entry);
    else this.dispatch();
  }
}

function maySlice({ task, partial }: Entry, mostBytes: number): boolean {
  return !partial && !task.output && task.startedAt !== undefined && task.upload.body.length <= mostBytes;
}
