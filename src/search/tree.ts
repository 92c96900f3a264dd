import { Heap } from '../support/heap.js';
import type { Tools } from './context.js';

/** What a method of branching tells the tree. */
export interface Brancher<Branch> {
  /** Works on a branch, and gives the branches that are left of it, with the one to dive into first. */
  expand(branch: Branch): Branch[];
  bytesOf(branch: Branch): number;
  /** Whether the dive goes on after a branch that took this much work. Without this, each goes to the bottom. */
  steer?(done: Branch, next: Branch[], work: number): boolean;
}

/**
 * Branch and bound. It takes the open branch with the best bound, and dives from there, which finds selections. It goes
 * depth first while memory is short. Exact if the brancher is; exponential at worst. It can be interrupted and resumed.
 */
export class Tree<Branch extends { readonly bound: number }> {
  private readonly open = new Heap<Branch>((a, b) => a.bound > b.bound);
  /** The branch in hand is the last, and stays here until it is done. */
  private readonly deep: Branch[];
  private bytes: number;

  /** With a `floor`, the root is only a part of what the incumbent bounds, and profits below that are not sought. */
  constructor(
    root: Branch,
    private readonly brancher: Brancher<Branch>,
    private readonly tools: Tools,
    private readonly floor?: number,
  ) {
    this.deep = [root];
    this.bytes = brancher.bytesOf(root);
  }

  /** Returns once nothing better is left to find, or when it `isToPause`. */
  run(isToPause?: () => boolean): void {
    const { brancher, open, deep, floor } = this;
    const { incumbent, meter } = this.tools;
    while (!incumbent.isSettled && deep.length + open.entries.length > 0 && !isToPause?.()) {
      if (deep.length === 0) deep.push(open.pop()!);
      meter.ensure(this.bytes);
      const inHand = deep[deep.length - 1];
      const startedAt = meter.work;
      const next = inHand.bound < Math.max(incumbent.target, floor ?? -Infinity) ? [] : brancher.expand(inHand);
      if (meter.roster.current) meter.roster.current.nodes++;
      this.bytes -= brancher.bytesOf(deep.pop()!);
      const isDiving = brancher.steer?.(inHand, next, meter.work - startedAt) ?? true;
      for (let index = next.length - 1; index >= 0; index--) {
        this.bytes += brancher.bytesOf(next[index]);
        if ((isDiving && index === 0) || this.bytes >= meter.freeBytes / 4) deep.push(next[index]);
        else open.push(next[index]);
      }
      const highest = deep.reduce((most, { bound }) => Math.max(most, bound), open.entries[0]?.bound ?? -Infinity);
      if (floor === undefined) incumbent.prove(highest);
    }
  }
}
