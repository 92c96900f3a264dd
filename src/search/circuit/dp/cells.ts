import type { Block, Kernel } from './kernel.js';

/** The best profit for each exact size from `low` to `high`. Cell 0 of the block stands for the size `origin`. */
export interface Table {
  readonly block: Block;
  readonly origin: number;
  low: number;
  high: number;
}

/** A table as an arc hands it on: sizes shifted and cut to the stage's room, and a profit still to add. */
export interface Operand extends Table {
  readonly profit: number;
}

/** Says which operand gave each size of a merge: the second where `bits` has a 1 at `size − origin`. */
export interface Winners {
  readonly origin: number;
  readonly bits: Uint8Array;
}

/** A way to store tables. Only sizes in the ranges of both operands are ever looked up in the winners. */
export interface Cells {
  /** The work that one cell costs. */
  readonly work: number;
  /** The table that holds only the empty selection. */
  start(): Table;
  /** −∞ for a size that no selection has. */
  profitAt(table: Table, size: number): number;
  /** The first size from `from` on, in steps of 1 or −1, whose profit may reach `floor + price·size`, or else `end`. */
  skipBelow(table: Table, from: number, end: number, floor: number, price: number): number;
  /** `first` starts no later than `second`, which alone may be empty. The winners last until the next merge. */
  merge(first: Operand, second: Operand): { table: Table; winners: Winners };
}

/** Profits must stay under half of this in absolute total, so that a hole stays a hole whatever is added to it. */
export const HOLE = -(2 ** 30);

export const PROFIT_CELL_WORK = 1 / 24;

function highOf(first: Operand, second: Operand): number {
  return second.low > second.high ? first.high : Math.max(first.high, second.high);
}

/** A 32-bit profit for each size, merged four at a time. */
export function profitCells(kernel: Kernel): Cells {
  const addressOf = ({ block, origin }: Table, size: number): number => block.address + 4 * (size - origin);
  return {
    work: PROFIT_CELL_WORK,
    start() {
      const block = kernel.allocate(4);
      kernel.cells[block.address / 4] = 0;
      return { block, origin: 0, low: 0, high: 0 };
    },
    profitAt(table, size) {
      const profit = kernel.cells[addressOf(table, size) / 4];
      return profit > HOLE / 2 ? profit : -Infinity;
    },
    skipBelow({ block, origin }, from, end, floor, price) {
      const { cells } = kernel;
      const offset = (block.address >> 2) - origin;
      const step = end > from ? 1 : -1;
      let size = from;
      while (size !== end && (cells[offset + size] < floor + price * size || cells[offset + size] <= HOLE / 2))
        size += step;
      return size;
    },
    merge(first, second) {
      const { low } = first;
      const high = highOf(first, second);
      const table = { block: kernel.allocate(4 * (high - low + 1)), origin: low, low, high };
      const shared = Math.max(0, Math.min(first.high, second.high) - second.low + 1);
      const scratch = kernel.allocate(shared / 8);
      const copy = (operand: Operand, from: number, to: number): void => {
        if (from <= to)
          kernel.loops.shiftProfits(addressOf(table, from), addressOf(operand, from), operand.profit, to - from + 1);
      };
      // Ascending, so that each step overwrites what the one before wrote past its end.
      if (shared > 0) {
        const from = second.low;
        copy(first, low, from - 1);
        kernel.loops.mergeProfits(
          addressOf(table, from),
          addressOf(first, from),
          first.profit,
          addressOf(second, from),
          second.profit,
          shared,
          scratch.address,
        );
        copy(first.high > second.high ? first : second, from + shared, high);
      } else {
        copy(first, low, first.high);
        if (high > first.high)
          kernel.cells.fill(HOLE, addressOf(table, first.high + 1) / 4, addressOf(table, second.low) / 4);
        copy(second, second.low, second.high);
      }
      kernel.release(scratch);
      return {
        table,
        winners: {
          origin: second.low,
          bits: kernel.bytes.subarray(scratch.address, scratch.address + (shared >> 3) + 1),
        },
      };
    },
  };
}

/** For subset sum, where each profit is `ratio` times the size: one bit for each size, merged 128 at a time. */
export function bitCells(kernel: Kernel, ratio: number): Cells {
  const blank = (low: number, high: number): Table => {
    const byteCount = ((high - low) >>> 3) + 1;
    const block = kernel.allocate(byteCount);
    kernel.bytes.fill(0, block.address, block.address + byteCount);
    return { block, origin: low, low, high };
  };
  return {
    work: 1 / 300,
    start() {
      const table = blank(0, 0);
      kernel.bytes[table.block.address] = 1;
      return table;
    },
    profitAt: ({ block, origin }, size) =>
      bitAt(kernel.bytes, size - origin, block.address) ? ratio * size : -Infinity,
    skipBelow({ block, origin }, from, end, floor, price) {
      const step = end > from ? 1 : -1;
      let size = from;
      while (
        size !== end &&
        (ratio * size < floor + price * size || !bitAt(kernel.bytes, size - origin, block.address))
      )
        size += step;
      return size;
    },
    merge(first, second) {
      const table = blank(first.low, highOf(first, second));
      for (const { block, origin, low, high } of [first, second]) {
        if (low <= high)
          kernel.loops.overlayBits(table.block.address, low - table.low, block.address, low - origin, high - low + 1);
      }
      const { address } = second.block;
      const bits = kernel.bytes.subarray(address, address + Math.max(0, (second.high - second.origin) / 8 + 1));
      return { table, winners: { origin: second.origin, bits } };
    },
  };
}

export function bitAt(bytes: Uint8Array, index: number, address = 0): number {
  return (bytes[address + (index >>> 3)] >> (index & 7)) & 1;
}
