// The user's own table with the plan beside it, and the controls that arrange and change it.
import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { groupHeadingsOf } from '../parts/columns.js';
import type { Desk } from '../parts/desk.js';
import { Choice, Entry, type Option } from '../parts/fields.js';
import { onFirstClick, onSubmit } from '../parts/forms.js';
import { Inspector } from '../parts/inspector.js';
import { addingRow, asking, ownColumnCount, placesOf, removingRow, type Read } from '../state/index.js';
import { describeNotice } from '../words/faults.js';
import { isWeighty } from '../workspace/messages.js';
import { Grid } from './grid.js';
import { arranged, rowLinesOf, type Arrangement, type RowLine } from './lines.js';
import { useEditing } from './use-editing.js';

export function Table({ desk, read, isShown }: { desk: Desk; read: Read; isShown: boolean }): JSX.Element {
  const { planned, question, apply } = desk;
  const [wanted, setWanted] = useState<Arrangement>({ search: '', filter: '', groupBy: '' });
  const [activeRow, setActiveRow] = useState<number>();
  const [isAdding, setIsAdding] = useState(false);
  const edit = useEditing(desk, read);
  const canEdit = read.source.type !== 'json';

  const filters: (readonly [string, string])[] = [
    ['', 'All rows'],
    ...(read.problem
      ? [['faults', 'At fault'] as const]
      : ([
          ['in', 'In the plan'],
          ['out', 'Not planned'],
          ['pinned', 'Pinned'],
        ] as const)),
    ...(read.request?.periods ?? []).map(({ name }) => [`period:${name}`, `${name}`] as const),
  ];
  const groups = groupHeadingsOf(read);
  const filter = filters.some(([own]) => own === wanted.filter) ? wanted.filter : '';
  const groupBy = groups.includes(wanted.groupBy) ? wanted.groupBy : '';
  const arrange = (parts: Partial<Arrangement>): void => setWanted({ ...wanted, ...parts });

  const all = useMemo(() => rowLinesOf(read, planned), [read, planned?.answer]);
  const lines = useMemo(() => {
    const pinned = new Set(question.pins.map(({ id }) => id));
    const faulty = new Set(read.problem?.errors?.map(({ row }) => row));
    const isMarked = ({ row, item }: RowLine): boolean =>
      filter === 'faults' ? faulty.has(row.row) : pinned.has(`${item?.id}`);
    return arranged(read, all, { ...wanted, filter, groupBy }, isMarked);
  }, [all, wanted, question.pins]);
  const active = all.find(({ row }) => row.row === activeRow);
  const place = useMemo(() => active && placesOf(read).get(active.row), [active]);
  const remove = async (): Promise<void> => {
    let isUnlinked = false;
    if (!(await edit(removingRow(read, place!, () => (isUnlinked = true))))) return;
    setActiveRow(undefined);
    if (isUnlinked) desk.notify('The row is removed, and so are the links to it. “Undo” brings both back.');
  };
  const removal = canEdit && place !== undefined && (
    <button onClick={onFirstClick(() => void remove())}>Remove the row</button>
  );
  const remarks = read.notices?.filter((notice) => !isWeighty(notice)) ?? [];

  return (
    <>
      <div class="line controls">
        <Entry
          isBare
          title="Search the table"
          value={wanted.search}
          onValue={(search) => arrange({ search })}
          hints={{ type: 'search', placeholder: 'Search the table' }}
        />
        <Choice isBare title="Show" value={filter} onValue={(filter) => arrange({ filter })} options={filters} />
        <Choice
          isBare
          title="Subtotals"
          value={groupBy}
          onValue={(groupBy) => arrange({ groupBy })}
          options={[['', 'No subtotals'], ...groups.map((heading): Option => [heading, `Subtotals by ${heading}`])]}
        />
        {canEdit && (
          <button aria-expanded={isAdding} onClick={() => setIsAdding(!isAdding)}>
            Add a row
          </button>
        )}
        {question.pins.length > 0 && <button onClick={() => apply(asking({ pins: [] }))}>Remove all pins</button>}
      </div>
      {isAdding && (
        <NewRow
          headings={read.table!.headings.slice(0, ownColumnCount(read))}
          onCells={(cells) => void edit(addingRow(cells)).then((isDone) => setIsAdding(!isDone))}
        />
      )}
      <Inspector
        desk={desk}
        item={isShown ? active?.item : undefined}
        hint={
          active
            ? `Row ${active.row.row}`
            : `Click a row to see why it is in or out.${canEdit ? ' To change a cell, double-click it or press Enter.' : ''}`
        }
      >
        {removal}
      </Inspector>
      <Grid
        {...{ desk, read, lines, isShown }}
        edit={canEdit ? edit : undefined}
        arrangement={wanted}
        onArrange={arrange}
        onRow={setActiveRow}
      />
      <p class="remark">{remarks.map((notice) => describeNotice(read, notice)).join(' ')}</p>
    </>
  );
}

function NewRow({ headings, onCells }: { headings: string[]; onCells: (cells: string[]) => void }): JSX.Element {
  const [cells, setCells] = useState<string[]>([]);
  const filled = headings.map((_, column) => cells[column] ?? '');
  return (
    <form
      class="stack new-row"
      aria-label="The new row"
      onSubmit={onSubmit(() => onCells(filled.map((cell) => cell.trim())))}
    >
      <div class="pairs">
        {headings.map(
          (heading, column) =>
            heading && (
              <Entry title={heading} value={filled[column]} onValue={(text) => setCells(filled.with(column, text))} />
            ),
        )}
      </div>
      <button class="primary" disabled={!filled.some((cell) => cell.trim())}>
        Add it
      </button>
    </form>
  );
}
