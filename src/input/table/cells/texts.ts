import { enlarged, flagsAt, integers } from '../../../support/arrays.js';
import type { Indexed } from '../../../support/indexed.js';

const [TAB, RETURN, SPACE, NO_BREAK_SPACE] = [9, 13, 32, 160];

/** Some ASCII characters, as flags by their code. */
export type Signs = Uint8Array;

export function signsOf(characters: string): Signs {
  return flagsAt(Buffer.from(characters), 128);
}

export function isAmong(code: number, signs: Signs): boolean {
  return code < signs.length && signs[code] === 1;
}

function isSpace(code: number): boolean {
  if (code > SPACE) return code >= NO_BREAK_SPACE && /\s/.test(String.fromCharCode(code));
  return code === SPACE || (code >= TAB && code <= RETURN);
}

/** Where a range of `text` starts without its white space. */
export function trimmedStart(text: string, start: number, end: number): number {
  while (start < end && isSpace(text.charCodeAt(start))) start++;
  return start;
}

export function trimmedEnd(text: string, start: number, end: number): number {
  while (end > start && isSpace(text.charCodeAt(end - 1))) end--;
  return end;
}

/** The cells of a row or of a column. Each is a range of the file's text, unless it does not stand there as it reads. */
export class Texts implements Indexed<string> {
  length = 0;
  /** Two entries a cell: its start and its end. A cell with a string of its own starts at the complement of its place. */
  private ranges = integers(16);
  private readonly own: string[] = [];

  constructor(private readonly file = '') {}

  static of(strings: readonly string[]): Texts {
    const texts = new Texts();
    for (const string of strings) texts.addString(string);
    return texts;
  }

  /** The string that a cell is a range of. */
  sourceOf(index: number): string {
    const start = this.ranges[2 * index];
    return start < 0 ? this.own[~start] : this.file;
  }

  startOf(index: number): number {
    return Math.max(0, this.ranges[2 * index]);
  }

  endOf(index: number): number {
    return this.ranges[2 * index + 1];
  }

  /** A cell past the last is empty. */
  isEmpty(index: number): boolean {
    return index >= this.length || this.startOf(index) === this.endOf(index);
  }

  /** The index of the last cell that is not empty, or −1. */
  lastFilled(before = this.length): number {
    let last = before - 1;
    while (last >= 0 && this.isEmpty(last)) last--;
    return last;
  }

  at(index: number): string {
    return this.isEmpty(index) ? '' : this.sourceOf(index).slice(this.startOf(index), this.endOf(index));
  }

  /** Whether the cell reads like a range of `text`. */
  matches(index: number, text: string, start = 0, end = text.length): boolean {
    if (this.isEmpty(index)) return start === end;
    const source = this.sourceOf(index);
    const shift = this.startOf(index) - start;
    if (this.endOf(index) !== end + shift) return false;
    for (let at = start; at < end; at++) if (source.charCodeAt(at + shift) !== text.charCodeAt(at)) return false;
    return true;
  }

  holds(index: number, signs: Signs): boolean {
    const source = this.sourceOf(index);
    const end = this.endOf(index);
    for (let at = this.startOf(index); at < end; at++) if (isAmong(source.charCodeAt(at), signs)) return true;
    return false;
  }

  /** False if surely no cell holds this text. */
  mayHold(text: string): boolean {
    return this.own.length > 0 || this.file.includes(text);
  }

  count(test: (index: number) => boolean): number {
    let count = 0;
    for (let index = 0; index < this.length; index++) count += Number(test(index));
    return count;
  }

  /** The cells at `indices`, which ascend. */
  select(indices: readonly number[]): Texts {
    if (indices.length === this.length) return this;
    const selected = new Texts(this.file);
    for (const index of indices) selected.addFrom(this, index);
    return selected;
  }

  /** Adds a range of the file, trimmed. */
  addRange(start: number, end: number): void {
    const first = trimmedStart(this.file, start, end);
    this.add(first, trimmedEnd(this.file, first, end));
  }

  addString(string: string): void {
    this.add(string ? ~(this.own.push(string) - 1) : 0, string.length);
  }

  /** Adds a cell of the same file. */
  addFrom(other: Texts, index: number): void {
    if (other.isEmpty(index) || other.ranges[2 * index] < 0) this.addString(other.at(index));
    else this.add(other.ranges[2 * index], other.ranges[2 * index + 1]);
  }

  clear(): void {
    this.length = 0;
    if (this.own.length > 0) this.own.length = 0;
  }

  private add(start: number, end: number): void {
    if (2 * this.length === this.ranges.length) this.ranges = enlarged(this.ranges, 4 * this.length);
    this.ranges[2 * this.length] = start;
    this.ranges[2 * this.length++ + 1] = end;
  }
}
