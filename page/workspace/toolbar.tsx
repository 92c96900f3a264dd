import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { without } from '../../src/support/changes.js';
import { counted, listed } from '../../src/support/words.js';
import { download, stemOf } from '../meeting/exports.js';
import type { Desk } from '../parts/desk.js';
import { FileButton } from '../parts/fields.js';
import { namesIn } from '../parts/words.js';
import {
  fragmentOf,
  planInFile,
  replacing,
  SAVED_ENDING,
  type History,
  type Read,
  type SavedPlan,
  type Source,
} from '../state/index.js';

export function Toolbar({
  desk,
  history,
  onFile,
}: {
  desk: Desk;
  history: History;
  onFile: (file: File) => void;
}): JSX.Element {
  const { plan, read, apply, notify } = desk;
  const [link, setLink] = useState<{ plan: SavedPlan; url?: string; isCopied?: boolean }>();
  const [replacement, setReplacement] = useState<{ before: Read | undefined; source: Source; keepsPins: boolean }>();
  const { items, graph } = read?.request ?? {};

  useEffect(() => {
    const onKey = (event: KeyboardEvent): void => {
      const key = event.key.toLowerCase();
      const isTyping = (event.target as Element).matches('input:not([type=radio], [type=checkbox]), textarea');
      if (!(event.ctrlKey || event.metaKey) || isTyping || (key !== 'z' && key !== 'y')) return;
      event.preventDefault();
      if (key === 'y' || event.shiftKey) history.redo();
      else history.undo();
    };
    addEventListener('keydown', onKey);
    return () => removeEventListener('keydown', onKey);
  }, []);

  const save = (): void =>
    download(stemOf(plan.source) + SAVED_ENDING, `${JSON.stringify(plan, null, 1)}\n`, 'application/json');
  const share = async (): Promise<void> => {
    const fragment = await fragmentOf(plan);
    const url = fragment && location.origin + location.pathname + fragment;
    setLink({ plan, url });
    // Only a page that came over HTTPS, or from this machine, has a clipboard.
    if (url)
      await navigator.clipboard?.writeText(url).then(
        () => setLink({ plan, url, isCopied: true }),
        () => undefined,
      );
  };
  const replace = async (file: File): Promise<void> => {
    const { source } = await planInFile(file);
    const keepsPins = !read?.reading || read.reading.columns.id !== undefined;
    apply(replacing(source, keepsPins));
    setReplacement({ before: read, source, keepsPins: keepsPins || plan.question.pins.length === 0 });
  };

  return (
    <section class="card toolbar">
      <div class="line spread">
        <h2>
          {plan.source.name}{' '}
          <small>
            {items && `${counted(items.length, 'item')}, ${counted(graph?.edges?.length ?? 0, 'link')}`}
            {plan.source.type === 'cells' && ', changed here'}
          </small>
        </h2>
        <div class="line">
          <button aria-disabled={!history.canUndo} onClick={() => history.undo()}>
            Undo
          </button>
          <button aria-disabled={!history.canRedo} onClick={() => history.redo()}>
            Redo
          </button>
          <FileButton
            title="Replace the file"
            onFile={(file) => void replace(file).catch(({ message }: Error) => notify(message))}
          />
          <FileButton title="Open" onFile={onFile} />
          <button onClick={save}>Save</button>
          <button onClick={() => void share()}>Share</button>
          <button onClick={() => history.open(undefined)}>Start again</button>
        </div>
      </div>
      <div role="status">
        {link?.plan === plan && link.url && (
          <label class="field">
            <small>
              {link.isCopied && 'Copied. '}Whoever has this link has the whole table, your settings and your scenarios.
            </small>
            <input
              readOnly
              aria-label="Share link"
              value={link.url}
              onFocus={(event) => event.currentTarget.select()}
            />
          </label>
        )}
        {link?.plan === plan && !link.url && (
          <p class="line spread">
            This plan is too large for a link. Send it as a file. <button onClick={save}>Save the file</button>
          </p>
        )}
        {replacement && read?.source === replacement.source && (
          <p class="line spread">
            <span>
              {describeReplacement(replacement.before, read)}
              {!replacement.keepsPins && ' The pins were removed, since the table has no ids to keep them by.'}
            </span>
            <button onClick={() => setReplacement(undefined)}>Close</button>
          </p>
        )}
      </div>
    </section>
  );
}

function describeReplacement(before: Read | undefined, after: Read): string {
  const name = namesIn(before, after);
  const [idsBefore, idsAfter] = [before, after].map((read) => read?.request?.items.map(({ id }) => `${id}`));
  const [headingsBefore, headingsAfter] = [before, after].map((read) => read?.table?.headings ?? []);
  const lists: [string, string[]][] = [
    ['New', idsBefore && idsAfter ? without(idsAfter, idsBefore).map(name) : []],
    ['No longer to plan', idsBefore && idsAfter ? without(idsBefore, idsAfter).map(name) : []],
    ['Columns that are gone', after.request ? without(headingsBefore, headingsAfter) : []],
  ];
  const parts = lists
    .filter(([, names]) => names.length > 0)
    .map(([title, names]) => `${title}: ${listed(names, 10)}.`);
  return ['The file was replaced.', ...parts].join(' ');
}
