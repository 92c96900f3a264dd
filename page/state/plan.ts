// The changes that a plan can undergo. Each gives a new plan, and shares with the old one whatever it leaves alone.
import type { Easing, Pin, Question, SavedPlan, Selection, Settings, View } from '../../src/generated/saved-plan.js';
import { schemas } from '../../src/generated/schemas.js';
import { tidy } from '../../src/support/decimal.js';
import { selectionOf, type Chosen } from './selections.js';
import { isWorkbook } from './source.js';

export type { Easing, Pin, Question, SavedPlan, Selection, Settings, View };
export type Source = SavedPlan['source'];
export type Change = (plan: SavedPlan) => SavedPlan;
/** A question with the last plan that was shown for it. The open plan is one, and so is each scenario. */
export type Draft = Pick<SavedPlan, 'question' | 'shown' | 'isOutdated'>;

export const FORMAT = 'knapgraph-plan';
export const VERSION = 2;

/** An error whose message is for the user. */
export class Complaint extends Error {}

export function planOf(source: Source, parameters: Settings = {}): SavedPlan {
  return { format: FORMAT, version: VERSION, source, question: { parameters, pins: [], scale: 100 }, scenarios: [] };
}

/** Several changes as one, which one undo takes back. */
export function together(...changes: Change[]): Change {
  return (plan) => changes.reduce((changed, change) => change(changed), plan);
}

export function asking(parts: Partial<Question>): Change {
  return (plan) => ({ ...plan, question: { ...plan.question, ...parts }, isOutdated: true });
}

/** Puts a plan on the screen that is known to answer the question. */
export function showing(chosen: Chosen): Change {
  return (plan) => ({ ...plan, shown: selectionOf(chosen), isOutdated: false });
}

function omitted(plan: SavedPlan, field: 'shown' | 'committed'): SavedPlan {
  const rest = { ...plan };
  delete rest[field];
  return rest;
}

/** The next plan starts from this one, or with none from the table alone. */
export function startingFrom(selection: Selection | undefined): Change {
  return (plan) => ({ ...omitted(plan, 'shown'), ...(selection && { shown: selection }), isOutdated: true });
}

/** With no plan, the commitment ends. */
export function committing(chosen: Chosen | undefined): Change {
  return (plan) => ({ ...omitted(plan, 'committed'), ...(chosen && { committed: selectionOf(chosen) }) });
}

/** A parameter that is undefined, or empty, is taken out. A column with the plan so far takes the place of that on the screen. */
export function setting(changes: Settings): Change {
  return (plan) => {
    const former = plan.question.parameters;
    const parameters = Object.fromEntries(
      Object.entries({ ...former, ...changes }).filter(([, value]) => value?.length),
    );
    if (JSON.stringify(parameters) === JSON.stringify(former)) return plan;
    const hasOwnStart = changes.baselineColumn ?? changes.baselineModeColumn;
    return asking({ parameters })(hasOwnStart ? startingFrom(undefined)(plan) : plan);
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

/** Two easings of one limit add up. */
export function easing(added: Easing): Change {
  return (plan) => {
    const { easings = [] } = plan.question;
    const earlier = easings.find(({ budget, period }) => budget === added.budget && period === added.period);
    const sum = { ...added, by: tidy(added.by + (earlier?.by ?? 0)) };
    return asking({ easings: [...easings.filter((own) => own !== earlier), sum] })(plan);
  };
}

/** Keeps the question and its plan under a name, in place of any that has it. */
export function keeping(name: string): Change {
  return (plan) => {
    const { question, shown, isOutdated = false } = plan;
    const scenario = { name, question, ...(shown && { shown }), isOutdated };
    return { ...plan, scenarios: [...discarding(name)(plan).scenarios, scenario] };
  };
}

export function discarding(name: string): Change {
  return (plan) => ({ ...plan, scenarios: plan.scenarios.filter((scenario) => scenario.name !== name) });
}

export function resuming({ question, shown, isOutdated = false }: Draft): Change {
  return (plan) => ({ ...startingFrom(shown)(plan), question, isOutdated });
}

function inEveryDraft(change: (draft: Draft) => Partial<Draft>): Change {
  const changed = <Own extends Draft>(draft: Own): Own => ({ ...draft, ...change(draft), isOutdated: true });
  return (plan) => ({ ...changed(plan), scenarios: plan.scenarios.map(changed) });
}

export function withSource(source: Source): Change {
  return (plan) => inEveryDraft(() => ({}))({ ...plan, source });
}

/** Keeps the settings that such a source takes. If it has a column with the plan so far, that is where planning goes on. */
export function replacing(source: Source): Change {
  const applies = (name: string): boolean =>
    source.type === 'json'
      ? name in schemas.InstanceParameters.properties
      : !/^(links)?sheet$/i.test(name) || source.type === 'cells' || isWorkbook(source);
  const carry = inEveryDraft(({ question }) => ({
    question: {
      ...question,
      parameters: Object.fromEntries(Object.entries(question.parameters).filter(([name]) => applies(name))),
    },
  }));
  return (plan) => {
    const carried = carry({ ...plan, source });
    return (carried.question.parameters.baselineColumn ?? 'none') === 'none'
      ? carried
      : startingFrom(undefined)(carried);
  };
}

/** Gives the pins, the roots and the plans their items' new ids, in the scenarios too. What has none is removed. */
export function renaming(idOf: (former: string) => string | undefined): Change {
  const rename = inEveryDraft(({ question, shown }) => {
    const { roots: former = [], ...parameters } = question.parameters;
    const roots = former.flatMap((id) => idOf(id) ?? []);
    const moved = question.pins.flatMap((pin) =>
      [idOf(pin.id) ?? []].flat().map((id) => ({ pin: { ...pin, id }, isNew: id !== pin.id })),
    );
    // A pin that was idle may have the id that another has just been given.
    const taken = new Set(moved.flatMap(({ pin, isNew }) => (isNew ? pin.id : [])));
    return {
      question: {
        ...question,
        parameters: { ...parameters, ...(roots.length > 0 && { roots }) },
        pins: moved.flatMap(({ pin, isNew }) => (isNew || !taken.has(pin.id) ? pin : [])),
      },
      ...(shown && { shown: selectionOf(shown, idOf) }),
    };
  });
  return (plan) => committing(plan.committed && selectionOf(plan.committed, idOf))(rename(plan));
}
