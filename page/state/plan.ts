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

function inEveryQuestion(change: (question: Question) => Question): Change {
  return (plan) => ({
    ...plan,
    question: change(plan.question),
    scenarios: plan.scenarios.map(({ name, question }) => ({ name, question: change(question) })),
  });
}

/** Keeps the settings that such a source takes. */
export function replacing(source: Source): Change {
  const applies = (name: string): boolean =>
    source.type === 'json'
      ? name in schemas.InstanceParameters.properties
      : name !== 'sheet' || source.type === 'cells' || isWorkbook(source);
  const carry = inEveryQuestion((question) => ({
    ...question,
    parameters: Object.fromEntries(Object.entries(question.parameters).filter(([name]) => applies(name))),
  }));
  return (plan) => carry({ ...plan, source });
}

/** Gives the pins and the roots their items' new ids, in the scenarios too. Those whose item has none are removed. */
export function renaming(idOf: (former: string) => string | undefined): Change {
  return inEveryQuestion(({ parameters: { roots: former = [], ...parameters }, pins, scale }) => {
    const roots = former.flatMap((id) => idOf(id) ?? []);
    const moved = pins.flatMap((pin) =>
      [idOf(pin.id) ?? []].flat().map((id) => ({ pin: { ...pin, id }, isNew: id !== pin.id })),
    );
    // A pin that was idle may have the id that another has just been given.
    const taken = new Set(moved.flatMap(({ pin, isNew }) => (isNew ? pin.id : [])));
    return {
      parameters: { ...parameters, ...(roots.length > 0 && { roots }) },
      pins: moved.flatMap(({ pin, isNew }) => (isNew || !taken.has(pin.id) ? pin : [])),
      scale,
    };
  });
}

/** Several changes as one, which one undo takes back. */
export function together(...changes: Change[]): Change {
  return (plan) => changes.reduce((changed, change) => change(changed), plan);
}
