import { findRounding, SAFE_DIGITS } from '../literal.js';

const code = (sign: string): number => sign.charCodeAt(0);

export const [QUOTE, COMMA, COLON, OPEN_OBJECT, CLOSE_OBJECT, OPEN_LIST, CLOSE_LIST] = Array.from('",:{}[]', code);
const [BACKSLASH, MINUS, POINT, ZERO, SPACE, NEWLINE, RETURN, TAB] = Array.from('\\-.0 \n\r\t', code);
const LONGEST_NUMBER = 40;
const NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?/i;
const ESCAPE = /^\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/;

/** For the entries of a list, before its length can be estimated. */
export const FIRST_ROOM = 128;

/** Sends the reader back to the plain path, which decides what is wrong, if anything is. */
export const UNUSUAL = new Error('The body is not of the usual form');

/** Reads the tokens of JSON from its bytes, and throws `UNUSUAL` at any that it does not expect. */
export class Cursor {
  at = 0;
  /** Of the last text or id: where its content starts and ends. */
  start = 0;
  end = 0;
  /** Whether all texts so far were ASCII. */
  isAscii = true;
  readonly words: DataView;

  constructor(readonly bytes: Buffer) {
    this.words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** Room for a list that has `count` entries so far, and began at `from`, if it goes on like this to the end. */
  roomFor(count: number, from: number): number {
    return Math.ceil(count * Math.max(1.5, (this.bytes.length - from) / (this.at - from)));
  }

  /** The next byte that is not white space, or −1 at the end. */
  peek(): number {
    const { bytes } = this;
    for (; this.at < bytes.length; this.at++) {
      const byte = bytes[this.at];
      if (byte > SPACE || (byte !== SPACE && byte !== NEWLINE && byte !== RETURN && byte !== TAB)) return byte;
    }
    return -1;
  }

  accept(byte: number): boolean {
    if (this.peek() !== byte) return false;
    this.at++;
    return true;
  }

  expect(byte: number): void {
    if (!this.accept(byte)) throw UNUSUAL;
  }

  /** After an entry: whether another follows before `close`. */
  continues(close: number): boolean {
    const byte = this.peek();
    this.at++;
    if (byte !== COMMA && byte !== close) throw UNUSUAL;
    return byte === COMMA;
  }

  /** A string. It looks at four bytes at a time for a quote, a backslash or a control character. */
  text(mayHaveEscapes = false): void {
    const { bytes, words } = this;
    this.expect(QUOTE);
    let at = (this.start = this.at);
    let bits = 0;
    for (; at + 4 <= bytes.length; at += 4) {
      const word = words.getInt32(at, true);
      const below = (word - 0x20202020) | ((word ^ 0x22222222) - 0x01010101) | ((word ^ 0x5c5c5c5c) - 0x01010101);
      if (below & ~word & 0x80808080) break;
      bits |= word;
    }
    for (; bytes[at] !== QUOTE; bits |= bytes[at++]) {
      if (!(bytes[at] >= SPACE)) throw UNUSUAL;
      if (bytes[at] !== BACKSLASH) continue;
      if (!mayHaveEscapes || !ESCAPE.test(bytes.toString('latin1', at, at + 6))) throw UNUSUAL;
      at++;
    }
    if (bits & 0x80808080) this.isAscii = false;
    this.end = at;
    this.at = at + 1;
  }

  /** A field's name and its colon. Gives its place among `names`, which is most `likely` a certain one, or −1. */
  field(names: Buffer[], likely = 0): number {
    let place = likely;
    if (likely < names.length && this.peek() === QUOTE && this.hasText(this.at + 1, names[likely]))
      this.at += names[likely].length + 2;
    else {
      this.text();
      for (place = names.length - 1; place >= 0 && !this.hasText(this.start, names[place]);) place--;
    }
    this.expect(COLON);
    return place;
  }

  /** A string or a plain whole number. Gives its value if it reads as a small number, in quotes or not, and else −1. */
  id(): number {
    const { bytes } = this;
    const isQuoted = this.peek() === QUOTE;
    const start = this.at + Number(isQuoted);
    let at = start;
    let value = 0;
    for (let digit = bytes[at] - ZERO; digit >= 0 && digit <= 9; digit = bytes[++at] - ZERO)
      value = (10 * value + digit) | 0;
    const isPlain = at === start + 1 || (at > start && bytes[start] !== ZERO);
    if (isQuoted) this.text();
    else if (!isPlain || at - start > SAFE_DIGITS) throw UNUSUAL;
    else {
      this.start = start;
      this.at = this.end = at;
    }
    if (this.end === start) throw UNUSUAL;
    return isPlain && this.end === at && at - start <= 9 ? value : -1;
  }

  /** A number that a double holds to its last digit. */
  number(): number {
    const { bytes } = this;
    const sign = this.peek() === MINUS ? -1 : 1;
    const first = this.at + Number(sign < 0);
    let at = first;
    let value = 0;
    let divisor = 0;
    for (let byte = bytes[at]; ; byte = bytes[++at]) {
      if (byte - ZERO >= 0 && byte - ZERO <= 9) {
        value = 10 * value + byte - ZERO;
        divisor *= 10;
      } else if (byte === POINT && divisor === 0 && at > first) divisor = 1;
      else break;
    }
    const isPlain =
      at > first && divisor !== 1 && (bytes[first] !== ZERO || at === first + 1 || bytes[first + 1] === POINT);
    if (!isPlain || at - first > SAFE_DIGITS || (bytes[at] | 32) === code('e')) return this.longNumber();
    this.at = at;
    return (sign * value) / (divisor || 1);
  }

  /** Passes over any value without checking it. Linear. */
  skipValue(): void {
    const { bytes } = this;
    for (let depth = 0; this.at < bytes.length; this.at++) {
      const byte = bytes[this.at];
      if (byte === QUOTE) {
        while (++this.at < bytes.length && bytes[this.at] !== QUOTE) if (bytes[this.at] === BACKSLASH) this.at++;
      } else if (byte === OPEN_OBJECT || byte === OPEN_LIST) depth++;
      else if (byte === CLOSE_OBJECT || byte === CLOSE_LIST ? depth-- === 0 : byte === COMMA && depth === 0) return;
    }
  }

  /** Whether `content` and a closing quote stand at `start`. */
  private hasText(start: number, content: Buffer): boolean {
    const { bytes } = this;
    for (let index = 0; index < content.length; index++) if (bytes[start + index] !== content[index]) return false;
    return bytes[start + content.length] === QUOTE;
  }

  private longNumber(): number {
    const [literal] = NUMBER.exec(this.bytes.toString('latin1', this.at, this.at + LONGEST_NUMBER)) ?? [];
    if (!literal || !Number.isFinite(Number(literal)) || findRounding(literal)) throw UNUSUAL;
    this.at += literal.length;
    return Number(literal);
  }
}
