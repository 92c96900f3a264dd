import { isTimed } from '../instance/instance.js';
import { Board } from '../pool/board.js';
import { perform } from '../pool/perform.js';
import { betterOf, SMALL_BODY_BYTES, type Result, type Task } from '../pool/task.js';
import { now } from '../support/clock.js';
import { EXIT_CODES } from './help.js';

const SLICE_MS = 100;
const REDRAW_MS = 200;
const CLEAR_LINE = '\r\x1b[K';

/**
 * Most questions are answered before a thread could start, so this one tries first. What takes longer moves to a
 * worker, which leaves this thread free to show progress and to hear Ctrl-C. The worker's start is no part of the budget.
 */
export async function compute(task: Task): Promise<Result> {
  const startedAt = now();
  if (!isTimed(task.operation)) return perform({ task }, new Board());

  let board = new Board();
  const interrupt = (): void => {
    if (board.isStopped) process.exit(EXIT_CODES.interrupted);
    board.stop();
  };
  process.on('SIGINT', interrupt);
  try {
    const isSmall = task.upload.body.length + (task.upload.links?.length ?? 0) <= SMALL_BODY_BYTES;
    const slice = isSmall ? await perform({ task, sliceMs: SLICE_MS }, board) : undefined;
    if (slice && !slice.isUnfinished) return slice;
    const spentMs = slice && now() - startedAt;

    const { Worker } = await import('../pool/worker.js');
    const worker = new Worker(task.limits);
    const running = worker.run({ task, spentMs });
    if (board.isStopped) worker.board.stop();
    board = worker.board;
    const display = process.stderr.isTTY ? setInterval(() => showProgress(board, startedAt), REDRAW_MS) : undefined;
    try {
      // An unfinished slice has drawn no picture, which would have used up the time limit.
      return betterOf(await running, task.output ? undefined : slice);
    } finally {
      clearInterval(display);
      if (display) process.stderr.write(CLEAR_LINE);
      await worker.close();
    }
  } finally {
    process.off('SIGINT', interrupt);
  }
}

function showProgress({ progress: { profit, bound } }: Board, startedAt: number): void {
  const standing = bound === undefined ? 'working' : `profit ${profit ?? 'none yet'}, bound ${bound}`;
  process.stderr.write(`${CLEAR_LINE}${((now() - startedAt) / 1000).toFixed(1)} s: ${standing} (Ctrl-C stops)`);
}
