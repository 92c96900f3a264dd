// The changes that a plan can undergo. Each gives a new plan, and shares with the old one whatever it leaves alone.
import type { Pin, Question, SavedPlan, Settings } from '../../src/generated/saved-plan.js';
import { schemas } from '../../src/generated/schemas.js';
import { isWorkbook } from './source.js';

export type { Pin, Question, SavedPlan, Settings };
export type Source = SavedPlan['source'];
export type Change = (plan: SavedPlan) => SavedPlan;

export const FORMAT = 'knapgraph-plan';
export const VERSION = 1;

/** An error whose message is for the user. */
export class Complaint extends Error {}

export function planOf(source: Source, parameters: Settings = {}): SavedPlan {
  return { format: FORMAT, version: VERSION, source, question: { parameters, pins: [], scale: 100 }, scenarios: [] };
}

export function asking(parts: Partial<Question>): Change {
  return (plan) => ({ ...plan, question: { ...plan.question, ...parts } });
}

/** A parameter that is undefined, or empty, is taken out. */
export function setting(changes: Settings): Change {
  return (plan) => {
    const former = plan.question.parameters;
    const parameters = Object.fromEntries(
      Object.entries({ ...former, ...changes }).filter(([, value]) => value?.length),
    );
    return JSON.stringify(parameters) === JSON.stringify(former) ? plan : asking({ parameters })(plan);
  };
}

/** An item has at most one pin. */
export function pinning(...added: Pin[]): Change {
  return (plan) => {
    const ids = new Set(added.map(({ id }) => id));
    return asking({ pins: [...plan.question.pins.filter(({ id }) => !ids.has(id)), ...added] })(plan);
  };
}

export function unpinning(...ids: string[]): Change {
  return (plan) => {
    const pins = plan.question.pins.filter(({ id }) => !ids.includes(id));
    return pins.length === plan.question.pins.length ? plan : asking({ pins })(plan);
  };
}

/** Keeps the question under a name, in place of any that has it. */
export function keeping(name: string): Change {
  return (plan) => ({ ...plan, scenarios: [...discarding(name)(plan).scenarios, { name, question: plan.question }] });
}

export function discarding(name: string): Change {
  return (plan) => ({ ...plan, scenarios: plan.scenarios.filter((scenario) => scenario.name !== name) });
}

/** Keeps the settings that such a source takes. Where ids are only places in the table, the pins cannot be kept. */
export function replacing(source: Source, keepsPins: boolean): Change {
  const applies = (name: string): boolean =>
    source.type === 'json'
      ? name in schemas.InstanceParameters.properties
      : name !== 'sheet' || source.type === 'cells' || isWorkbook(source);
  const carried = ({ parameters, pins, scale }: Question): Question => ({
    parameters: Object.fromEntries(Object.entries(parameters).filter(([name]) => applies(name))),
    pins: keepsPins ? pins : [],
    scale,
  });
  return (plan) => ({
    ...plan,
    source,
    question: carried(plan.question),
    scenarios: plan.scenarios.map(({ name, question }) => ({ name, question: carried(question) })),
  });
}

/** Several changes as one, which one undo takes back. */
export function together(...changes: Change[]): Change {
  return (plan) => changes.reduce((changed, change) => change(changed), plan);
}
