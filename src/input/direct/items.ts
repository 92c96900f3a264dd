import { mostBudgetsFor } from '../../instance/budgets.js';
import type { Columns } from '../../instance/columns.js';
import type { Limits } from '../../instance/instance.js';
import { enlarged, floats } from '../../support/arrays.js';
import type { Indexed } from '../../support/indexed.js';
import { ByteIds } from './byte-ids.js';
import { CLOSE_LIST, CLOSE_OBJECT, FIRST_ROOM, OPEN_LIST, OPEN_OBJECT, UNUSUAL, type Cursor } from './cursor.js';
import { Literals } from './literals.js';

const FIELDS = ['id', 'size', 'profit', 'label', 'quantity', 'uses'].map((name) => Buffer.from(name));
const [ID, SIZE, PROFIT, LABEL, QUANTITY] = FIELDS.keys();
/** Every item has an id, and each of these others is on all items or on none. */
const UNIFORM = (1 << ID) | (1 << SIZE) | (1 << PROFIT);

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
  /** By budget: its name, the amounts, and the last item that has named it. */
  private readonly budgetNames: Buffer[] = [];
  private uses: Float64Array[] = [];
  private readonly lastUser: number[] = [];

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
      uses: new Map(
        this.uses.map((amounts, budget) => [this.budgetNames[budget].toString(), amounts.subarray(0, count)]),
      ),
    };
  }

  private makeRoom(wanted: number): void {
    const room = (this.room = Math.min(this.limits.maxItems, wanted));
    if (room === this.count) throw UNUSUAL;
    [this.size, this.profit, ...this.uses] = [this.size, this.profit, ...this.uses].map((own) => enlarged(own, room));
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
    const { cursor, budgetNames, uses, lastUser } = this;
    cursor.expect(OPEN_OBJECT);
    if (cursor.accept(CLOSE_OBJECT)) return;
    let budget = -1;
    do {
      budget = cursor.field(budgetNames, budget + 1);
      if (budget < 0) {
        budget = budgetNames.push(cursor.bytes.subarray(cursor.start, cursor.end)) - 1;
        uses.push(floats(this.room));
      }
      if (lastUser[budget] === item || uses.length > mostBudgetsFor(this.count, this.limits)) throw UNUSUAL;
      lastUser[budget] = item;
      uses[budget][item] = cursor.number() + 0;
    } while (cursor.continues(CLOSE_OBJECT));
  }
}
