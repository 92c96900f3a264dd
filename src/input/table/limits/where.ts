// The items that meet a limit's condition, and a word on those that only just miss it.
import { indicesWhere } from '../../../support/arrays.js';
import { quote, quoteAll } from '../../../support/errors.js';
import { folded } from '../../../support/words.js';
import type { Rows } from '../extent/rows.js';
import type { Resolved } from '../formulas/calculator.js';
import { wordsSoughtIn } from '../formulas/parse.js';
import { EMPTY, Failure, truthOf } from '../formulas/values.js';
import type { Circumstances } from '../circumstances.js';
import type { Grid } from '../cells/cells.js';
import type { Formulas } from '../formulas/computed.js';
import type { Usage } from '../roles/roles.js';
import { wordsListedIn } from './groups.js';

/** `source` names the limit. Linear. */
export function itemsWhere(
  where: Resolved,
  source: string,
  { roles, calculator, cells, warnings }: Circumstances & Grid & Usage & Formulas,
  { lines }: Rows,
  complain: (item: number, detail: string) => void,
): number[] {
  const condition = calculator.compile(where);
  const undecided: number[] = [];
  const items = indicesWhere(lines.length, (item) => {
    const truth = truthOf(condition(lines[item]));
    if (truth instanceof Failure) complain(item, truth.detail);
    if (truth === EMPTY) undecided.push(lines[item]);
    return truth === true;
  });

  const inSpreadsheet = undecided.length > 0 ? calculator.compile(where, true) : condition;
  const missed = undecided.find((line) => truthOf(inSpreadsheet(line)) === true);
  if (missed !== undefined)
    warnings.stress(
      'limits',
      `Row ${cells.rows[missed]} does not count for ${source}, since an empty cell is neither more nor less than a number. If it means 0, write IF(ISBLANK([Heading]),0,[Heading]).`,
    );
  for (const { heading, word } of wordsSoughtIn(where.formula)) {
    const { sample, index } = calculator.columnAt(where.indicesOf.get(heading)!);
    if (index === roles.mode.at(0)?.index) continue;
    const lists = [...sample.keys()].filter((cell) => wordsListedIn(cell).includes(folded(word)));
    if (lists.length > 0 && !warnings.hasAbout(`Under ${quote(heading)}, `))
      warnings.stress(
        'limits',
        `Under ${quote(heading)}, a cell that lists several words does not equal ${quote(word)}, in ${source}: ${quoteAll(lists, 5)}. Give such a row one word, or test with CONTAINS.`,
      );
  }
  return items;
}
