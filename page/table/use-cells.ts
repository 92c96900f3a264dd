import { useMemo, useState } from 'preact/hooks';
import type { Row } from '../parts/columns.js';
import type { Desk } from '../parts/desk.js';
import { ownColumnCount, placesOf, type Read } from '../state/index.js';

export interface Cells {
  /** A row's place among the cells that can be changed, which the first change leaves as it is. Negative for any other. */
  readonly keyOf: (row: Row) => number;
  /** What the plan has in a cell, even before the service has read that. */
  readonly textAt: (row: Row, column: number) => string;
  /** Shows a text until its `change` has been made or refused. */
  readonly type: (row: Row, column: number, text: string, change: Promise<unknown>) => void;
}

export function useCells({ plan: { source } }: Desk, read: Read): Cells {
  const places = useMemo(() => placesOf(read), [read]);
  const [typed, setTyped] = useState<{ key: number; column: number; text: string }[]>([]);
  const keyOf = (row: Row): number => places.get(row) ?? -row.row;
  const rowCount = read.source.type === 'cells' ? read.source.rows.length : places.size + 1;
  const newer = source !== read.source && source.type === 'cells' && source.rows.length === rowCount ? source.rows : [];
  return {
    keyOf,
    textAt: (row, column) =>
      typed.findLast((own) => own.key === keyOf(row) && own.column === column)?.text ??
      ((column < ownColumnCount(read) && newer[keyOf(row)]) || row.cells)[column] ??
      '',
    type(row, column, text, change) {
      const entry = { key: keyOf(row), column, text };
      setTyped((all) => [...all, entry]);
      void change.finally(() => setTyped((all) => all.filter((own) => own !== entry)));
    },
  };
}
