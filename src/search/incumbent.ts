import type { Model } from '../model/model.js';

export type ProgressListener = (profit: number | undefined, bound: number) => void;

/** The best selection so far and the best proven bound. They are a valid answer at every moment. */
export class Incumbent {
  profit = -Infinity;
  private selection: number[] | (() => number[]) | undefined;
  /** The least profit still worth searching for. */
  target = -Infinity;
  /** `milp` once HiGHS has taken part. */
  method: 'dp' | 'milp' = 'dp';

  constructor(
    public bound: number,
    readonly epsilon: number = 0,
    private readonly onProgress?: ProgressListener,
  ) {}

  get items(): number[] | undefined {
    return typeof this.selection === 'function' ? (this.selection = this.selection()) : this.selection;
  }

  set items(items: number[] | undefined) {
    this.selection = items;
  }

  /** Whether the proof, exact or within ε, is complete. */
  get isSettled(): boolean {
    return this.bound < this.target || this.bound === -Infinity;
  }

  /** Makes it look only for selections of at least this profit, before it has any. */
  seek(target: number): this {
    [this.target, this.profit] = [target, target - 1];
    return this;
  }

  /** The same, unless it already asks for as much. */
  seekAtLeast(target: number): this {
    return target > this.target ? this.seek(target) : this;
  }

  /** `items` is called at once, and only for an improvement. */
  offer(profit: number, items: () => number[]): void {
    if (profit > this.profit) this.promise(profit, items());
  }

  /** The same, but a function is called only when the items are read, since most selections are soon beaten. */
  promise(profit: number, items: number[] | (() => number[])): void {
    if (profit <= this.profit) return;
    this.selection = items;
    this.profit = profit;
    this.target = Math.max(profit, highestBoundWithin(this.epsilon, profit)) + 1;
    this.onProgress?.(profit, this.bound);
  }

  /** Records that every selection which reaches the target has at most this profit. */
  limit(bound: number): void {
    const proven = !this.selection && bound < this.target ? -Infinity : Math.max(Math.floor(bound), this.target - 1);
    if (!(proven < this.bound)) return;
    this.bound = proven;
    this.onProgress?.(this.selection ? this.profit : undefined, proven);
  }
}

/** The gap is a share of the bound where profits are positive, and of the profit where they are negative. Rounds down. */
function highestBoundWithin(epsilon: number, profit: number): number {
  if (epsilon === 0) return profit;
  const bound = profit > 0 ? profit / (1 - epsilon) : profit * (1 - epsilon);
  return Math.floor(bound - Math.abs(bound) * 2 ** -50);
}

/** An incumbent that is valid before any search, between the sum of all losses and that of all gains. */
export function emptyIncumbent(
  { size, profit, capacity }: Model,
  epsilon = 0,
  onProgress?: ProgressListener,
): Incumbent {
  let [losses, gains] = [0, 0];
  for (let item = 0; item < size.length; item++) {
    if (profit[item] < 0) losses += profit[item];
    else if (size[item] <= capacity) gains += profit[item];
  }
  const incumbent = new Incumbent(gains, epsilon, onProgress);
  incumbent.target = losses;
  return incumbent;
}
