import { checkNesting } from '../expression/parse.js';
import type { LongLiterals } from '../instance/amounts.js';
import { MOST_BUDGETS } from '../instance/budgets.js';
import type { Limits } from '../instance/instance.js';
import { integers } from '../support/arrays.js';
import { invalid, KnapgraphError, pointerTo, quote, tooMany } from '../support/errors.js';
import { checkRun } from './json-runs.js';
import { findRounding, SAFE_DIGITS } from './literal.js';

const DEEPEST = 16;
/** Only an object that has a field for each budget may have more, and it takes a hash table. */
const MOST_FIELDS = 128;
const BY_BUDGET = /^(\/periods\/\d+)?\/budgets$|^\/items\/\d+(\/modes\/\d+)?(\/stages\/\d+)?\/uses$/;
const BYTES_PER_HASHED_FIELD = 72;
/** In a text of this length, lists are checked in runs of that length. An object has no runs. */
const [SHORTEST_CHECKED, RUN_LENGTH, NO_RUN] = [1 << 24, 1 << 18, 2 ** 31 - 1];
/** The values of a request that are in no long list, with room to spare. */
const SPARE = 400;

const [
  QUOTE,
  BACKSLASH,
  COMMA,
  COLON,
  OPEN_OBJECT,
  CLOSE_OBJECT,
  OPEN_LIST,
  CLOSE_LIST,
  ZERO,
  NINE,
  POINT,
  SMALL_E,
  BIG_E,
] = Array.from('"\\,:{}[]09.eE', (character) => character.charCodeAt(0));

/**
 * Looks over JSON before it is parsed, for what `JSON.parse` would get wrong or die of: numbers that it rounds,
 * repeated fields that it drops, and more values than any valid instance has. Syntax is left to the parser.
 * Amounts that it rounds go into `longLiterals`. Returns about how many bytes the parsed values will take.
 * Linear, in constant memory.
 */
export function scanJson(text: string, { maxItems, maxEdges }: Limits, longLiterals: LongLiterals): number {
  const path = new Path(text);
  const mostValues = 9 * maxItems + 14 * maxEdges + SPARE;
  let objects = 0;
  let lists = 0;
  let values = 0;
  let fields = 0;
  let strings = 0;
  let stringStart = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code >= ZERO && code <= NINE) {
      at = skipNumber(text, at, path, longLiterals);
    } else if (code === QUOTE) {
      strings++;
      at = skipString(text, (stringStart = at));
      if (at - stringStart > maxItems && path.pointer() === '/graph/expression')
        checkNesting(text.slice(stringStart, at), maxItems);
    } else if (code === COMMA) {
      if (++values > mostValues) throw tooMany('values', mostValues, 'KNAPGRAPH_MAX_ITEMS');
      path.advance(at);
    } else if (code === COLON) {
      fields++;
      path.name(stringStart);
    } else if (code === OPEN_OBJECT) {
      if (++objects > maxItems && path.isPast('/items', maxItems))
        throw tooMany('items', maxItems, 'KNAPGRAPH_MAX_ITEMS');
      path.open(NO_RUN);
    } else if (code === OPEN_LIST) {
      if (++lists > maxEdges && path.isPast('/graph/edges', maxEdges))
        throw tooMany('edges', maxEdges, 'KNAPGRAPH_MAX_EDGES');
      path.open(text.length > SHORTEST_CHECKED ? at + 1 : NO_RUN);
    } else if ((code === CLOSE_OBJECT || code === CLOSE_LIST) && !path.close()) break;
  }
  return (
    2 * text.length +
    48 * (objects + lists) +
    12 * values +
    24 * (strings - fields) +
    BYTES_PER_HASHED_FIELD * path.hashedFields
  );
}

/** The offset of the closing quote, or the text's length. */
function skipString(text: string, start: number): number {
  for (let at = text.indexOf('"', start + 1); at >= 0; at = text.indexOf('"', at + 1)) {
    let escapes = 0;
    while (text.charCodeAt(at - 1 - escapes) === BACKSLASH) escapes++;
    if (escapes % 2 === 0) return at;
  }
  return text.length;
}

const NUMBER = /\d+(?:\.\d+)?(?:e[+-]?\d+)?/iy;

/** The offset of the last digit. */
function skipNumber(text: string, start: number, path: Path, longLiterals: LongLiterals): number {
  let end = start;
  let code;
  do code = ++end < text.length ? text.charCodeAt(end) : 0;
  while ((code >= ZERO && code <= NINE) || code === POINT);
  if (end - start <= SAFE_DIGITS && code !== SMALL_E && code !== BIG_E) return end - 1;

  NUMBER.lastIndex = start;
  const [literal] = NUMBER.exec(text)!;
  const rounding = findRounding(literal);
  if (rounding) noteRounding(path.pointer(), rounding, longLiterals);
  return Math.max(end, start + literal.length) - 1;
}

/** An amount may be rounded, since the answer then says so. An id may not. */
function noteRounding(pointer: string, detail: string, longLiterals: LongLiterals): void {
  if (pointer.startsWith('/options/')) return;
  const [, field, used, limited] =
    /^\/items\/\d+(?:\/modes\/\d+)?(?:\/stages\/\d+)?\/(?:(size|profit)|uses\/([^/]*))$|^\/budgets\/([^/]*)\//.exec(
      pointer,
    ) ?? [];
  const budget = used ?? limited;
  const kind = pointer === '/capacity' ? 'size' : budget === undefined ? field : `/budgets/${budget}`;
  if (!kind) throw invalid(pointer, `${detail} Write an id as a string.`);
  if (!longLiterals.has(kind)) longLiterals.set(kind, { pointer, detail });
}

/** The open objects and lists. */
class Path {
  hashedFields = 0;
  /** The names so far of the last object that has gone past `MOST_FIELDS`. */
  private manyNames = new Set<string>();
  private depth = 0;
  /** By depth: the place of the current value in its object or list. */
  private readonly place = integers(DEEPEST + 1);
  /** By depth: the offset and the place at which the list's current run starts. */
  private readonly runStart = integers(DEEPEST + 1).fill(NO_RUN);
  private readonly runFirst = integers(DEEPEST + 1);
  /** By depth: how many fields have been named. */
  private readonly fieldCount = integers(DEEPEST + 1);
  /** By depth and field: where its name starts. Scans never overlap, so they share this. */
  private static readonly nameStart = new Int32Array((DEEPEST + 1) * MOST_FIELDS);
  private static readonly nameHash = new Int32Array((DEEPEST + 1) * MOST_FIELDS);

  constructor(private readonly text: string) {}

  open(runStart: number): void {
    if (++this.depth > DEEPEST) {
      throw new KnapgraphError(
        'limit-exceeded',
        `The JSON nests deeper than the limit of ${DEEPEST}. An instance needs 8 levels at most.`,
      );
    }
    this.place[this.depth] = this.fieldCount[this.depth] = this.runFirst[this.depth] = 0;
    this.runStart[this.depth] = runStart;
  }

  /** Whether anything is still open. */
  close(): boolean {
    return --this.depth > 0;
  }

  /** `at` is the offset of the comma. */
  advance(at: number): void {
    const { depth, runStart, runFirst } = this;
    const place = ++this.place[depth];
    const length = at - runStart[depth];
    if (length < RUN_LENGTH) return;
    // A run that is much longer ends in one large entry, whose own lists have been checked.
    if (length < 4 * RUN_LENGTH)
      checkRun(this.pointer(depth - 1), runFirst[depth], this.text.slice(runStart[depth], at));
    [runStart[depth], runFirst[depth]] = [at + 1, place];
  }

  name(start: number): void {
    const { depth } = this;
    const first = depth * MOST_FIELDS;
    const slot = first + this.fieldCount[depth];
    if (slot >= first + MOST_FIELDS) return this.nameAmongMany(start);
    this.fieldCount[depth]++;
    Path.nameStart[slot] = start;
    const hash = (Path.nameHash[slot] = this.hashAt(start));
    for (let earlier = first; earlier < slot; earlier++) {
      const other = Path.nameStart[earlier];
      if (other === start || Path.nameHash[earlier] !== hash) continue;
      if (this.nameAt(other) !== this.nameAt(start)) continue;
      throw this.repeated(start);
    }
  }

  /** The object's last slot holds the current name. */
  private nameAmongMany(start: number): void {
    const { depth } = this;
    const end = (depth + 1) * MOST_FIELDS;
    const count = this.fieldCount[depth]++;
    if (count === MOST_FIELDS) {
      const pointer = this.pointer(depth - 1);
      if (!BY_BUDGET.test(pointer))
        throw invalid(pointer, `This object has over ${MOST_FIELDS} fields. Items belong in a list.`);
      this.manyNames = new Set(Array.from(Path.nameStart.subarray(end - MOST_FIELDS, end), (own) => this.nameAt(own)));
      this.hashedFields += MOST_FIELDS;
    }
    if (count === MOST_BUDGETS)
      throw new KnapgraphError(
        'limit-exceeded',
        `The request has more budgets than the limit of ${MOST_BUDGETS}. Send fewer.`,
      );
    Path.nameStart[end - 1] = start;
    this.hashedFields++;
    if (this.manyNames.add(this.nameAt(start)).size === count) throw this.repeated(start);
  }

  private repeated(start: number): KnapgraphError {
    return invalid(this.pointer(), `The field ${quote(this.nameAt(start))} is given twice. Keep one.`);
  }

  /** Whether the open list is the one at `pointer`, and has just gone past `most` entries. */
  isPast(pointer: string, most: number): boolean {
    return this.place[this.depth] === most && this.pointer(this.depth - 1) === pointer;
  }

  pointer(depth = this.depth): string {
    let pointer = '';
    for (let level = 1; level <= depth; level++) {
      const count = Math.min(this.fieldCount[level], MOST_FIELDS);
      pointer = pointerTo(
        pointer,
        count > 0 ? this.nameAt(Path.nameStart[level * MOST_FIELDS + count - 1]) : `${this.place[level]}`,
      );
    }
    return pointer;
  }

  private hashAt(start: number): number {
    let hash = 0;
    for (let at = start + 1, code; at < this.text.length && (code = this.text.charCodeAt(at)) !== QUOTE; at++) {
      if (code === BACKSLASH)
        return this.nameAt(start)
          .split('')
          .reduce((sum, sign) => (31 * sum + sign.charCodeAt(0)) | 0, 0);
      hash = (31 * hash + code) | 0;
    }
    return hash;
  }

  private nameAt(start: number): string {
    const name = this.text.slice(start + 1, skipString(this.text, start));
    try {
      return name.includes('\\') ? (JSON.parse(`"${name}"`) as string) : name;
    } catch {
      return name;
    }
  }
}
