import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { FileButton } from '../parts/fields.js';
import { onSubmit } from '../parts/forms.js';
import { planOf, sourceOf, type History } from '../state/index.js';
import { EXAMPLES } from './examples.js';

interface Properties {
  readonly history: History;
  readonly onFile: (file: File) => void;
  readonly children: ComponentChildren;
}

export function Start({ history, onFile, children }: Properties): JSX.Element {
  const [isOver, setIsOver] = useState(false);

  useEffect(() => {
    const follow = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      setIsOver(event.type === 'dragover');
      if (event.type === 'drop' && event.dataTransfer.files[0]) onFile(event.dataTransfer.files[0]);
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
          JSON all work, and so do an issue tracker’s export as it is and a plan that you saved here.
        </p>
        <FileButton isPrimary title="Choose a file" onFile={onFile} />
        {history.replaced && <button onClick={() => history.undo()}>Back to {history.replaced.source.name}</button>}
      </section>
      <form class="card" onSubmit={onSubmit((field) => history.open(planOf(sourceOf('Pasted cells', field('cells')))))}>
        <h2>
          <label for="cells">Or paste cells from a spreadsheet</label>
        </h2>
        <textarea
          id="cells"
          name="cells"
          rows={6}
          required
          placeholder={'Feature\tEffort\tValue\tNeeds\nLogin\t3\t1\nBilling\t4\t9\tLogin'}
        />
        <button>Read these cells</button>
      </form>
      <section class="card examples">
        <h2>Or try an example</h2>
        {EXAMPLES.map(({ title, about, plan }) => (
          <button onClick={() => history.open(plan)}>
            {title} <small>{about}</small>
          </button>
        ))}
      </section>
      {children}
    </div>
  );
}
