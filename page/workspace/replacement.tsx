// Next week's file in place of this one: a question first if that would drop changes, and then what it changed.
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { without } from '../../src/support/changes.js';
import { listed } from '../../src/support/words.js';
import type { Desk } from '../parts/desk.js';
import { namesIn } from '../parts/words.js';
import { readOf } from '../service/use-outcome.js';
import { matcherOf, planInFile, renaming, replacing, together, type Read, type Source } from '../state/index.js';

interface Replaced {
  readonly before: Read | undefined;
  readonly source: Source;
  /** From an id of the former file to that of the same row in this one. */
  readonly idOf: (id: string) => string | undefined;
  readonly lostPins: string[];
}

export function useReplacement(desk: Desk): { take: (file: File) => void; status: JSX.Element } {
  const { api, plan, read, apply, notify, whileChanging } = desk;
  const [waiting, setWaiting] = useState<Source>();
  const [replaced, setReplaced] = useState<Replaced>();
  const complain = ({ message }: Error): void => notify(message);

  const replace = async (source: Source): Promise<void> => {
    setWaiting(undefined);
    const { parameters } = replacing(source)(plan).question;
    const hasPins = [plan, ...plan.scenarios].some(
      ({ question }) => question.pins.length > 0 || question.parameters.roots,
    );
    // With no pins to lose, even a file that cannot be read may take the place of this one.
    const after = await whileChanging(readOf(api, source, parameters)).catch((error: Error) => {
      if (hasPins) throw error;
    });
    const idOf = read && after ? matcherOf(read, after) : (id: string) => id;
    apply(together(replacing(source), renaming(idOf)));
    const lostPins = plan.question.pins.filter(({ id }) => idOf(id) === undefined).map(({ id }) => namesIn(read)(id));
    setReplaced({ before: read, source, idOf, lostPins });
  };
  const take = (file: File): void =>
    void planInFile(file)
      .then(({ source }) => (plan.source.type === 'cells' ? setWaiting(source) : replace(source)))
      .catch(complain);

  const status = (
    <>
      {waiting && (
        <p class="line spread">
          <span>You have changed cells here, and “{waiting.name}” does not get those changes.</span>
          <span class="line">
            <button onClick={() => void replace(waiting).catch(complain)}>Replace it all the same</button>
            <button onClick={() => setWaiting(undefined)}>Keep my changes</button>
          </span>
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
  return { take, status };
}

function describe({ before, idOf, lostPins }: Replaced, after: Read): string {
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
    ['New', added.map(namesIn(after))],
    ['No longer to plan', gone.map(namesIn(before))],
    ['Columns that are gone', after.request ? without(headingsBefore, headingsAfter) : []],
    ['Pins that were removed, since the table has no ids and no row is clearly theirs', lostPins],
  ];
  const parts = lists
    .filter(([, names]) => names.length > 0)
    .map(([title, names]) => `${title}: ${listed(names, 10)}.`);
  return ['The file was replaced.', ...parts].join(' ');
}
