// Most of the time of reading JSON goes into objects that are thrown away. So `items` and `edges` are scanned from the
// bytes straight into arrays, and only the small rest is parsed and validated. This path accepts only what the plain one
// would, and leaves every error to it: the schemas stay the one authority.
import { isUtf8 } from 'node:buffer';
import type { Columns } from '../../instance/columns.js';
import type { Limits } from '../../instance/instance.js';
import { enlarged, floats, integers } from '../../support/arrays.js';
import { ByteIds } from './byte-ids.js';
import { CLOSE_LIST, CLOSE_OBJECT, COLON, COMMA, Cursor, OPEN_LIST, OPEN_OBJECT, UNUSUAL } from './cursor.js';

const [HAS_ID, HAS_SIZE, HAS_PROFIT] = [1, 2, 4];
const FIRST_ROOM = 128;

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
  private readonly ids: ByteIds;
  private size = floats(0);
  private profit = floats(0);
  /** Which fields the items have. Undefined until they are read. */
  private fields: number | undefined;
  private tails = integers(FIRST_ROOM);
  private heads = integers(FIRST_ROOM);
  private edgeCount = 0;
  /** The ranges of the two lists, in order. */
  private readonly cuts: number[] = [];

  constructor(
    body: Buffer,
    private readonly limits: Limits,
  ) {
    this.cursor = new Cursor(body);
    this.ids = new ByteIds(this.cursor);
  }

  scan(): { columns: Columns; rest: string } {
    const { cursor, cuts } = this;
    let waitingEdges: number | undefined;
    this.forEachField(() => {
      if (cursor.is('items')) this.cutOut(() => this.readItems());
      else if (!cursor.is('graph')) cursor.skipValue();
      else {
        this.forEachField(() => {
          if (!cursor.is('edges')) return cursor.skipValue();
          if (this.fields === undefined) waitingEdges = cursor.at;
          this.cutOut(() => (this.fields === undefined ? cursor.skipValue() : this.readEdges()));
        });
      }
    });
    if (this.fields === undefined || cuts.length > 4) throw UNUSUAL;
    if (waitingEdges !== undefined) {
      cursor.at = waitingEdges;
      this.readEdges();
      if (cursor.peek() < 0 || cursor.at !== cuts[1]) throw UNUSUAL;
    }
    const edges = [0, ...cuts, cursor.bytes.length];
    const kept = edges.flatMap((start, index) => (index % 2 ? [] : [cursor.bytes.subarray(start, edges[index + 1])]));
    if (!(cursor.isAscii ? kept : [cursor.bytes]).every((part) => isUtf8(part))) throw UNUSUAL;
    return { columns: this.columns(this.fields), rest: kept.join('[]') };
  }

  private columns(fields: number): Columns {
    const { ids, edgeCount } = this;
    return {
      ids: ids.list(),
      size: fields & HAS_SIZE ? this.size.subarray(0, ids.count) : undefined,
      profit: fields & HAS_PROFIT ? this.profit.subarray(0, ids.count) : undefined,
      edges: { tails: this.tails.subarray(0, edgeCount), heads: this.heads.subarray(0, edgeCount) },
    };
  }

  /** Calls `readValue` with the cursor before each value of an object, and the field's name as its last text. */
  private forEachField(readValue: () => void): void {
    const { cursor } = this;
    cursor.expect(OPEN_OBJECT);
    if (cursor.accept(CLOSE_OBJECT)) return;
    do {
      cursor.text();
      cursor.expect(COLON);
      readValue();
    } while (cursor.continues(CLOSE_OBJECT));
  }

  private cutOut(read: () => void): void {
    this.cuts.push(this.cursor.at);
    read();
    this.cuts.push(this.cursor.at);
  }

  private readItems(): void {
    const { cursor, ids } = this;
    if (this.fields !== undefined) throw UNUSUAL;
    cursor.expect(OPEN_LIST);
    const from = cursor.at;
    do {
      const item = ids.count;
      if (item === this.limits.maxItems) throw UNUSUAL;
      if (item === this.size.length) {
        const room = Math.min(this.limits.maxItems, item > 0 ? cursor.roomFor(item, from) : FIRST_ROOM);
        [this.size, this.profit] = [enlarged(this.size, room), enlarged(this.profit, room)];
        ids.makeRoom(room);
      }
      let fields = 0;
      cursor.expect(OPEN_OBJECT);
      do {
        cursor.text();
        const field = cursor.is('id') ? HAS_ID : cursor.is('size') ? HAS_SIZE : cursor.is('profit') ? HAS_PROFIT : 0;
        if (!field || fields & field) throw UNUSUAL;
        fields |= field;
        cursor.expect(COLON);
        if (field === HAS_ID) ids.read();
        else (field === HAS_SIZE ? this.size : this.profit)[item] = cursor.number() + 0;
      } while (cursor.continues(CLOSE_OBJECT));
      if (fields !== (this.fields ??= fields | HAS_ID) || this.size[item] < 0) throw UNUSUAL;
    } while (cursor.continues(CLOSE_LIST));
    ids.index();
  }

  private readEdges(): void {
    const { cursor, ids } = this;
    cursor.expect(OPEN_LIST);
    if (cursor.accept(CLOSE_LIST)) return;
    const from = cursor.at;
    do {
      const edge = this.edgeCount++;
      if (edge === this.limits.maxEdges) throw UNUSUAL;
      if (edge === this.tails.length) {
        const room = Math.min(this.limits.maxEdges, cursor.roomFor(edge, from));
        [this.tails, this.heads] = [enlarged(this.tails, room), enlarged(this.heads, room)];
      }
      cursor.expect(OPEN_LIST);
      const tail = (this.tails[edge] = ids.next());
      cursor.expect(COMMA);
      const head = (this.heads[edge] = ids.next());
      cursor.expect(CLOSE_LIST);
      if (tail < 0 || head < 0 || tail === head) throw UNUSUAL;
    } while (cursor.continues(CLOSE_LIST));
  }
}
