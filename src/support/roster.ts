import { now } from './clock.js';

/** What one technique has done. Time that it spent in another technique is that one's. */
export interface Counters {
  turns: number;
  elapsedMs: number;
  work: number;
  /** How often it found a better selection, and by how much it raised the profit and lowered the bound in all. */
  selections: number;
  profitGained: number;
  boundLowered: number;
  /** Where it branches: the branches that it has worked on, and the pivots of the simplex method. */
  nodes: number;
  pivots: number;
  /** The bound of its first linear relaxation, once that has its cuts. */
  rootBound?: number;
}

/** Which techniques take part in a solve, by name, and what each has done if that is wanted. */
export class Roster {
  /** In the order of their first turns. */
  readonly counters = new Map<string, Counters>();
  /** Those of the technique at work. */
  current: Counters | undefined;
  private meter = { work: 0 };
  private since = { time: 0, work: 0 };
  private profit: number | undefined;
  private bound: number | undefined;

  constructor(
    private readonly off: ReadonlySet<string> = new Set(),
    private readonly isCounting = false,
  ) {}

  watch(meter: { work: number }): void {
    this.meter = meter;
  }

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
      work: 0,
      selections: 0,
      profitGained: 0,
      boundLowered: 0,
      nodes: 0,
      pivots: 0,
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
    const { current, since } = this;
    [this.current, this.since] = [counters, { time: now(), work: this.meter.work }];
    if (!current) return;
    current.elapsedMs += this.since.time - since.time;
    current.work += this.since.work - since.work;
  }
}
