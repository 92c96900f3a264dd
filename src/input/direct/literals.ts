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
    private readonly bytes: Buffer,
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
