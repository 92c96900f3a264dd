import type { Item } from '../../src/generated/types.js';
import type { Api } from '../service/api.js';
import type { Outcome, Planned } from '../service/use-outcome.js';
import type { Change, Question, SavedPlan, Settings } from '../state/index.js';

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
  readonly apply: (change: Change) => void;
  /** Until `change` has ended, the plan counts as out of date. */
  readonly whileChanging: <Result>(change: Promise<Result>) => Promise<Result>;
  readonly isChanging: boolean;
  readonly set: (changes: Settings) => void;
  readonly notify: (text: string) => void;
}
