// Most of the time of reading JSON goes into objects that are thrown away. So `items` and `edges` are scanned from the
// bytes straight into arrays, and only the small rest is parsed and validated. This path accepts only what the plain one
// would, and leaves every error to it: the schemas stay the one authority.
import { isUtf8 } from 'node:buffer';
import type { Columns, Edges } from '../../instance/columns.js';
import type { Limits } from '../../instance/instance.js';
import { integers } from '../../support/arrays.js';
import type { ByteIds } from './byte-ids.js';
import { CLOSE_LIST, CLOSE_OBJECT, COMMA, Cursor, FIRST_ROOM, OPEN_LIST, OPEN_OBJECT, UNUSUAL } from './cursor.js';
import { ItemScanner } from './items.js';
import { References } from './references.js';

const LONGEST_COPIED = 1 << 24;
const [ITEMS, GRAPH, EDGES] = ['items', 'graph', 'edges'].map((name) => Buffer.from(name));

/** The items and the edges of a body, and the rest of it with both lists empty. Undefined if it is unusual. Linear. */
export function scanDirectly(body: Buffer, limits: Limits): { columns: Columns; rest: string } | undefined {
  try {
    return new Scanner(body, limits).scan();
  } catch (error) {
    if (error === UNUSUAL) return undefined;
    throw error;
  }
}

class Scanner {
  private readonly cursor: Cursor;
  private items: ItemScanner | undefined;
  private edges: Edges = { tails: integers(0), heads: integers(0) };
  /** The ranges of the two lists, in order. */
  private readonly cuts: number[] = [];

  constructor(
    body: Buffer,
    private readonly limits: Limits,
  ) {
    this.cursor = new Cursor(body);
  }

  scan(): { columns: Columns; rest: string } {
    const { cursor, cuts } = this;
    let waitingEdges: number | undefined;
    this.forEachField([ITEMS, GRAPH], (name) => {
      if (name === ITEMS) return this.cutOut(() => this.readItems());
      this.forEachField([EDGES], () => {
        if (!this.items) waitingEdges = cursor.at;
        this.cutOut(() => (this.items ? this.readEdges(this.items.ids) : cursor.skipValue()));
      });
    });
    if (!this.items || cuts.length > 4) throw UNUSUAL;
    if (waitingEdges !== undefined) {
      cursor.at = waitingEdges;
      this.readEdges(this.items.ids);
      if (cursor.peek() < 0 || cursor.at !== cuts[1]) throw UNUSUAL;
    }
    const ends = [0, ...cuts, cursor.bytes.length];
    const kept = ends.flatMap((start, index) => (index % 2 ? [] : [cursor.bytes.subarray(start, ends[index + 1])]));
    // Where next to nothing is cut out, the rest would only be one more copy of a large body.
    const keptLength = kept.reduce((sum, { length }) => sum + length, 0);
    if (keptLength > LONGEST_COPIED && keptLength > 0.9 * cursor.bytes.length) throw UNUSUAL;
    if (!(cursor.isAscii ? kept : [cursor.bytes]).every((part) => isUtf8(part))) throw UNUSUAL;
    return { columns: { ...this.items.finish(), edges: this.edges }, rest: kept.join('[]') };
  }

  /** Calls `readValue` with the cursor before the value of each of these fields of an object, and skips the others. */
  private forEachField(names: Buffer[], readValue: (name: Buffer) => void): void {
    const { cursor } = this;
    cursor.expect(OPEN_OBJECT);
    if (cursor.accept(CLOSE_OBJECT)) return;
    do {
      const place = cursor.field(names);
      if (place < 0) cursor.skipValue();
      else readValue(names[place]);
    } while (cursor.continues(CLOSE_OBJECT));
  }

  private cutOut(read: () => void): void {
    this.cuts.push(this.cursor.at);
    read();
    this.cuts.push(this.cursor.at);
  }

  private readItems(): void {
    if (this.items) throw UNUSUAL;
    this.items = new ItemScanner(this.cursor, this.limits);
  }

  private readEdges(ids: ByteIds): void {
    const { cursor, limits } = this;
    cursor.expect(OPEN_LIST);
    if (cursor.accept(CLOSE_LIST)) return;
    const from = cursor.at;
    const [tails, heads] = [new References(cursor, ids), new References(cursor, ids)];
    let [count, room] = [0, 0];
    do {
      if (count === limits.maxEdges) throw UNUSUAL;
      if (count === room) {
        room = Math.min(limits.maxEdges, count > 0 ? cursor.roomFor(count, from) : FIRST_ROOM);
        for (const ends of [tails, heads]) ends.makeRoom(room);
      }
      cursor.expect(OPEN_LIST);
      tails.read();
      cursor.expect(COMMA);
      heads.read();
      cursor.expect(CLOSE_LIST);
      count++;
    } while (cursor.continues(CLOSE_LIST));
    this.edges = { tails: tails.finish(), heads: heads.finish() };
    if (hasLoop(this.edges)) throw UNUSUAL;
  }
}

function hasLoop({ tails, heads }: Edges): boolean {
  for (let edge = 0; edge < tails.length; edge++) if (tails[edge] === heads[edge]) return true;
  return false;
}
