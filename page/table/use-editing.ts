import { useRef } from 'preact/hooks';
import type { Desk } from '../parts/desk.js';
import { cellsOf, checkSameMeaning, Complaint, uploadOf, type Edit, type Read } from '../state/index.js';

/** Makes a change to the cells of `read`, and says whether it did. */
export type Editor = (edit: Edit) => Promise<boolean>;

/** Changes are made one after the other, since the first has to wait until the file's cells are known to mean the same. */
export function useEditing({ api, apply, notify, whileChanging }: Desk, read: Read): Editor {
  const queue = useRef<Promise<unknown>>(Promise.resolve());
  const checked = useRef<Read>(undefined);
  const make: Editor = async (edit) => {
    const cells = cellsOf(read);
    if (read.source !== cells && checked.current !== read) {
      const again = await api.read(uploadOf(cells, read.parameters)).catch(({ message }: Error) => {
        throw new Complaint(`That change was not made. ${message}`);
      });
      checkSameMeaning(read, again);
    }
    checked.current = read;
    apply((plan) => {
      const base = plan.source === read.source ? cells : plan.source;
      if (base.type !== 'cells' || base.name !== cells.name || base.rows.length !== cells.rows.length)
        throw new Complaint('The table was still being read, so that change was not made. Make it again.');
      return edit(base)(plan);
    });
    if (read.reading?.summaries)
      notify(
        'This table has summaries. Where one repeats the sum of its parts, change that sum too, or it counts beside them.',
      );
    return true;
  };
  return (edit) =>
    whileChanging(
      (queue.current = queue.current.then(() => make(edit)).catch(({ message }: Error) => (notify(message), false))),
    );
}
