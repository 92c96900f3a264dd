// Draws only the rows in sight. One cell has the focus, the arrow keys move it, and Enter or typing changes it.
import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { Fault } from '../../src/generated/types.js';
import { plainHeading } from '../../src/support/units.js';
import type { Desk } from '../parts/desk.js';
import { demandsOf } from '../parts/inspector.js';
import { PinChoice } from '../parts/pin-choice.js';
import { useReasons } from '../service/use-reasons.js';
import { changingCell, ownColumnCount, type Read } from '../state/index.js';
import { describeFault } from '../words/faults.js';
import { ROLES, type Role } from '../words/titles.js';
import { CellEditor } from './cell-editor.js';
import { columnsOf, FATE, type Arrangement, type Line, type RowLine, type TotalLine } from './lines.js';
import { useCells } from './use-cells.js';
import type { Editor } from './use-editing.js';
import { ROW_HEIGHT, useWindow } from './use-window.js';

const [PIN, REASON] = [-2, -3];
const TITLES: Record<number, string> = { [FATE]: 'Plan', [PIN]: 'Pin', [REASON]: 'If it were reversed' };
/** In characters. */
const WIDTHS: Record<number, number> = { [FATE]: 9, [PIN]: 10, [REASON]: 60 };
const [NARROWEST, WIDEST, SAMPLED_ROWS] = [6, 28, 200];
/** With a last period or a mode. */
const WIDE_FATE = 20;
const NUMBER_WIDTH = 4;
const PAGE = 12;
const STEPS: Record<string, [lines: number, places: number] | undefined> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  PageUp: [-PAGE, 0],
  PageDown: [PAGE, 0],
  Home: [-Infinity, 0],
  End: [Infinity, 0],
};

interface Properties {
  readonly desk: Desk;
  readonly read: Read;
  readonly lines: Line[];
  readonly isShown: boolean;
  readonly edit: Editor | undefined;
  readonly arrangement: Arrangement;
  readonly onArrange: (parts: Partial<Arrangement>) => void;
  readonly onRow: (row: number | undefined) => void;
}

/** The reading that the columns follow. While a change is refused, that is the one before, so that they hold still. */
function useLayout(read: Read): Read {
  const latest = useRef(read);
  const ownHeadings = (own: Read): string => JSON.stringify(own.table!.headings.slice(0, ownColumnCount(own)));
  if (read.request || ownHeadings(read) !== ownHeadings(latest.current)) latest.current = read;
  return latest.current;
}

export function Grid({ desk, read, lines, isShown, edit, arrangement, onArrange, onRow }: Properties): JSX.Element {
  const { headerRow, rows, amounts } = read.table!;
  const count = lines.length - 1;
  const scroller = useRef<HTMLDivElement>(null);
  const { first, end, reveal } = useWindow(scroller, count);
  // The focus and the editor stay with their row and their column, wherever a new reading puts those.
  const [focus, setFocus] = useState<{ line: number; key?: number; column?: number }>({ line: 0 });
  const [editing, setEditing] = useState<{ key: number; column: number; text: string }>();
  const { keyOf, textAt, type } = useCells(desk, read);
  const wantsFocus = useRef(false);

  const layout = useLayout(read);
  const { headings } = layout.table!;
  const [name, ...others] = columnsOf(layout);
  const columns = layout.request ? [name, FATE, PIN, ...others, REASON] : [name, ...others];
  const widths = useMemo(() => {
    const lengthsAt = (column: number): number[] =>
      rows.slice(0, SAMPLED_ROWS).map(({ cells }) => cells[column]?.length ?? 0);
    return headings.map((heading, column) =>
      Math.min(WIDEST, Math.max(NARROWEST, plainHeading(heading).length + 2, ...lengthsAt(column))),
    );
  }, [layout]);
  const isWide = Boolean(desk.planned?.answer.finished ?? desk.planned?.answer.modes);
  const visible = lines.slice(first, end);
  const keyAt = (line: Line | undefined): number | undefined => (line && 'row' in line ? keyOf(line.row) : undefined);
  const focusedLine = useMemo(
    () =>
      keyAt(lines[focus.line]) === focus.key
        ? focus.line
        : lines.findIndex((line) => focus.key && keyAt(line) === focus.key),
    [lines, focus],
  );
  const active = {
    line: Math.min(focusedLine < 0 ? focus.line : focusedLine, count - 1),
    place: Math.max(0, columns.indexOf(focus.column ?? name)),
  };
  const tabStop = Math.max(first, Math.min(active.line, end - 1));
  const demandOn = useMemo(() => demandsOf(read.request, desk.question), [read, desk.question]);
  const items = visible.flatMap((line) => ('row' in line && line.item && !demandOn(line.item) ? line.item.id : []));
  const reasonFor = useReasons(desk, isShown ? items : []);
  const faultAt = (row: number, column: number): Fault | undefined =>
    read.problem?.errors?.find((fault) => fault.row === row && (fault.column ?? headings[column]) === headings[column]);

  useLayoutEffect(() => {
    const cell = scroller.current!.querySelector<HTMLElement>(`[data-cell="${active.line},${active.place}"]`);
    const focused = document.activeElement as HTMLElement | null;
    const isAstray = focused?.dataset.cell !== undefined && focused !== cell && scroller.current!.contains(focused);
    if (!(wantsFocus.current || isAstray) || !cell || editing) return;
    wantsFocus.current = false;
    cell.focus({ preventScroll: true });
    cell.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  });
  const move = ([down, right]: [number, number]): void => {
    const line = Math.max(0, Math.min(count - 1, active.line + down));
    wantsFocus.current = true;
    setFocus({
      line,
      key: keyAt(lines[line]),
      column: columns[Math.max(0, Math.min(columns.length - 1, active.place + right))],
    });
    if (line < first || line >= end) reveal(line);
  };
  const begin = (line: Line, column: number, text?: string): void => {
    if (edit && 'row' in line && column >= 0 && column < ownColumnCount(read) && keyOf(line.row) > 0)
      setEditing({ key: keyOf(line.row), column, text: text ?? textAt(line.row, column) });
  };
  const finish = ({ row }: RowLine, column: number, text: string | undefined, step?: [number, number]): void => {
    setEditing(undefined);
    if (step) move(step);
    if (text !== undefined && text !== textAt(row, column))
      type(row, column, text, edit!(changingCell(read, keyOf(row), column, text)));
  };
  const onKey = (event: KeyboardEvent, line: Line, column: number): void => {
    const { key, target, currentTarget, ctrlKey, metaKey, altKey } = event;
    const cell = currentTarget as HTMLElement;
    if (target !== cell) return void (key === 'Escape' && cell.focus());
    if (ctrlKey || metaKey || altKey) return;
    if (STEPS[key]) move(STEPS[key]);
    else if (key === 'Enter' && column === PIN) cell.querySelector('select')?.focus();
    else if (key === 'Enter' || key === 'F2') begin(line, column);
    else if (key.length === 1 || key === 'Delete' || key === 'Backspace')
      begin(line, column, key.length === 1 ? key : '');
    else return;
    event.preventDefault();
  };

  const contentOf = (line: RowLine, column: number, isActive: boolean): JSX.Element | string | undefined => {
    const { row, item, fate, placement } = line;
    if (column === FATE) return fate && <span class={placement ? 'badge in' : 'badge'}>{fate}</span>;
    if (column === PIN) return item && <PinChoice desk={desk} item={item} tabIndex={isActive ? 0 : -1} />;
    if (column === REASON) return item && (demandOn(item) ?? reasonFor(item.id));
    if (editing?.key !== keyOf(row) || editing.column !== column) return textAt(row, column);
    return (
      <CellEditor
        title={`${headings[column]} in row ${row.row}`}
        text={editing.text}
        onDone={(text, step) => finish(line, column, text, step)}
      />
    );
  };
  const totalAt = ({ title, count, sums }: TotalLine, column: number): string | undefined =>
    column === name ? title : column === FATE ? count : sums.get(column);
  const classOf = (column: number): string =>
    column === REASON ? 'reason' : amounts?.some((own) => own.column === column) ? 'number' : '';

  const drawLine = (line: Line, offset: number): JSX.Element => {
    const index = first + offset;
    const isRow = 'row' in line;
    return (
      <tr
        key={keyAt(line) ?? `total ${index}`}
        aria-rowindex={index + 2}
        class={!isRow ? 'total' : line.placement ? 'in' : undefined}
      >
        {columns.map((column, place) => {
          const content = isRow ? contentOf(line, column, index === active.line) : totalAt(line, column);
          const fault = isRow && column >= 0 ? faultAt(line.row.row, column) : undefined;
          return (
            <td
              key={column}
              role={place === 0 ? 'rowheader' : 'gridcell'}
              class={fault ? 'fault' : classOf(column)}
              title={
                fault
                  ? describeFault(fault)
                  : typeof content === 'string' && content.length > NARROWEST
                    ? content
                    : undefined
              }
              data-cell={`${index},${place}`}
              tabIndex={index === tabStop && place === active.place ? 0 : -1}
              onFocusIn={() => (
                setFocus({ line: index, key: keyAt(line), column }),
                onRow(isRow ? line.row.row : undefined)
              )}
              onKeyDown={(event) => onKey(event, line, column)}
              onDblClick={() => editing || begin(line, column)}
            >
              {place === 0 && isRow && <span class="row-number">{line.row.row} </span>}
              {content}
            </td>
          );
        })}
      </tr>
    );
  };
  const drawHeading = (column: number): JSX.Element => {
    const { sortBy, isDescending } = arrangement;
    const role = (Object.keys(ROLES) as Role[]).find(
      (own) => column >= 0 && layout.reading?.columns[own] === headings[column],
    );
    const title = TITLES[column] ?? (plainHeading(headings[column]) || '(no heading)');
    const sort = (): void =>
      onArrange(
        sortBy === column && isDescending ? { sortBy: undefined } : { sortBy: column, isDescending: sortBy === column },
      );
    return (
      <th
        scope="col"
        class={column >= 0 && faultAt(headerRow, column) ? 'fault' : classOf(column)}
        style={{
          width: `calc(${((column === FATE && isWide ? WIDE_FATE : WIDTHS[column]) ?? widths[column]) + (column === name ? NUMBER_WIDTH : 0)}ch + 1.4rem)`,
        }}
        aria-sort={sortBy !== column ? undefined : isDescending ? 'descending' : 'ascending'}
      >
        {column < FATE ? (
          title
        ) : (
          <button title={headings[column]} onClick={sort}>
            {title}
          </button>
        )}
        <small>{role ? ROLES[role] : column >= ownColumnCount(layout) ? 'Computed' : '\u00a0'}</small>
      </th>
    );
  };
  const spacer = (height: number): JSX.Element | false =>
    height > 0 && <tr aria-hidden="true" style={{ height: `${height * ROW_HEIGHT}px` }} />;

  return (
    <div class="grid" ref={scroller} aria-busy={desk.planned && desk.isStale}>
      <table role="grid" aria-label="The table" aria-rowcount={count + 2}>
        <thead>
          <tr aria-rowindex={1}>{columns.map(drawHeading)}</tr>
        </thead>
        <tbody>
          {spacer(first)}
          {visible.map(drawLine)}
          {spacer(count - end)}
        </tbody>
        {desk.planned?.answer.selected && (
          <tfoot>
            <tr class="total" aria-rowindex={count + 2}>
              {columns.map((column) => (
                <td class={classOf(column)}>{totalAt(lines[count] as TotalLine, column)}</td>
              ))}
            </tr>
          </tfoot>
        )}
      </table>
      {count === 0 && <p class="remark">No row matches.</p>}
    </div>
  );
}
