import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { SourceTable } from '../src/generated/types.js';
import { withPlan, writeCsv } from '../src/input/table/output/csv.js';
import { copiesIn, type Planned } from './use-plan.js';

/** The user's own table with a column `selected`, or else a table of the items. */
function csvOf({ request: { items }, answer }: Planned, table: SourceTable | undefined): string {
  const copies = copiesIn(answer);
  const markOf = (item?: number): string => (item === undefined ? '' : `${copies.get(items[item].id) ?? 0}`);
  if (table)
    return writeCsv(
      withPlan(
        table.headings,
        table.rows.map(({ cells, item }) => [cells, markOf(item)]),
      ),
      table.delimiter,
    );
  const rows = items.map(({ id, label = '', size = 1, profit = 1 }, item) =>
    [id, label, size, profit, markOf(item)].map(String),
  );
  return writeCsv([['id', 'label', 'size', 'profit', 'selected'], ...rows], ',');
}

function download(name: string, content: string, type: string): void {
  const href = URL.createObjectURL(new Blob([content], { type }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function Exports({
  planned,
  table,
  name,
}: {
  planned: Planned;
  table?: SourceTable;
  name: string;
}): JSX.Element {
  const [told, setTold] = useState<{ about: Planned; text: string }>();
  const stem = name.replace(/\.\w+$/, '');
  const copy = async (): Promise<void> => {
    const json = JSON.stringify(planned.request);
    try {
      await navigator.clipboard.writeText(json);
      setTold({ about: planned, text: 'Copied. Post it to /v1/solve.' });
    } catch {
      // Only a page that came over HTTPS, or from this machine, has a clipboard.
      download(`${stem}-request.json`, json, 'application/json');
      setTold({ about: planned, text: 'Saved as a file. Post it to /v1/solve.' });
    }
  };
  return (
    <div class="line exports">
      <button onClick={() => download(`${stem}-plan.csv`, csvOf(planned, table), 'text/csv')}>Download CSV</button>
      <button onClick={() => void copy()}>Copy the request</button>
      <small role="status">{told?.about === planned && told.text}</small>
    </div>
  );
}
