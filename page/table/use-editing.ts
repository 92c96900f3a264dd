import { useRef } from 'preact/hooks';
import type { Desk } from '../parts/desk.js';
import { cellsOf, checkSameMeaning, Complaint, replacing, uploadOf, type Read, type Rows } from '../state/index.js';

/** Changes the rows of `cellsOf(read)`, and says whether it did. With `movesRows`, rows that have no id lose their pins. */
export type Edit = (change: (rows: Rows) => Rows, movesRows?: boolean) => Promise<boolean>;

/** Changes are made one after the other, since the first has to wait until the file's cells are known to mean the same. */
export function useEditing({ api, apply, notify }: Desk, read: Read): Edit {
  const queue = useRef<Promise<unknown>>(Promise.resolve());
  const checked = useRef<Read>(undefined);
  const edit: Edit = async (change, movesRows = false) => {
    const cells = cellsOf(read);
    if (read.source !== cells && checked.current !== read)
      checkSameMeaning(read, await api.read(uploadOf(cells, read.parameters)));
    checked.current = read;
    apply((plan) => {
      const base = plan.source === read.source ? cells : plan.source;
      if (base.type !== 'cells' || base.name !== cells.name || base.rows.length !== cells.rows.length)
        throw new Complaint('The table was still being read, so that change was not made. Make it again.');
      const source = { ...base, rows: change(base.rows) };
      return movesRows && !read.reading?.columns.id ? replacing(source, false)(plan) : { ...plan, source };
    });
    if (read.reading?.summaries)
      notify(
        'This table has summaries. Where one repeats the sum of its parts, change that sum too, or it counts beside them.',
      );
    return true;
  };
  return (...parameters) =>
    (queue.current = queue.current
      .then(() => edit(...parameters))
      .catch(({ message }: Error) => (notify(message), false)));
}
