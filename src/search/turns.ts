import { kindOf, type Model } from '../model/model.js';
import type { Context, Player, Technique } from './context.js';

/** A line of the schedule. */
export interface Slot {
  readonly technique: Technique;
  /** Its allowance, in the round's units of work. */
  readonly share: number;
  /** The same while the gap is so wide that a proof is unlikely. */
  readonly shareIfWide?: number;
  /** It sits out the rounds before this one, counted from 0. */
  readonly firstRound?: number;
  /** The models that the line is for, where a technique has several. */
  readonly when?: (model: Model) => boolean;
}

interface Seat {
  readonly slot: Slot;
  play?: Player;
  /** A factor on its share, by what its last turns have gained. */
  favor: number;
  isDone: boolean;
}

/**
 * The search's one loop. The techniques take turns in rounds, with twice the work in each, so none waits for another to
 * give up, and the time limit only ends the whole. One that gains gets a larger share, and one that does not a smaller.
 */
export class Turns {
  private readonly seats: Seat[];
  private round = 0;
  private next = 0;
  private isBusy = false;
  private work = 0;

  /** `size` is that of the problem, in entries. */
  constructor(
    schedule: readonly Slot[],
    private readonly context: Context & { allowance: number },
    private readonly size: number,
  ) {
    const { model, meter } = context;
    this.seats = schedule
      .filter(({ technique: { name, kind } }) => meter.roster.isOn(name) && (!kind || kind === kindOf(model)))
      .filter(({ when }) => !when || when(model))
      .map((slot) => ({ slot, favor: 1, isDone: false }));
  }

  /** Gives the next technique its turn. False once none wants one. After an interruption, it goes on with the one after. */
  async take(): Promise<boolean> {
    for (;;) {
      if (this.next === this.seats.length) {
        if (!this.isBusy) return false;
        [this.round, this.next, this.isBusy] = [this.round + 1, 0, false];
        continue;
      }
      const seat = this.seats[this.next++];
      const { technique, firstRound = 0 } = seat.slot;
      this.isBusy ||= this.round < firstRound;
      if (seat.isDone || this.round < firstRound || technique.appliesTo?.(this.context) === false) continue;
      this.isBusy = true;
      await this.play(seat);
      return true;
    }
  }

  private async play(seat: Seat): Promise<void> {
    const { context, round, size } = this;
    const { incumbent, meter, tuning } = context;
    const { firstUnit, unitPerEntry, trialWork, wideGap, reward, penalty, leastFavor, mostFavor } = tuning.turns;
    const { technique, share, shareIfWide = share } = seat.slot;
    const [{ profit, bound }, startedAt] = [incumbent, meter.work];
    const isWide = this.work >= trialWork && incumbent.ways && bound - profit > wideGap * Math.abs(bound);
    context.allowance = seat.favor * (isWide ? shareIfWide : share) * (firstUnit + unitPerEntry * size) * 2 ** round;
    const leave = meter.roster.enter(technique.name);
    try {
      seat.isDone = !(await (seat.play ??= technique.begin())(context));
    } finally {
      leave?.();
      this.work += meter.work - startedAt;
    }
    const isGain = incumbent.bound < bound || incumbent.profit > profit;
    seat.favor = isGain ? Math.min(mostFavor, seat.favor * reward) : Math.max(leastFavor, seat.favor / penalty);
  }
}
