// Changes to the periods. The limits, the pins and the plans that name a period follow it.
import type { Stated } from '../../src/generated/types.js';
import { asking, setting, together, type Change, type Selection, type Settings } from './plan.js';
import { sentenceOf } from './sentences.js';

export interface TypedPeriod {
  readonly name: string;
  readonly capacity?: string;
}

/** These mean nothing without periods. */
const OF_PERIODS = [
  'periodCapacity',
  'pastPeriod',
  'discount',
  'lag',
  'carryOver',
  'spread',
  'earliestColumn',
  'latestColumn',
  'startsInColumn',
  'durationColumn',
  'stageColumn',
] as const;

/** One that the service has not read yet, or refuses, is all name. */
export function periodsIn(stated: Stated | undefined, { period = [] }: Settings): TypedPeriod[] {
  return period.map((text) => stated?.periods.find((own) => own.text === text) ?? { name: text });
}

function textOf({ name, capacity = '' }: TypedPeriod): string {
  return capacity || name.includes(':') ? `${name}:${capacity}` : name;
}

/** `renamed` gives the new names of those that have one. An item that was pinned to a period which is gone stays in. */
export function withPeriods(
  stated: Stated | undefined,
  periods: TypedPeriod[],
  renamed = new Map<string, string>(),
): Change {
  const newName = (name: string): string => renamed.get(name) ?? name;
  const kept = (names: string[]): string[] =>
    names.map(newName).filter((name) => periods.some((own) => own.name === name));
  const rewritten = (text: string): string[] => {
    const limit = stated?.limits.find((own) => own.text === text);
    if (!limit?.periods || (limit.except?.length === 0 && periods.length > 0)) return [text];
    const [own, except] = [kept(limit.periods), limit.except && kept(limit.except)];
    const holdsSomewhere = except ? except.length < periods.length : own.length > 0;
    return holdsSomewhere ? [sentenceOf({ ...limit, periods: own, except })] : [];
  };
  const followed = <Own extends { period?: string }>({ period, ...own }: Own): Own =>
    ({ ...own, ...(period !== undefined && kept([period]).length > 0 && { period: newName(period) }) }) as Own;
  const moved = (selection: Selection): Selection =>
    selection.placed ? { ...selection, placed: selection.placed.map(newName) } : selection;
  return (plan) => {
    const { question, shown, committed } = plan;
    const easings = (question.easings ?? []).filter(({ period }) => period === undefined || kept([period]).length > 0);
    return together(
      setting({
        ...(periods.length === 0 && Object.fromEntries(OF_PERIODS.map((name) => [name, undefined]))),
        period: periods.map(textOf),
        limit: question.parameters.limit?.flatMap(rewritten),
      }),
      asking({ pins: question.pins.map(followed), easings: easings.map(followed) }),
    )({ ...plan, ...(shown && { shown: moved(shown) }), ...(committed && { committed: moved(committed) }) });
  };
}

/** The first `count` periods are over. The table's cells may still name them. */
export function closingPeriods(stated: Stated | undefined, count: number): Change {
  return (plan) => {
    const { parameters } = plan.question;
    const periods = periodsIn(stated, parameters);
    const pastPeriod = [...(parameters.pastPeriod ?? []), ...periods.slice(0, count).map(({ name }) => name)];
    return count === 0 ? plan : together(withPeriods(stated, periods.slice(count)), setting({ pastPeriod }))(plan);
  };
}
