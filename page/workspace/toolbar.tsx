import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { counted } from '../../src/support/words.js';
import { download, stemOf } from '../meeting/exports.js';
import type { Desk } from '../parts/desk.js';
import { FileButton } from '../parts/fields.js';
import { fragmentOf, SAVED_ENDING, type History, type SavedPlan } from '../state/index.js';
import { useReplacement } from './replacement.js';

export function Toolbar({
  desk,
  history,
  onFile,
}: {
  desk: Desk;
  history: History;
  onFile: (file: File) => void;
}): JSX.Element {
  const { plan, read, isChanging } = desk;
  const [link, setLink] = useState<{ plan: SavedPlan; url?: string; isCopied?: boolean }>();
  const replacement = useReplacement(desk);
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
          <FileButton title="Replace the file" onFile={replacement.take} />
          <FileButton title="Open" onFile={onFile} />
          <button disabled={isChanging} onClick={save}>
            Save
          </button>
          <button disabled={isChanging} onClick={() => void share()}>
            Share
          </button>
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
        {replacement.status}
      </div>
    </section>
  );
}
