// The entry point of a worker thread.
import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { parentPort } from 'node:worker_threads';
import { workerData } from 'piscina';
import { Board } from './board.js';
import { perform } from './perform.js';
import type { Best, Order, Reply } from './task.js';
import { KnapgraphError } from '../support/errors.js';

/** An idle thread collects no garbage, so one that has grown by this much does so before it rests. */
const MOST_GARBAGE_BYTES = 2 ** 26;

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc') as () => void;
const board = new Board(workerData as SharedArrayBuffer);
let previous = Promise.resolve();
let bytesAtRest = 0;

export default function work(order: Order): Promise<Reply> {
  const reply = previous.then(() => answer(order));
  previous = reply.then(() => {});
  return reply;
}

async function answer(order: Order): Promise<Reply> {
  // piscina holds the order until its next one.
  const releaseBody = (): void => void Object.assign(order.task.upload, { body: undefined, links: undefined });
  const { bestKey: key } = order.task;
  const onBest =
    key === undefined ? key : (json: string): void => parentPort!.postMessage({ key, json } satisfies Best);
  const reply = await perform(order, board, releaseBody, onBest).catch((error: unknown) =>
    error instanceof KnapgraphError ? { problem: error.toJSON() } : { failure: error },
  );
  releaseBody();
  if (order.sliceMs !== undefined || bytesInUse() < bytesAtRest + MOST_GARBAGE_BYTES) return reply;
  return { ...reply, isUntidy: true };
}

function bytesInUse(): number {
  const { used_heap_size, external_memory } = getHeapStatistics();
  return used_heap_size + external_memory;
}

/** A task of its own, so that the answer need not wait for it. */
export function tidyUp(): void {
  // The last match of any regular expression holds on to its text.
  /^/.test('');
  // Buffers are freed in the background, and a second collection waits for that.
  collectGarbage();
  collectGarbage();
  bytesAtRest = bytesInUse();
}
