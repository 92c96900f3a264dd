import type { Id } from '../../generated/types.js';
import { enlarged, integers } from '../../support/arrays.js';
import type { Indexed } from '../../support/indexed.js';
import { QUOTE, type Cursor } from './cursor.js';

/** Strings and whole numbers that stay in the body until they are asked for. One that was never set is empty. */
export class Literals implements Indexed<Id> {
  length = 0;
  /** Two entries each: where its content starts and ends. */
  ranges = integers(0);

  constructor(
    private bytes: Buffer,
    private readonly mayHaveEscapes: boolean,
  ) {}

  makeRoom(count: number): void {
    this.ranges = enlarged(this.ranges, 2 * count);
  }

  /** Takes the cursor's last text. */
  set(index: number, { start, end }: Cursor): void {
    this.ranges[2 * index] = start;
    this.ranges[2 * index + 1] = end;
  }

  /** Copies them out of the body, so that it can be collected, unless they are a sixth of it or more. Linear. */
  moveOut(): void {
    const { bytes, ranges, length } = this;
    let byteCount = 0;
    for (let index = 0; index < length; index++) byteCount += ranges[2 * index + 1] - ranges[2 * index] + 1;
    if (6 * byteCount > bytes.length) return;
    const own = (this.bytes = Buffer.allocUnsafe(byteCount));
    for (let index = 0, used = 0; index < length; index++) {
      const start = ranges[2 * index];
      ranges[2 * index] = used;
      // The byte after the content tells a string from a number.
      for (let at = start; at <= ranges[2 * index + 1]; at++) own[used++] = bytes[at];
      ranges[2 * index + 1] = used - 1;
    }
  }

  at(index: number): Id {
    const { bytes } = this;
    const start = this.ranges[2 * index];
    const end = this.ranges[2 * index + 1];
    if (start === end) return '';
    if (bytes[end] === QUOTE) {
      const content = bytes.toString('utf8', start, end);
      return this.mayHaveEscapes && content.includes('\\') ? (JSON.parse(`"${content}"`) as string) : content;
    }
    let number = 0;
    for (let at = start; at < end; at++) number = 10 * number + (bytes[at] & 15);
    return number;
  }
}
