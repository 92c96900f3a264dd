// Next week's file in place of this one: a question first if that would drop changes or may end a period, and then what it changed.
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { placementsIn } from '../../src/input/table/output/marks.js';
import { without } from '../../src/support/changes.js';
import { listed } from '../../src/support/words.js';
import type { Desk } from '../parts/desk.js';
import { readOf } from '../service/use-outcome.js';
import {
  closingPeriods,
  matcherOf,
  periodsIn,
  planInFile,
  renaming,
  replacing,
  setting,
  together,
  type Read,
  type Selection,
  type Source,
} from '../state/index.js';
import { namesIn } from '../words/measures.js';
import { remedied } from './messages.js';

type Matcher = (id: string) => string | undefined;

interface Replaced {
  readonly before: Read | undefined;
  readonly source: Source;
  /** From an id of the former file to that of the same row in this one. */
  readonly idOf: Matcher;
  readonly lostPins: string[];
  readonly pastPeriods: string[];
}

/** A question, with what each answer does. */
interface Asked {
  readonly text: string;
  readonly answers: [text: string, act?: () => unknown][];
}

/** For each period but the last: how many items the plan starts in it, and how many of those are still to be planned. */
function progressOf(
  periods: string[],
  shown: Selection,
  after: Read,
  idOf: Matcher,
): { count: number; left: number }[] {
  const open = new Set<string | undefined>(after.request!.items.map(({ id }) => `${id}`));
  const placements = [...placementsIn(shown)];
  return periods.slice(0, -1).map((name) => {
    const ids = placements.filter(([, { period }]) => period === name).map(([id]) => idOf(id));
    return { count: ids.length, left: ids.filter((id) => open.has(id)).length };
  });
}

export function useReplacement(desk: Desk): { take: (file: File) => void; status: JSX.Element } {
  const { api, plan, read, apply, notify, whileChanging } = desk;
  const [asked, ask] = useState<Asked>();
  const [replaced, setReplaced] = useState<Replaced>();
  const complain = ({ message }: Error): void => notify(message);

  const replace = async (source: Source): Promise<void> => {
    const { parameters } = replacing(source)(plan).question;
    const hasPins = [plan, ...plan.scenarios].some(
      ({ question }) => question.pins.length > 0 || question.parameters.roots,
    );
    // With no pins to lose, even a file that cannot be read may take the place of this one.
    const after = await readOf(api, source, parameters).catch((error: Error) => {
      if (hasPins || plan.committed) throw error;
    });
    const idOf = read && after ? matcherOf(read, after) : (id: string) => id;
    const periods = periodsIn(after?.stated, parameters).map(({ name }) => name);
    // The first file that has finished rows is the first that needs a setting for them.
    const notice = after?.notices?.find(({ remedy }) => remedy?.doneWhere);
    const remedy = notice && periods.length > 1 ? remedied(parameters, notice) : undefined;
    const open = remedy ? await readOf(api, source, { ...parameters, ...remedy }) : after;
    const progress = plan.shown && open?.request ? progressOf(periods, plan.shown, open, idOf) : [];
    const doneCount = [...progress, { count: 0, left: 0 }].findIndex(({ count, left }) => count === 0 || left > 0);

    const finish = (count: number): void => {
      const closing = count > 0 ? [setting(remedy ?? {}), closingPeriods(after?.stated, count)] : [];
      apply(together(replacing(source), renaming(idOf), ...closing));
      const lostPins = plan.question.pins.filter(({ id }) => idOf(id) === undefined).map(({ id }) => namesIn(read)(id));
      setReplaced({ before: read, source, idOf, lostPins, pastPeriods: periods.slice(0, count) });
    };
    const [name, { count = 0, left = 0 } = {}] = [periods[doneCount], progress.at(doneCount)];
    if (count === 0 || 2 * left > count) return finish(doneCount);
    ask({
      text: `In “${source.name}”, ${count - left} of the ${count} items of ${name} are done or gone. If it is over, the rest are planned again.`,
      answers: [
        [`${name} is over`, () => finish(doneCount + 1)],
        [`${name} goes on`, () => finish(doneCount)],
      ],
    });
  };
  const take = async (file: File): Promise<void> => {
    const { source } = await planInFile(file);
    const go = (): Promise<void> => whileChanging(replace(source)).catch(complain);
    if (plan.source.type !== 'cells') return go();
    const text = `You have changed cells here, and “${source.name}” does not get those changes.`;
    ask({ text, answers: [['Replace it all the same', go], ['Keep my changes']] });
  };

  const status = (
    <>
      {asked && (
        <p class="line spread">
          <span>{asked.text}</span>
          {asked.answers.map(([text, act]) => (
            <button onClick={() => (ask(undefined), act?.())}>{text}</button>
          ))}
        </p>
      )}
      {replaced && read?.source === replaced.source && (
        <p class="line spread">
          <span>{describe(replaced, read)}</span>
          <button onClick={() => setReplaced(undefined)}>Close</button>
        </p>
      )}
    </>
  );
  return { take: (file) => void take(file).catch(complain), status };
}

function describe({ before, idOf, lostPins, pastPeriods }: Replaced, after: Read): string {
  const [idsBefore, idsAfter] = [before, after].map((read) => read?.request?.items.map(({ id }) => `${id}`));
  const [headingsBefore, headingsAfter] = [before, after].map((read) => read?.table?.headings ?? []);
  const present = new Set<string | undefined>(idsAfter);
  const [added, gone] =
    idsBefore && idsAfter
      ? [
          without(
            idsAfter,
            idsBefore.flatMap((id) => idOf(id) ?? []),
          ),
          idsBefore.filter((id) => !present.has(idOf(id))),
        ]
      : [[], []];
  const lists: [string, string[]][] = [
    ['Over, and no longer planned', pastPeriods],
    ['New', added.map(namesIn(after))],
    ['No longer to plan', gone.map(namesIn(before))],
    ['Columns that are gone', after.request ? without(headingsBefore, headingsAfter) : []],
    ['Pins that were removed, since the table has no ids and no row is clearly theirs', lostPins],
  ];
  const parts = lists.filter(([, names]) => names.length > 0).map(([title, names]) => `${title}: ${listed(names, 6)}.`);
  return ['The file was replaced.', ...parts].join(' ');
}
