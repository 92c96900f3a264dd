import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { onSubmit } from './forms.js';
import { EXAMPLES, sourceOf, type Source } from './source.js';

export function Start({ onSource }: { onSource: (source: Source) => void }): JSX.Element {
  const [isOver, setIsOver] = useState(false);
  const [failure, setFailure] = useState('');
  const open = (source: Promise<Source>): void =>
    void source.then(onSource, () => setFailure('That could not be opened. Choose a file, not a folder.'));
  const openFirst = (files?: FileList | null): void => files?.[0] && open(sourceOf(files[0].name, files[0]));

  useEffect(() => {
    const follow = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      setIsOver(event.type === 'dragover');
      if (event.type === 'drop') openFirst(event.dataTransfer.files);
    };
    const listening = new AbortController();
    for (const type of ['dragover', 'dragleave', 'drop'] as const) addEventListener(type, follow, listening);
    return () => listening.abort();
  }, []);

  return (
    <div class="start">
      <section class={`card drop ${isOver ? 'over' : ''}`}>
        <h2>Drop a file here</h2>
        <p>
          Bring a table with a row for each item: its size or cost, its value, and what it depends on. CSV, Excel and
          JSON all work, and so does an issue tracker’s export as it is.
        </p>
        <label class="button primary">
          Choose a file
          <input
            class="unseen"
            type="file"
            accept=".csv,.tsv,.txt,.xlsx,.xlsm,.json"
            onChange={(event) => openFirst(event.currentTarget.files)}
          />
        </label>
        {failure && <p role="alert">{failure}</p>}
      </section>
      <form class="card" onSubmit={onSubmit((field) => open(sourceOf('Pasted cells', field('cells'))))}>
        <h2>
          <label for="cells">Or paste cells from a spreadsheet</label>
        </h2>
        <textarea
          id="cells"
          name="cells"
          rows={5}
          required
          placeholder={'Feature\tEffort\tValue\tNeeds\nLogin\t3\t1\nBilling\t4\t9\tLogin'}
        />
        <button>Read these cells</button>
      </form>
      <section class="card examples">
        <h2>Or try an example</h2>
        {Object.entries(EXAMPLES).map(([title, make]) => (
          <button onClick={() => open(make())}>{title}</button>
        ))}
      </section>
    </div>
  );
}
