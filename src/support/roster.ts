import { now } from './clock.js';

/** What one technique has done. Time that it spent in another technique is that one's. */
export interface Counters {
  turns: number;
  elapsedMs: number;
  /** How often it found a better selection, and by how much it raised the profit and lowered the bound in all. */
  selections: number;
  profitGained: number;
  boundLowered: number;
}

/** Which techniques take part in a solve, by name, and what each has done if that is wanted. */
export class Roster {
  /** In the order of their first turns. */
  readonly counters = new Map<string, Counters>();
  private current: Counters | undefined;
  private since = 0;
  private profit: number | undefined;
  private bound: number | undefined;

  constructor(
    private readonly off: ReadonlySet<string> = new Set(),
    private readonly isCounting = false,
  ) {}

  isOn(name: string): boolean {
    return !this.off.has(name);
  }

  /** Counts all that follows for this technique, until the function that it gives is called. */
  enter(name: string): (() => void) | undefined {
    if (!this.isCounting) return undefined;
    const outer = this.current;
    const counters = this.counters.get(name) ?? {
      turns: 0,
      elapsedMs: 0,
      selections: 0,
      profitGained: 0,
      boundLowered: 0,
    };
    this.counters.set(name, counters);
    counters.turns++;
    this.switchTo(counters);
    return () => this.switchTo(outer);
  }

  /** Runs one turn of a technique, unless that is off. */
  run(name: string, turn: () => void): void {
    if (!this.isOn(name)) return;
    const leave = this.enter(name);
    try {
      turn();
    } finally {
      leave?.();
    }
  }

  /** Credits the technique at work with what has changed in the answer. */
  note(profit: number | undefined, bound: number): void {
    const { current } = this;
    if (current && profit !== this.profit) {
      current.selections++;
      current.profitGained += profit! - (this.profit ?? profit!);
    }
    if (current && Number.isFinite(bound)) current.boundLowered += (this.bound ?? bound) - bound;
    [this.profit, this.bound] = [profit, bound];
  }

  private switchTo(counters: Counters | undefined): void {
    const time = now();
    if (this.current) this.current.elapsedMs += time - this.since;
    [this.current, this.since] = [counters, time];
  }
}
