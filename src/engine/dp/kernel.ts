import { readFileSync } from 'node:fs';
import { Interruption, type Budget } from '../../support/budget.js';

/** The exports of `assembly/kernel.ts`. */
interface Loops {
  readonly memory: WebAssembly.Memory;
  shiftProfits(out: number, source: number, shift: number, count: number): void;
  mergeProfits(
    out: number,
    first: number,
    firstShift: number,
    second: number,
    secondShift: number,
    count: number,
    winners: number,
  ): void;
  overlayBits(out: number, outBit: number, source: number, sourceBit: number, count: number): void;
}

export interface Block {
  readonly address: number;
  readonly sizeClass: number;
}

const PAGE_BYTES = 1 << 16;
/** The loops may run this far past the end of a block. */
const OVERRUN_BYTES = 128;
const MOST_BYTES = 2 ** 31 - PAGE_BYTES;
/** WebAssembly memory never shrinks, so an instance that grew past this is not used again. */
const MOST_BYTES_TO_KEEP = 1 << 24;

let compiled: WebAssembly.Module | undefined;
let kept: Loops | undefined;

/** The vector loops, and their memory in blocks of a few sizes. Making a kernel ends the life of the one before. */
export class Kernel {
  readonly loops: Loops;
  bytes: Uint8Array;
  cells: Int32Array;
  private readonly free: Block[][] = [];
  private end = 0;

  constructor(private readonly budget: Budget) {
    compiled ??= new WebAssembly.Module(readFileSync(new URL('kernel.wasm', import.meta.url)));
    this.loops = kept ??= new WebAssembly.Instance(compiled).exports as unknown as Loops;
    this.bytes = new Uint8Array(this.loops.memory.buffer);
    this.cells = new Int32Array(this.loops.memory.buffer);
  }

  allocate(byteCount: number): Block {
    const sizeClass = Math.ceil(2 * Math.log2(byteCount + OVERRUN_BYTES));
    const spare = this.free[sizeClass]?.pop();
    if (spare) return spare;
    const length = 64 * Math.ceil(2 ** (sizeClass / 2) / 64);
    this.budget.hold(length);
    if (this.end + length > MOST_BYTES) throw new Interruption('memory');
    this.end += length;
    if (this.end > MOST_BYTES_TO_KEEP) kept = undefined;
    if (this.end > this.bytes.length) {
      this.loops.memory.grow(Math.ceil((this.end - this.bytes.length) / PAGE_BYTES));
      this.bytes = new Uint8Array(this.loops.memory.buffer);
      this.cells = new Int32Array(this.loops.memory.buffer);
    }
    return { address: this.end - length, sizeClass };
  }

  release(block: Block): void {
    (this.free[block.sizeClass] ??= []).push(block);
  }
}
