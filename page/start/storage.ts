// Keeps the open plan in the browser, with the one that it replaced, so that a reload loses neither.
import { createStore, del, get, update } from 'idb-keyval';
import { checkedPlan, Complaint, type History } from '../state/index.js';

const KEY = 'plans';
const STORE = createStore('knapgraph', 'page');

interface Stored {
  /** New with each write. By it, a tab knows whether another has written since. */
  readonly stamp: number;
  readonly plan: unknown;
  readonly replaced: unknown;
}

export class Storage {
  private stamp: number | undefined;

  constructor(private readonly history: History) {}

  /** Where there is no storage there is nothing to restore, and the first `save` says so. */
  async restore(): Promise<void> {
    const stored = await get<Stored>(KEY, STORE).catch(() => undefined);
    this.stamp = stored?.stamp;
    for (const plan of [stored?.replaced, stored?.plan])
      this.history.open(plan === undefined ? plan : checkedPlan(plan, 'The plan that this browser kept'));
  }

  async save(): Promise<void> {
    const { plan, replaced } = this.history;
    if (!plan && !replaced) return;
    let [former, isOvertaken] = [this.stamp, false];
    const write = (stored: Stored | undefined): Stored => {
      former = this.stamp;
      isOvertaken = stored !== undefined && stored.stamp !== former;
      return isOvertaken ? stored! : { stamp: (this.stamp = Math.random()), plan, replaced };
    };
    await update(KEY, write, STORE).catch(() => {
      this.stamp = former;
      throw new Complaint(
        'The browser’s storage is full or switched off, so a reload would lose your changes. Use “Save”.',
      );
    });
    if (isOvertaken)
      throw new Complaint(
        'Another tab has changed the plan that this browser keeps, so a reload would lose your changes here. Use “Save”.',
      );
  }

  async forget(): Promise<void> {
    this.history.forget();
    await del(KEY, STORE);
  }
}
