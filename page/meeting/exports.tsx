import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { withPlan, writeCsv } from '../../src/input/table/output/csv.js';
import { marksOf, planHeadingsOf } from '../../src/input/table/output/marks.js';
import { checkFitsWorkbook } from '../../src/input/table/output/workbook-limits.js';
import { writeWorkbook } from '../../src/input/table/output/workbook.js';
import type { Desk } from '../parts/desk.js';
import type { Planned } from '../service/use-outcome.js';
import {
  baselineFor,
  countsOwnChanges,
  differencesOf,
  SAVED_ENDING,
  type Chosen,
  type Source,
} from '../state/index.js';
import { describeNotice } from '../words/faults.js';
import { describeQuestion } from '../words/question.js';

export function stemOf({ name }: Source): string {
  return name.replace(SAVED_ENDING, '').replace(/\.\w+$/, '');
}

export function download(name: string, content: string | Uint8Array, type: string): void {
  const href = URL.createObjectURL(new Blob([content as BlobPart], { type }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** The plan with its changes since it was committed to, or else since the plan that the table has. */
function withChanges(planned: Planned, committed: Chosen | undefined): Planned {
  const { request, answer } = planned;
  const baseline = committed && !countsOwnChanges(request) ? baselineFor(request, committed) : request.baseline;
  if (!baseline) return planned;
  const changes = differencesOf(baseline, answer).flatMap(({ id, from, to }) => (from ? { id, from, to } : []));
  return { ...planned, request: { ...request, baseline }, answer: { ...answer, changes } };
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
  desk,
  planned,
  children,
}: {
  desk: Desk;
  planned: Planned;
  children: ComponentChildren;
}): JSX.Element {
  const { isStale, plan, notify } = desk;
  const [told, setTold] = useState<{ about: Planned['request']; text: string }>();
  const { read } = planned;
  const stem = stemOf(read.source);
  const copy = async (): Promise<void> => {
    const json = JSON.stringify(withChanges(planned, plan.committed).request);
    try {
      await navigator.clipboard.writeText(json);
      setTold({ about: planned.request, text: 'Copied. Post it to /v1/solve.' });
    } catch {
      // Only a page that came over HTTPS, or from this machine, has a clipboard.
      download(`${stem}-request.json`, json, 'application/json');
      setTold({ about: planned.request, text: 'Saved as a file. Post it to /v1/solve.' });
    }
  };
  const saveWorkbook = async (): Promise<void> => {
    const { request, answer } = withChanges(planned, plan.committed);
    const warnings = [
      ...describeQuestion(read, planned.question),
      ...(read.notices ?? []).map((notice) => describeNotice(read, notice)),
    ];
    const echoed = { request, reading: read.reading, table: read.reading && read.table, warnings };
    checkFitsWorkbook(echoed);
    download(`${stem}-plan.xlsx`, await writeWorkbook(echoed, answer), 'application/octet-stream');
  };
  return (
    <fieldset class="line exports" disabled={isStale}>
      {children}
      <button onClick={() => void saveWorkbook().catch(({ message }: Error) => notify(message))}>
        Download the workbook
      </button>
      <button onClick={() => download(`${stem}-plan.csv`, csvOf(withChanges(planned, plan.committed)), 'text/csv')}>
        Download CSV
      </button>
      <button onClick={() => print()}>Print</button>
      <button onClick={() => void copy()}>Copy the request</button>
      <small role="status">{told?.about === planned.request && told.text}</small>
    </fieldset>
  );
}
