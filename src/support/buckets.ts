import { integers } from './arrays.js';

/** Members 0 … n − 1 filed under 32-bit hashes, each under at most one. Expected O(1) an operation. */
export class Buckets {
  private readonly mask: number;
  private readonly head: Int32Array;
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  private readonly hash: Int32Array;

  constructor(memberCount: number) {
    this.mask = 2 ** Math.ceil(Math.log2(memberCount + 1)) - 1;
    this.head = integers(this.mask + 1).fill(-1);
    this.next = integers(memberCount);
    this.previous = integers(memberCount);
    this.hash = integers(memberCount);
  }

  add(member: number, hash: number): void {
    const first = this.head[hash & this.mask];
    this.hash[member] = hash;
    this.next[member] = first;
    this.previous[member] = -1;
    if (first >= 0) this.previous[first] = member;
    this.head[hash & this.mask] = member;
  }

  /** `member` must be filed. */
  remove(member: number): void {
    const next = this.next[member];
    const previous = this.previous[member];
    if (next >= 0) this.previous[next] = previous;
    if (previous >= 0) this.next[previous] = next;
    else this.head[this.hash[member] & this.mask] = next;
  }

  /** A member under `hash` that passes `test`, or −1. */
  find(hash: number, test: (member: number) => boolean): number {
    let member = this.head[hash & this.mask];
    while (member >= 0 && !(this.hash[member] === (hash | 0) && test(member))) member = this.next[member];
    return member;
  }
}
