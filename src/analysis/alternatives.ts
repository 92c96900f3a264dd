// The next best sets of items. The selections fall into parts, each with at most one set that is listed already, and the
// part with the highest bound is worked on. A circuit can be solved without that one set, and is then split between it and
// the runner-up (Hamacher and Queyranne 1985). Otherwise, the sets that differ from it at one item after another are cut
// off (Lawler 1972). All this happens in a core, which has every selection above a floor. With too few, the floor falls.
import { belowTopScore } from '../circuit/differing.js';
import type { Alternative, SolveAnswer } from '../generated/types.js';
import { hasLayers } from '../model/time/timetable.js';
import { firstThreshold, Incumbent, relaxResidual, type Residual } from '../search/index.js';
import { flagsAt, magnitude } from '../support/arrays.js';
import { Heap } from '../support/heap.js';
import { stopOf } from '../support/meter.js';
import { findByExclusion } from './exclusion.js';
import type { PostOptimalAnalysis } from './post-optimal.js';
import { describeRunnersUp, runnerUpOf, type RunnerUp } from './runners-up.js';

const DEPTH_GROWTH = 3;

/** Some selections, of which none has more profit than `bound`. */
interface Part {
  readonly residual: Residual;
  readonly bound: number;
  /** `solved` if `found` is its best, `open` if it may have better, and `spent` until it is ready to be solved. */
  readonly state: keyof typeof URGENCY;
  readonly round: number;
  readonly found?: RunnerUp;
  /** By item: the set of this part that no longer counts, if there is one. */
  readonly listed?: Uint8Array;
}

const URGENCY = { solved: 0, spent: 1, open: 2 };

export async function findAlternatives(
  analysis: PostOptimalAnalysis,
): Promise<Pick<SolveAnswer, 'alternatives' | 'alternativesStoppedBy'>> {
  const { first, meter, tuning, translation } = analysis;
  const { constraint, time } = translation.model;
  if (constraint === 'connected' || (time && !hasLayers(time))) return findByExclusion(analysis);
  let listing = new Listing(analysis, -Infinity);
  let earlier = listing;
  let limit;
  try {
    const whole = analysis.whole!;
    const dual = relaxResidual(whole, { incumbent: new Incumbent(Infinity), meter, tuning });
    const least = -magnitude(whole.model.profit);
    for (
      let depth = firstThreshold(whole, tuning) / 2;
      !listing.isFull && !(listing.floor > -Infinity && listing.floor <= least);
      depth *= DEPTH_GROWTH
    ) {
      [earlier, listing] = [listing, new Listing(analysis, Math.max(least, Math.floor(first.profit - depth)))];
      await listing.run(dual.narrow(dual.bound - listing.floor));
    }
  } catch (error) {
    limit = stopOf(error);
  }
  const [alternatives] = [listing, earlier].map((one) => one.alternatives()).sort((a, b) => b.length - a.length);
  const isProven = alternatives.every(({ status }) => status === 'optimal');
  return { alternatives, alternativesStoppedBy: limit ?? (isProven ? 'proof' : 'epsilon') };
}

class Listing {
  private readonly parts = new Heap<Part>(
    (a, b) => (b.bound - a.bound || URGENCY[a.state] - URGENCY[b.state] || a.round - b.round) < 0,
  );
  private readonly listed: RunnerUp[] = [];
  /** The best of the part in hand, and the highest bound of a part that was solved only within ε. */
  private inHand: RunnerUp | undefined;
  private doubt = -Infinity;

  constructor(
    private readonly analysis: PostOptimalAnalysis,
    readonly floor: number,
  ) {}

  get isFull(): boolean {
    return this.listed.length === this.analysis.instance.alternatives;
  }

  /** Those that are listed, and then the best of those that were met on the way. */
  alternatives(): Alternative[] {
    const { analysis, listed, doubt } = this;
    const all = [...listed, ...this.candidates()].sort((a, b) => b.profit - a.profit);
    const isProven = (found: RunnerUp): boolean => listed.includes(found) && found.profit >= doubt;
    return describeRunnersUp(analysis, all.slice(0, analysis.instance.alternatives), isProven);
  }

  async run(core: Residual | undefined): Promise<void> {
    const { parts, analysis } = this;
    const { instance, first } = analysis;
    const spent = (residual: Residual, bound: number, items: readonly number[]): Part => ({
      residual,
      bound,
      state: 'spent',
      round: 0,
      listed: flagsAt(items, instance.ids.length),
    });
    if (core) parts.push(spent(core, first.bound, first.selection.items));
    for (let part = parts.pop(); part; part = this.isFull ? undefined : parts.pop()) {
      if (part.state === 'open') await this.solve(part);
      else if (part.state === 'spent') await this.cut(part);
      else {
        this.listed.push(part.found!);
        const next = spent(part.residual, Math.max(part.bound, this.doubt), part.found!.items);
        if (part.listed) this.separate(next, part.listed);
        else parts.push(next);
      }
    }
  }

  private candidates(): RunnerUp[] {
    return [...this.parts.entries.map(({ found }) => found), this.inHand].filter((found) => found !== undefined);
  }

  /** Splits a part between its own listed set and another. */
  private separate(part: Part, other: Uint8Array): void {
    const item = other.findIndex((value, own) => value !== part.listed![own]);
    for (const listed of [part.listed!, other]) {
      this.parts.push({ ...part, listed, residual: part.residual.decide(item, listed[item], this.analysis.meter)! });
    }
  }

  /** Cuts off the sets that differ at one more item. */
  private async cut(part: Part): Promise<void> {
    const { residual, bound, listed } = part;
    if (residual.suitsEngine) return this.solve({ ...part, state: 'open' });
    const { instance, meter } = this.analysis;
    const isOwn = (item: number): boolean => item < instance.ids.length;
    const item = residual.formula.item.find(isOwn) ?? residual.circuit.item.subarray(1).find(isOwn);
    if (item === undefined) return;
    const [same, other] = [listed![item], 1 - listed![item]].map((value) => residual.decide(item, value, meter));
    if (same) this.parts.push({ ...part, residual: same });
    if (other) await this.solve({ residual: other, bound, state: 'open', round: 0 });
  }

  private withoutListed({ residual, listed }: Part): Residual | undefined {
    if (!listed) return residual;
    const circuit = belowTopScore(
      residual.circuit,
      (item) => (item < listed.length ? 2 * listed[item] - 1 : 0),
      this.analysis.meter,
    );
    return circuit && residual.withCircuit(circuit);
  }

  private async solve(part: Part): Promise<void> {
    const { instance } = this.analysis;
    const rivals = this.candidates().map(({ profit }) => profit);
    const lastWanted = rivals.sort((a, b) => b - a)[instance.alternatives - this.listed.length - 1] ?? -Infinity;
    const target = Math.max(this.floor, lastWanted + 1, (part.found?.profit ?? -Infinity) + 1);
    const incumbent = new Incumbent(part.bound, instance.epsilon).seek(target);
    this.inHand = part.found;
    try {
      if (!incumbent.isSettled) await this.analysis.searchPart(this.withoutListed(part), incumbent, part.round);
    } finally {
      if (incumbent.ways) this.inHand = runnerUpOf(this.analysis, incumbent);
    }
    const found = this.inHand;
    this.inHand = undefined;
    if (!incumbent.isSettled) return this.parts.push({ ...part, bound: incumbent.bound, round: part.round + 1, found });
    if (incumbent.ways && incumbent.bound > incumbent.profit) this.doubt = Math.max(this.doubt, incumbent.bound);
    if (found) this.parts.push({ ...part, bound: found.profit, state: 'solved', found });
  }
}
