import type { Item } from '../../src/generated/types.js';
import type { Api } from '../service/api.js';
import type { Found } from '../service/found.js';
import type { Outcome, Planned } from '../service/use-outcome.js';
import type { Change, Pin, Question, SavedPlan, Settings, View } from '../state/index.js';
import type { Clashing } from '../words/clash.js';

/** A pin that was tried, with the plan that it gives. */
export interface Trial {
  readonly pin: Pin;
  readonly found: Found;
}

/** What every view and control gets: the state, what the service made of it, and the ways to change it. */
export interface Desk extends Outcome {
  readonly api: Api;
  readonly plan: SavedPlan;
  readonly question: Question;
  readonly parameters: Settings;
  /** The last plan that was found before the latest change. */
  readonly former?: Planned;
  /** The items of the last reading that was not refused. */
  readonly knownItems: Item[];
  /** For the plan on the screen, by id. */
  readonly trials: Map<string, Trial>;
  /** What no plan meets together. It is empty while there is a plan. */
  readonly clash: Clashing[];
  readonly apply: (change: Change) => void;
  /** Until `change` has ended, the plan counts as out of date. */
  readonly whileChanging: <Result>(change: Promise<Result>) => Promise<Result>;
  readonly isChanging: boolean;
  readonly set: (changes: Settings) => void;
  readonly remember: (view: View) => void;
  readonly notify: (text: string) => void;
}
