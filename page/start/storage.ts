// Keeps each tab's plan in the browser, with the one that it replaced, so that a reload loses neither. Every change is stored
// under a new stamp, which the tab's session remembers. A tab removes only what it wrote itself, and no other has opened.
import { clear, createStore, get, promisifyRequest, type UseStore } from 'idb-keyval';
import { checkedPlan, Complaint, type History, type SavedPlan } from '../state/index.js';

const INDEX = 'index';
/** Where the first release kept the one plan of all tabs, as a `Stored`. */
const SHARED_PLAN = 'plans';
const MOST_KEPT = 20;
const ORIGIN = 'The plan that this browser kept';

interface Stored {
  readonly plan: unknown;
  readonly replaced: unknown;
}

/** An entry of the index, which has the latest first. */
export interface Kept {
  readonly stamp: number;
  readonly name: string;
  readonly savedAt: number;
  /** The tab that may remove it. */
  readonly owner?: number;
}

export class Storage {
  private owner = Math.random();
  private stamp: number | undefined;
  private opened: UseStore | undefined;

  constructor(private readonly history: History) {}

  /** A browser that blocks storage may throw at once, so only asynchronous methods ask for this. */
  private get store(): UseStore {
    return (this.opened ??= createStore('knapgraph', 'page'));
  }

  /** Opens this tab's plan, or in a new tab the latest. With no storage there is none, and the first `save` says so. */
  async restore(): Promise<void> {
    // A tab that was duplicated has the other's session, but that has not left its page.
    this.owner = Number(inSession((session) => session.getItem('owner'))) || this.owner;
    const keepOwner = (): void => inSession((session) => session.removeItem('owner'));
    keepOwner();
    addEventListener('pageshow', keepOwner);
    addEventListener('pagehide', () => inSession((session) => session.setItem('owner', `${this.owner}`)));

    const stored = await this.claim().catch(() => undefined);
    for (const plan of [stored?.replaced, stored?.plan])
      this.history.open(plan === undefined ? plan : checkedPlan(plan, ORIGIN));
  }

  async save(): Promise<void> {
    const { plan, replaced } = this.history;
    if (!plan && !replaced) return;
    const { owner } = this;
    const kept = { stamp: Math.random(), name: (plan ?? replaced)!.source.name, savedAt: Date.now(), owner };
    await this.revise((index, store) => {
      store.put({ plan, replaced }, kept.stamp);
      return [kept, ...index.filter((other) => other.owner !== owner)];
    }).catch(() => {
      throw new Complaint(
        'The browser’s storage is full or switched off, so a reload would lose your changes. Use “Save”.',
      );
    });
    this.remember(kept.stamp);
  }

  /** Other tabs may have pushed this one's plan out while it was hidden. */
  async refresh(): Promise<void> {
    if (!(await this.index()).some(({ stamp }) => stamp === this.stamp)) await this.save();
  }

  /** What other tabs have kept, open or closed. */
  async others(): Promise<Kept[]> {
    return (await this.index()).filter(({ stamp, owner }) => stamp !== this.stamp && owner !== this.owner);
  }

  async planOf({ stamp }: Kept): Promise<SavedPlan> {
    const stored = await get<Stored>(stamp, this.store);
    if (!stored) throw new Complaint('That plan has just changed in its own tab. Reload this one to see it.');
    return checkedPlan(stored.plan ?? stored.replaced, ORIGIN);
  }

  async forget(): Promise<void> {
    this.history.forget();
    try {
      await clear(this.store);
    } catch {
      throw new Complaint('The browser’s storage is switched off, so the page cannot reach what it may have kept.');
    }
  }

  private async index(): Promise<Kept[]> {
    try {
      return (await get<Kept[]>(INDEX, this.store)) ?? [];
    } catch {
      return [];
    }
  }

  /** Gives the plan to start with. If another tab wrote it, that may no longer remove it. */
  private async claim(): Promise<Stored | undefined> {
    const wanted = Number(inSession((session) => session.getItem('stamp')));
    const shared = await get<Stored>(SHARED_PLAN, this.store);
    const pick = (index: Kept[]): Kept | undefined => index.find(({ stamp }) => stamp === wanted) ?? index.at(0);
    const isClaimed = await this.revise((known, store) => {
      const index = shared ? [takeOver(shared, store), ...known] : known;
      const own = pick(index);
      return index.map((kept) => (kept === own && kept.owner !== this.owner ? { ...kept, owner: undefined } : kept));
    }).then(
      () => true,
      () => false,
    );
    // Storage that is full can still be read.
    const own = isClaimed || !shared ? pick(await this.index()) : undefined;
    if (own) this.remember(own.stamp);
    return own ? get<Stored>(own.stamp, this.store) : shared;
  }

  /** Changes the index, and removes the plans that it no longer has, in one transaction. */
  private async revise(change: (index: Kept[], store: IDBObjectStore) => Kept[]): Promise<void> {
    await this.store('readwrite', (store) => {
      const request = store.get(INDEX) as IDBRequest<Kept[] | undefined>;
      request.onsuccess = () => {
        try {
          const before = request.result ?? [];
          const after = change(before, store).slice(0, MOST_KEPT);
          for (const { stamp } of before) if (!after.some((kept) => kept.stamp === stamp)) store.delete(stamp);
          store.put(after, INDEX);
        } catch {
          store.transaction.abort();
        }
      };
      return promisifyRequest(store.transaction);
    });
  }

  private remember(stamp: number): void {
    this.stamp = stamp;
    inSession((session) => session.setItem('stamp', `${stamp}`));
  }
}

function takeOver({ plan, replaced }: Stored, store: IDBObjectStore): Kept {
  const stamp = Math.random();
  store.put({ plan, replaced }, stamp);
  store.delete(SHARED_PLAN);
  return { stamp, name: ((plan ?? replaced) as SavedPlan).source.name, savedAt: Date.now() };
}

/** Undefined where the browser blocks that too. */
function inSession<Result>(use: (session: globalThis.Storage) => Result): Result | undefined {
  try {
    return use(sessionStorage);
  } catch {
    return undefined;
  }
}
