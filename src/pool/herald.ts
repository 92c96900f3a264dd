import type { SolveAnswer } from '../generated/types.js';
import { now } from '../support/clock.js';

const [FIRST_MS, INTERVAL_MS] = [100, 400];
/** An answer that is slow to write is written less often, so that this takes at most a tenth of the time. */
const REST_FACTOR = 9;

/** Hands on a running solve's best answer now and then. A solve has no turn of the event loop, so it asks at each of its checks. */
export class Herald {
  latest: () => SolveAnswer | undefined = () => undefined;
  private due = now() + FIRST_MS;

  constructor(private readonly onBest: (answer: SolveAnswer) => void) {}

  tell(): void {
    const startedAt = now();
    if (startedAt < this.due) return;
    const answer = this.latest();
    if (answer) this.onBest(answer);
    this.due = now() + (answer ? Math.max(INTERVAL_MS, REST_FACTOR * (now() - startedAt)) : FIRST_MS);
  }
}
