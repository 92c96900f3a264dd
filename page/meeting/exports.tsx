import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { withPlan, writeCsv } from '../../src/input/table/output/csv.js';
import { marksOf, planHeadingsOf } from '../../src/input/table/output/marks.js';
import { checkFitsWorkbook } from '../../src/input/table/output/workbook-limits.js';
import { writeWorkbook } from '../../src/input/table/output/workbook.js';
import { inPlainWords } from '../parts/phrases.js';
import { describeQuestion } from '../parts/words.js';
import type { Planned } from '../service/use-outcome.js';
import { SAVED_ENDING, type Source } from '../state/index.js';

export function stemOf({ name }: Source): string {
  return name.replace(SAVED_ENDING, '').replace(/\.\w+$/, '');
}

export function download(name: string, content: string | Uint8Array, type: string): void {
  const href = URL.createObjectURL(new Blob([content as BlobPart], { type }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function csvOf({ read: { table, reading }, request, answer }: Planned): string {
  const marks = marksOf(table, request, answer);
  const rows = table.rows.map(({ cells, level }, line) => ({
    cells,
    mark: marks[line],
    level: table.grouped ? level : 0,
  }));
  return writeCsv(withPlan(table.headings, rows, planHeadingsOf(request), reading?.computed?.length), table.delimiter);
}

/** They wait while the plan is out of date, so that no file holds another plan than the settings give. */
export function Exports({
  planned,
  isStale,
  notify,
}: {
  planned: Planned;
  isStale: boolean;
  notify: (text: string) => void;
}): JSX.Element {
  const [told, setTold] = useState<{ about: Planned; text: string }>();
  const { read, request, answer } = planned;
  const stem = stemOf(read.source);
  const copy = async (): Promise<void> => {
    const json = JSON.stringify(request);
    try {
      await navigator.clipboard.writeText(json);
      setTold({ about: planned, text: 'Copied. Post it to /v1/solve.' });
    } catch {
      // Only a page that came over HTTPS, or from this machine, has a clipboard.
      download(`${stem}-request.json`, json, 'application/json');
      setTold({ about: planned, text: 'Saved as a file. Post it to /v1/solve.' });
    }
  };
  const saveWorkbook = async (): Promise<void> => {
    const warnings = [...describeQuestion(read, planned.question), ...(read.warnings ?? []).map(inPlainWords)];
    const echoed = { request, reading: read.reading, table: read.reading && read.table, warnings };
    checkFitsWorkbook(echoed);
    download(`${stem}-plan.xlsx`, await writeWorkbook(echoed, answer), 'application/octet-stream');
  };
  return (
    <fieldset class="line exports" disabled={isStale}>
      <button onClick={() => void saveWorkbook().catch(({ message }: Error) => notify(message))}>
        Download the workbook
      </button>
      <button onClick={() => download(`${stem}-plan.csv`, csvOf(planned), 'text/csv')}>Download CSV</button>
      <button onClick={() => print()}>Print</button>
      <button onClick={() => void copy()}>Copy the request</button>
      <small role="status">{told?.about === planned && told.text}</small>
    </fieldset>
  );
}
