import { faultOf } from '../model/check.js';
import { rangeOfProfit, type Model } from '../model/model.js';
import type { View } from '../model/view.js';
import { sumAt } from '../support/arrays.js';

export type ProgressListener = (profit: number | undefined, bound: number) => void;

/** The best selection so far and the best proven bound. They are a valid answer at every moment. */
export class Incumbent {
  profit = -Infinity;
  /** The least profit still worth searching for. */
  target = -Infinity;
  /** Whether HiGHS has taken part. */
  hasUsedHighs = false;
  private selection: number[] | (() => number[]) | undefined;
  /** If it is the incumbent of a view: the one of the original. */
  private outer?: { readonly incumbent: Incumbent; readonly view: View };

  constructor(
    public bound: number,
    readonly epsilon: number = 0,
    private readonly onProgress?: ProgressListener,
  ) {}

  /** One that is valid before any search, between the sum of all losses and that of all gains. */
  static of(model: Model, epsilon = 0, onProgress?: ProgressListener): Incumbent {
    const { least, most } = rangeOfProfit(model);
    const incumbent = new Incumbent(most, epsilon, onProgress);
    incumbent.target = least;
    return incumbent;
  }

  get ways(): number[] | undefined {
    return typeof this.selection === 'function' ? (this.selection = this.selection()) : this.selection;
  }

  /** Whether the proof, exact or within ε, is complete. */
  get isSettled(): boolean {
    return this.bound < this.target || this.bound === -Infinity;
  }

  /** Makes it look only for selections of at least this profit. */
  seek(target: number): this {
    [this.target, this.profit, this.selection] = [target, target - 1, undefined];
    return this;
  }

  /** The same, unless it already asks for as much. */
  seekAtLeast(target: number): this {
    return target > this.target ? this.seek(target) : this;
  }

  /** Takes a selection if it is better and passes the model's check. Gives what a better one breaks. Linear if it is better. */
  offer(model: Model, ways: number[]): string | undefined {
    const profit = sumAt(model.profit, ways);
    const fault = profit > this.profit ? faultOf(model, ways) : undefined;
    if (fault === undefined) this.promise(profit, ways);
    return fault;
  }

  /**
   * The engine's way to offer. Its circuits hold nothing infeasible, and most of what it finds is soon beaten, so the ways
   * are listed only when they are read. They are checked when they leave a view, or enter the answer.
   */
  promise(profit: number, ways: number[] | (() => number[])): void {
    if (profit <= this.profit) return;
    this.selection = ways;
    this.profit = profit;
    this.target = Math.max(profit, highestBoundWithin(this.epsilon, profit)) + 1;
    this.onProgress?.(profit, this.bound);
  }

  /** Records that every selection which reaches the target has at most this profit. */
  prove(bound: number): void {
    const proven = !this.selection && bound < this.target ? -Infinity : Math.max(Math.floor(bound), this.target - 1);
    if (!(proven < this.bound)) return;
    this.bound = proven;
    this.onProgress?.(this.selection ? this.profit : undefined, proven);
  }

  /** Records that no selection reaches the target, so that the search is complete. */
  complete(): void {
    this.prove(-Infinity);
  }

  noteHighs(): void {
    this.hasUsedHighs = true;
    this.outer?.incumbent.noteHighs();
  }

  /**
   * An incumbent for a view. It passes on its selections, and its bounds where they hold. Where the original refuses a
   * selection, the view keeps it all the same, and `onRefusal` hears what it breaks.
   */
  through(view: View, onRefusal?: (fault: string) => void): Incumbent {
    const { original, offset, isRelaxation } = view;
    let passed = -Infinity;
    // An epsilon is a share of the whole profit. So with an offset, the view goes by this one's target alone.
    const inner: Incumbent = new Incumbent(this.bound - offset, offset === 0 ? this.epsilon : 0, (profit, bound) => {
      if (isRelaxation) this.prove(offset + bound);
      if (profit === undefined || profit <= passed || offset + (passed = profit) <= this.profit) return;
      const fault = this.offer(original, view.lift(inner.ways!));
      if (fault !== undefined) onRefusal?.(fault);
      inner.target = Math.max(inner.target, this.target - offset);
    });
    inner.outer = { incumbent: this, view };
    inner.catchUp();
    return inner;
  }

  /** Takes over what has been found and proven for the original in the meantime. */
  catchUp(): void {
    if (!this.outer) return;
    const { incumbent, view } = this.outer;
    incumbent.catchUp();
    this.target = Math.max(this.target, incumbent.target - view.offset);
    if (incumbent.profit - view.offset <= this.profit) return;
    const { ways, profit } = incumbent;
    [this.profit, this.selection] = [
      profit - view.offset,
      ways && view.isRelaxation ? () => view.project(ways) : undefined,
    ];
  }
}

/** The gap is a share of the bound where profits are positive, and of the profit where they are negative. Rounds down. */
function highestBoundWithin(epsilon: number, profit: number): number {
  if (epsilon === 0) return profit;
  const bound = profit > 0 ? profit / (1 - epsilon) : profit * (1 - epsilon);
  return Math.floor(bound - Math.abs(bound) * 2 ** -50);
}
