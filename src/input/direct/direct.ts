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

/** The items and the edges of a body, and the rest of it with both lists empty. Undefined if it is unusual. Linear. */
export function scanDirectly(body: Buffer, limits: Limits): { columns: Columns; rest: string } | undefined {
  try {
    return isUtf8(body) ? new Scanner(body, limits).scan() : undefined;
  } catch (error) {
    if (error === UNUSUAL) return undefined;
    throw error;
  }
}

class Scanner {
  private readonly cursor: Cursor;
  private readonly ids: ByteIds;
  /** Two entries an item: its size and its profit. */
  private amounts = floats(512);
  /** Which fields the items have. Undefined until they are read. */
  private fields: number | undefined;
  /** Two entries an edge. */
  private ends = integers(512);
  private endCount = 0;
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
    const kept = edges.flatMap((start, index) =>
      index % 2 ? [] : cursor.bytes.toString('utf8', start, edges[index + 1]),
    );
    return { columns: this.columns(this.fields), rest: kept.join('[]') };
  }

  private columns(fields: number): Columns {
    const { amounts, ends, ids } = this;
    const [size, profit, tails, heads] = [
      floats(ids.count),
      floats(ids.count),
      integers(this.endCount / 2),
      integers(this.endCount / 2),
    ];
    for (let item = 0; item < ids.count; item++) {
      size[item] = amounts[2 * item] + 0;
      profit[item] = amounts[2 * item + 1] + 0;
    }
    for (let edge = 0; edge < tails.length; edge++) {
      tails[edge] = ends[2 * edge];
      heads[edge] = ends[2 * edge + 1];
    }
    return {
      ids: ids.list(),
      size: fields & HAS_SIZE ? size : undefined,
      profit: fields & HAS_PROFIT ? profit : undefined,
      edges: { tails, heads },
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
    do {
      const at = 2 * ids.count;
      if (ids.count === this.limits.maxItems) throw UNUSUAL;
      if (at === this.amounts.length) {
        const larger = floats(2 * at);
        larger.set(this.amounts);
        this.amounts = larger;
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
        else this.amounts[at + Number(field === HAS_PROFIT)] = cursor.number();
      } while (cursor.continues(CLOSE_OBJECT));
      if (fields !== (this.fields ??= fields | HAS_ID) || this.amounts[at] < 0) throw UNUSUAL;
    } while (cursor.continues(CLOSE_LIST));
    ids.index();
  }

  private readEdges(): void {
    const { cursor, ids } = this;
    cursor.expect(OPEN_LIST);
    if (cursor.accept(CLOSE_LIST)) return;
    do {
      if (this.endCount === this.ends.length) this.ends = enlarged(this.ends, 2 * this.endCount);
      cursor.expect(OPEN_LIST);
      const tail = (this.ends[this.endCount++] = ids.next());
      cursor.expect(COMMA);
      const head = (this.ends[this.endCount++] = ids.next());
      cursor.expect(CLOSE_LIST);
      if (tail < 0 || head < 0 || tail === head || this.endCount > 2 * this.limits.maxEdges) throw UNUSUAL;
    } while (cursor.continues(CLOSE_LIST));
  }
}
