import { kindOf, type Model } from '../model/model.js';
import type { Context, Player, Technique } from './context.js';

/** A line of the schedule. */
export interface Slot {
  readonly technique: Technique;
  /** Its allowance, in the round's units of work. */
  readonly share: number;
  /** The same while the gap is so wide that a proof is unlikely. */
  readonly shareIfWide?: number;
  /** With this, it goes first in a search that is held near a plan, and has this share there. */
  readonly shareIfHeld?: number;
  /** It sits out the rounds before this one, counted from 0. */
  readonly firstRound?: number;
  /** Whether it goes first where the search starts from a plan that had to be mended, and so has cheap gains near by. */
  readonly polishes?: boolean;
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
 * The search's one loop. The techniques take turns in rounds, with ever more work in each, so none waits for another to
 * give up, and the time limit only ends the whole. One that gains gets a larger share, and one that does not a smaller.
 */
export class Turns {
  private readonly seats: Seat[];
  private round = 0;
  private work = 0;

  constructor(
    schedule: readonly Slot[],
    private readonly context: Context & { allowance: number },
  ) {
    const { model, meter } = context;
    this.seats = schedule
      .filter(({ technique: { name, kind } }) => meter.roster.isOn(name) && (!kind || kind === kindOf(model)))
      .filter(({ when }) => !when || when(model))
      .map((slot) => ({ slot, favor: 1, isDone: false }));
  }

  /** Gives each technique a turn of about its share of `unit`, until the incumbent is settled. False if none wants another. */
  async takeRound(unit: number, afterTurn: () => void): Promise<boolean> {
    const { context } = this;
    const round = this.round++;
    let isBusy = false;
    for (const seat of this.seats) {
      const { technique, firstRound = 0 } = seat.slot;
      isBusy ||= round < firstRound;
      if (seat.isDone || round < firstRound || technique.appliesTo?.(context) === false) continue;
      isBusy = true;
      await this.play(seat, unit);
      afterTurn();
      if (context.incumbent.isSettled) break;
    }
    return isBusy;
  }

  private async play(seat: Seat, unit: number): Promise<void> {
    const { context } = this;
    const { incumbent, meter, tuning } = context;
    const { trialWork, wideGap, leastClosed, waitingShare, reward, penalty, leastFavor, mostFavor } = tuning.turns;
    const { technique, share, shareIfWide = share } = seat.slot;
    const [{ profit, bound }, startedAt] = [incumbent, meter.work];
    const isWide = this.work >= trialWork && incumbent.ways && bound - profit > wideGap * Math.abs(bound);
    context.allowance = seat.favor * (isWide ? shareIfWide : share) * unit;
    const leave = meter.roster.enter(technique.name);
    try {
      seat.isDone = !(await (seat.play ??= technique.begin())(context));
    } finally {
      leave?.();
      this.work += meter.work - startedAt;
    }
    // A technique that only waits for a longer turn has not failed.
    if (meter.work - startedAt < waitingShare * context.allowance) return;
    const isGain =
      incumbent.profit > profit || bound - incumbent.bound > (incumbent.ways ? leastClosed * (bound - profit) : 0);
    if (isGain) seat.favor = Math.min(mostFavor, seat.favor * reward);
    else if (meter.work - startedAt >= tuning.turns.shortestFailure)
      seat.favor = Math.max(leastFavor, seat.favor / penalty);
  }
}
