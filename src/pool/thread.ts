// The entry point of a worker thread.
import { workerData } from 'piscina';
import { KnapgraphError } from '../support/errors.js';
import { Board } from './board.js';
import { perform } from './perform.js';
import type { Order, Reply } from './task.js';

const board = new Board(workerData as SharedArrayBuffer);

export default async function work(order: Order): Promise<Reply> {
  try {
    return await perform(order, board);
  } catch (error) {
    if (error instanceof KnapgraphError) return { problem: error.toJSON() };
    throw error;
  }
}
