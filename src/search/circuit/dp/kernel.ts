import { readFileSync } from 'node:fs';
import { Interruption, type Meter } from '../../../support/meter.js';

/** The exports of `assembly/kernel.ts`. */
interface Loops {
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
const FIRST_BYTES = 1 << 24;

let compiled: WebAssembly.Module | undefined;
/** The instance that kernels start on, until one has filled it. */
let first: Instance | undefined;

interface Instance {
  readonly loops: Loops;
  readonly buffer: ArrayBuffer;
}

/**
 * Pages that are never written take no memory, so a memory is made as large as it may get. Growing one would detach its
 * buffer, after which V8 checks every access to any typed array, and the whole solver is a tenth slower for good.
 */
function instantiate(byteCount: number): Instance {
  compiled ??= new WebAssembly.Module(readFileSync(new URL('kernel.wasm', import.meta.url)));
  const memory = new WebAssembly.Memory({ initial: Math.ceil(byteCount / PAGE_BYTES) });
  const { exports } = new WebAssembly.Instance(compiled, { env: { memory } });
  return { loops: exports as unknown as Loops, buffer: memory.buffer };
}

/** The vector loops, and their memory in blocks of a few sizes. Making a kernel ends the life of the one before. */
export class Kernel {
  /** Any allocation may replace these three. */
  loops: Loops;
  bytes: Uint8Array;
  cells: Int32Array;
  private readonly free: Block[][] = [];
  private end = 0;

  constructor(private readonly meter: Meter) {
    const { loops, buffer } = (first ??= instantiate(FIRST_BYTES));
    [this.loops, this.bytes, this.cells] = [loops, new Uint8Array(buffer), new Int32Array(buffer)];
  }

  allocate(byteCount: number): Block {
    const sizeClass = Math.ceil(2 * Math.log2(byteCount + OVERRUN_BYTES));
    const spare = this.free[sizeClass]?.pop();
    if (spare) return spare;
    const length = 64 * Math.ceil(2 ** (sizeClass / 2) / 64);
    this.meter.hold(length);
    if (this.end + length > this.bytes.length) this.move(this.end + length);
    this.end += length;
    return { address: this.end - length, sizeClass };
  }

  release(block: Block): void {
    (this.free[block.sizeClass] ??= []).push(block);
  }

  /** Moves once, to a memory as large as the meter allows. */
  private move(neededBytes: number): void {
    if (this.bytes.length > FIRST_BYTES || neededBytes > MOST_BYTES) throw new Interruption('memory');
    const { loops, buffer } = instantiate(Math.min(MOST_BYTES, neededBytes + this.meter.freeBytes));
    first = undefined;
    new Uint8Array(buffer).set(this.bytes.subarray(0, this.end));
    [this.loops, this.bytes, this.cells] = [loops, new Uint8Array(buffer), new Int32Array(buffer)];
  }
}
