import { Interruption, type Meter } from '../support/meter.js';
import type { Incumbent } from './incumbent.js';
import type { Technique } from './technique.js';
import { TUNING } from './tuning.js';

/** A line of a schedule. */
export interface Entry<State> {
  readonly technique: Technique<State>;
  /** Its allowance, in the round's units of work. */
  readonly share: number;
  /** The same while the gap is so wide that a proof is unlikely. */
  readonly shareIfWide?: number;
  /** It sits out the rounds before this one, counted from 0. */
  readonly firstRound?: number;
}

/**
 * The search's one loop. The techniques take turns in rounds, with twice the work in each, so none waits for another to
 * give up, and the time limit only ends the whole. One that gains gets a larger share, and one that does not a smaller.
 * It ends once the incumbent is settled. `size` is that of the problem, in entries.
 */
export async function takeTurns<State extends { incumbent: Incumbent; meter: Meter; allowance: number }>(
  schedule: readonly Entry<NoInfer<State>>[],
  state: State,
  size: number,
  afterTurn?: () => void,
): Promise<void> {
  const { incumbent, meter } = state;
  const { firstUnit, unitPerEntry, trialWork, wideGap, reward, penalty, leastFavor, mostFavor } = TUNING.turns;
  const players = new Set(
    schedule
      .filter(({ technique }) => meter.roster.isOn(technique.name))
      .map((entry) => ({ entry, play: entry.technique.begin(), favor: 1 })),
  );
  const startedAt = meter.work;
  for (let round = 0, isBusy = true; isBusy; round++) {
    isBusy = false;
    for (const player of players) {
      const { technique, share, shareIfWide = share, firstRound = 0 } = player.entry;
      isBusy ||= round < firstRound;
      if (round < firstRound || technique.appliesTo?.(state) === false) continue;
      const { profit, bound } = incumbent;
      const isWide =
        meter.work - startedAt >= trialWork && incumbent.items && bound - profit > wideGap * Math.abs(bound);
      state.allowance = player.favor * (isWide ? shareIfWide : share) * (firstUnit + unitPerEntry * size) * 2 ** round;
      const leave = meter.roster.enter(technique.name);
      try {
        if (!(await player.play(state))) players.delete(player);
      } finally {
        leave?.();
      }
      const isGain = incumbent.bound < bound || incumbent.profit > profit;
      player.favor = isGain ? Math.min(mostFavor, player.favor * reward) : Math.max(leastFavor, player.favor / penalty);
      afterTurn?.();
      if (incumbent.isSettled) return;
      isBusy = true;
    }
  }
  // The exact techniques give up only when their branches no longer fit.
  throw new Interruption('memory');
}
