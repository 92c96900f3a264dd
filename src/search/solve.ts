// One whole solve of a model: the search, the first pass if that was cut short, and what they came to.
import type { StoppedBy, Structure } from '../generated/types.js';
import { faultOf } from '../model/check.js';
import { allowsNothing, type Model } from '../model/model.js';
import { without } from '../support/changes.js';
import { stopOf, type Meter } from '../support/meter.js';
import { Incumbent, type ProgressListener } from './incumbent.js';
import { compile } from './lagrangian/compile.js';
import { FIRST_PASS, firstPass } from './local/first-pass.js';
import { mendInto } from './local/mender.js';
import { polishingFirst, Search, type Strategy } from './search.js';
import { passOverPeriods } from './time/first-pass.js';

export interface Solution extends Pick<Incumbent, 'ways' | 'profit' | 'bound' | 'hasUsedHighs'> {
  readonly stoppedBy: StoppedBy;
  readonly structure: Structure;
}

interface Options {
  readonly epsilon?: number;
  readonly starts?: number[][];
  readonly onProgress?: ProgressListener;
  /** Gets the incumbent, which is a valid answer whenever the meter is checked. */
  readonly onStart?: (incumbent: Incumbent) => void;
}

/** The best selection of a model that time and memory allow, with a proven bound. It is no worse than any start that holds. */
export async function solveModel(
  model: Model,
  meter: Meter,
  strategy: Strategy,
  { epsilon, onProgress, onStart, starts = [] }: Options = {},
): Promise<Solution> {
  const [{ roster }, { tuning }] = [meter, strategy];
  const incumbent = Incumbent.of(model, epsilon, (profit, bound) => {
    roster.note(profit, bound);
    onProgress?.(profit, bound);
  });
  roster.note(undefined, incumbent.bound);
  const broken = starts.filter((start) => faultOf(model, start) !== undefined);
  for (const start of without(starts, broken)) incumbent.offer(model, start);
  if (allowsNothing(model)) incumbent.promise(0, []);
  onStart?.(incumbent);

  // Whatever of a network has cycles is searched as one.
  let structure: Structure | undefined = model.constraint === 'connected' ? { general: 1 } : undefined;
  const search = new Search(
    model,
    incumbent,
    meter,
    broken.length > 0 && broken.length === starts.length ? polishingFirst(strategy) : strategy,
  );
  const stop = await (async () => {
    const whole = model.time?.whole;
    if (whole && !structure) roster.run('recognition', () => ({ structure } = compile(whole, search)));
    for (const start of broken) roster.run('mending', () => mendInto(incumbent, model, start, { meter, tuning }));
    await search.run();
  })().catch(stopOf);

  // A search that ends in time, or near its bound, never pays for the first pass.
  if (!incumbent.isSettled && incumbent.bound - incumbent.profit > tuning.turns.wideGap * Math.abs(incumbent.bound))
    roster.run(FIRST_PASS, () => (model.time ? passOverPeriods : firstPass)(model, incumbent, tuning));
  const { ways, profit, bound, hasUsedHighs, isSettled } = incumbent;
  const stoppedBy = bound === profit ? 'proof' : isSettled || !stop ? 'epsilon' : stop;
  return { ways, profit, bound, hasUsedHighs, stoppedBy, structure: structure ?? search.structure };
}
