import { MOST_BUDGETS } from '../../instance/budgets.js';
import type { Columns } from '../../instance/columns.js';
import type { Limits } from '../../instance/instance.js';
import { enlarged, floats } from '../../support/arrays.js';
import type { Indexed } from '../../support/indexed.js';
import { SparseWriter } from '../../support/sparse.js';
import { ByteIds } from './byte-ids.js';
import { CLOSE_LIST, CLOSE_OBJECT, FIRST_ROOM, OPEN_LIST, OPEN_OBJECT, UNUSUAL, type Cursor } from './cursor.js';
import { Literals } from './literals.js';

const FIELDS = ['id', 'size', 'profit', 'label', 'quantity', 'uses'].map((name) => Buffer.from(name));
const [ID, SIZE, PROFIT, LABEL, QUANTITY] = FIELDS.keys();
/** Every item has an id, and each of these others is on all items or on none. */
const UNIFORM = (1 << ID) | (1 << SIZE) | (1 << PROFIT);
/** So many budgets are found by comparing bytes, and further ones through a string. */
const COMPARED_BUDGETS = 16;

/** Reads the list `items` into columns. */
export class ItemScanner {
  readonly ids: ByteIds;
  private count = 0;
  private room = 0;
  /** Which of the uniform fields the items have. */
  private fields = 0;
  private size = floats(0);
  private profit = floats(0);
  /** Zero where an item has none. */
  private quantity: Float64Array | undefined;
  private labels: Literals | undefined;
  /** By budget: its name if it is among the first, and the amounts. */
  private readonly budgetNames: Buffer[] = [];
  private readonly uses: SparseWriter[] = [];
  private readonly budgetByName = new Map<string, number>();

  constructor(
    private readonly cursor: Cursor,
    private readonly limits: Limits,
  ) {
    this.ids = new ByteIds(cursor);
    cursor.expect(OPEN_LIST);
    const from = cursor.at;
    do {
      if (this.count === this.room) this.makeRoom(this.count > 0 ? cursor.roomFor(this.count, from) : FIRST_ROOM);
      this.readItem(this.count++);
    } while (cursor.continues(CLOSE_LIST));
    this.ids.index();
  }

  /** No id can be looked up afterwards. */
  finish(): Columns {
    const { count, fields, labels } = this;
    if (labels) labels.length = count;
    labels?.moveOut();
    this.ids.literals.moveOut();
    return {
      ids: this.ids.literals,
      labels: labels as Indexed<string> | undefined,
      size: fields & (1 << SIZE) ? this.size.subarray(0, count) : undefined,
      profit: fields & (1 << PROFIT) ? this.profit.subarray(0, count) : undefined,
      quantity: this.quantity?.subarray(0, count).map((quantity) => quantity || 1),
      uses: new Map([...this.budgetByName].map(([name, budget]) => [name, this.uses[budget].finish()])),
    };
  }

  private makeRoom(wanted: number): void {
    const room = (this.room = Math.min(this.limits.maxItems, wanted));
    if (room === this.count) throw UNUSUAL;
    [this.size, this.profit] = [enlarged(this.size, room), enlarged(this.profit, room)];
    this.quantity &&= enlarged(this.quantity, room);
    this.ids.makeRoom(room);
    this.labels?.makeRoom(room);
  }

  private readItem(item: number): void {
    const { cursor } = this;
    let fields = 0;
    let field = -1;
    cursor.expect(OPEN_OBJECT);
    do {
      field = cursor.field(FIELDS, field + 1);
      if (field < 0 || fields & (1 << field)) throw UNUSUAL;
      fields |= 1 << field;
      if (field === ID) this.ids.read(item);
      else if (field <= PROFIT) (field === SIZE ? this.size : this.profit)[item] = cursor.number() + 0;
      else if (field === LABEL) this.readLabel(item);
      else if (field === QUANTITY) this.readQuantity(item);
      else this.readUses(item);
    } while (cursor.continues(CLOSE_OBJECT));
    this.fields ||= (fields & UNIFORM) | (1 << ID);
    if ((fields & UNIFORM) !== this.fields || this.size[item] < 0) throw UNUSUAL;
  }

  private readLabel(item: number): void {
    const { cursor } = this;
    cursor.text(true);
    if (cursor.start === cursor.end) return;
    if (!this.labels) (this.labels = new Literals(cursor.bytes, true)).makeRoom(this.room);
    this.labels.set(item, cursor);
  }

  private readQuantity(item: number): void {
    const quantity = this.cursor.number();
    if (!Number.isSafeInteger(quantity) || quantity < 1) throw UNUSUAL;
    (this.quantity ??= floats(this.room))[item] = quantity;
  }

  private readUses(item: number): void {
    const { cursor, uses } = this;
    cursor.expect(OPEN_OBJECT);
    if (cursor.accept(CLOSE_OBJECT)) return;
    let budget = -1;
    do {
      budget = this.readBudget(budget + 1);
      if (uses[budget].lastIndex === item) throw UNUSUAL;
      uses[budget].add(item, cursor.number());
    } while (cursor.continues(CLOSE_OBJECT));
  }

  private readBudget(likely: number): number {
    const { cursor, budgetNames, budgetByName, uses } = this;
    const compared = cursor.field(budgetNames, likely);
    if (compared >= 0) return compared;
    const name = cursor.bytes.toString('utf8', cursor.start, cursor.end);
    if (!budgetByName.has(name)) {
      if (uses.length === MOST_BUDGETS) throw UNUSUAL;
      if (uses.length < COMPARED_BUDGETS) budgetNames.push(cursor.bytes.subarray(cursor.start, cursor.end));
      budgetByName.set(name, uses.push(new SparseWriter()) - 1);
    }
    return budgetByName.get(name)!;
  }
}
