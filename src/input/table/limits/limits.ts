// From a table's limits to budgets and rules. A sum is a budget, and a count is a rule unless it is for periods.
import type { Goal, Reading, StatedLimit } from '../../../generated/types.js';
import { floats, sequence } from '../../../support/arrays.js';
import { tidy } from '../../../support/decimal.js';
import { quote } from '../../../support/errors.js';
import { sparseOf } from '../../../support/sparse.js';
import { badParameter } from '../../parameters.js';
import type { Grid } from '../cells/cells.js';
import { describeBroken, isBroken, type Column } from '../cells/column.js';
import type { Circumstances } from '../circumstances.js';
import { OPEN, type Rows } from '../extent/rows.js';
import { type Formulas } from '../formulas/computed.js';
import { warnOfIdle, warnOfProportion } from '../request/proportion.js';
import type { Usage } from '../roles/roles.js';
import { readAmount } from '../values/amount.js';
import type { NumberColumn } from '../values/numbers.js';
import type { Values } from '../values/values.js';
import { countIn, rangeOf, shareIn, shareOfTotal, wholeRangeOf } from './amounts.js';
import { SIDES } from './budgets.js';
import { Demands } from './demands.js';
import type { GoalSentence } from './goals.js';
import { groupsOf, warnOfOddGroups, type Group } from './groups.js';
import type { ResolvedSentence, StatedLimits } from './resolve.js';
import { quoteSentence, type Sentence } from './sentence.js';
import { itemsWhere } from './where.js';

const MOST_NAMES_SHOWN = 20;
const LONGEST_NAME_PART = 100;

/** Linear for each limit, except that each group's share has a use for every item. */
export function readLimits(
  table: Circumstances & Grid & Usage & Formulas & StatedLimits,
  values: Values,
  rows: Rows,
  quantity: Float64Array | undefined,
): { demands: Demands; limits: Required<Reading>['limits']; groups: StatedLimit['groups'][]; goals: Goal[] } {
  const reader = new LimitReader(table, values, rows, quantity);
  reader.readBudgetColumns();
  const groups = table.sentences.map((limit) => reader.read(limit));
  const limits = table.sentences.map(({ sentence, measure }, place) => {
    const names = groups[place].map(({ name }) => name);
    if (sentence.periods && measure === undefined) for (const name of names) reader.demands.periodCounts.add(name);
    const kind = becomesRules(sentence, table) ? 'rules' : 'budgets';
    return { sentence: sentence.text, [kind]: names.length, names: names.slice(0, MOST_NAMES_SHOWN) };
  });
  return { demands: reader.demands, limits, groups, goals: table.goals.map((goal) => reader.readGoal(goal)) };
}

/** A rule counts items whatever their modes and periods. */
function becomesRules({ measure, shareOf, periods }: Sentence, { roles }: Usage): boolean {
  return measure === undefined && shareOf !== 'plan' && !periods && roles.mode.length === 0;
}

type NamedGroup = Group & { readonly name: string };

class LimitReader {
  readonly demands: Demands;
  private readonly allItems: number[];

  constructor(
    private readonly table: Circumstances & Grid & Usage & Formulas & StatedLimits,
    private readonly values: Values,
    private readonly rows: Rows,
    private readonly quantity: Float64Array | undefined,
  ) {
    this.demands = new Demands(table.limits);
    this.allItems =
      table.budgets.length + table.sentences.length + table.goals.length > 0 ? [...sequence(rows.lines.length)] : [];
  }

  readBudgetColumns(): void {
    for (const budget of this.table.budgets) {
      const reading = this.readingAt(budget.index);
      const sides = SIDES.filter((side) => budget[side] !== undefined);
      const range = Object.fromEntries(sides.map((side) => [side, this.amountOf(side, budget[side]!, reading)]));
      const uses = this.usesOf(reading, this.allItems);
      if (range.atMost !== undefined) warnOfProportion('`atMost`', range.atMost, reading, this.table, this.rows);
      const name = this.demands.addBudget(
        reading.column.heading,
        { range },
        sparseOf(uses),
        `\`${sides[0]}\``,
        reading,
      );
      if (range.atMost !== undefined && this.demands.isAlwaysKept(name, this.quantity))
        warnOfIdle('`atMost`', `on ${quote(name)} `, this.table.warnings);
    }
  }

  /** Gives the budgets or the rules that the limit becomes. */
  read(limit: ResolvedSentence): StatedLimit['groups'] {
    const { sentence, measure, per } = limit;
    const source = `the limit ${quoteSentence(sentence.text)}`;
    const columns = per.map((indices) => this.table.calculator.columnAt(indices));
    const groups = this.groupsOf(limit, columns, source);
    const reading = measure === undefined ? undefined : this.readingAt(measure);
    const nameOf = ({ cells }: Group): string => {
      const parts = cells.map((cell, place) => `${columns[place].heading}: ${cell}`.slice(0, LONGEST_NAME_PART));
      const subject = `${sentence.shareOf === 'plan' ? 'share of ' : ''}${reading?.column.heading.slice(0, LONGEST_NAME_PART) ?? 'items'}`;
      const where = sentence.where ? ` where ${sentence.where.text.slice(0, LONGEST_NAME_PART)}` : '';
      return `${subject}${parts.length > 0 ? ` (${parts.join(', ')})` : ''}${where}`;
    };
    const named = groups.map((group) => ({ ...group, name: nameOf(group) }));
    const ruleCount = this.demands.rules.length;
    const names =
      sentence.shareOf === 'plan'
        ? this.readShares(sentence, named, source, reading)
        : reading
          ? this.readSums(sentence, named, source, reading)
          : this.readCounts(sentence, named, source);
    const isIdle = becomesRules(sentence, this.table)
      ? this.demands.rules
          .slice(ruleCount)
          .every(({ of, atLeast, atMost = Infinity }) => !atLeast && atMost >= of.length)
      : names.every((name) => this.demands.isAlwaysKept(name, this.quantity));
    // A floor of 0 is a way to have a total reported.
    if (isIdle && names.length > 0 && Number.parseFloat(sentence.amount) !== 0)
      warnOfIdle(`The limit ${quoteSentence(sentence.text)}`, '', this.table.warnings, sentence.shareOf === 'plan');
    return names.map((name, place) => ({ name, words: groups[place].cells }));
  }

  /** The profit's and the size's own columns are those totals. Any other gets a name among the uses. */
  readGoal({ sentence, measure, where }: ResolvedSentence<GoalSentence>): Goal {
    const { text, direction, countsChanges, within } = sentence;
    const source = `the goal ${quoteSentence(text)}`;
    const reading = measure === undefined ? undefined : this.readingAt(measure);
    const role = (['profit', 'size'] as const).find((own) => reading && !where && reading === this.values.numbers[own]);
    if (countsChanges || role) return { [direction]: role ?? 'changes', within };
    const complain = (item: number, detail: string): void => this.complain(item, undefined, `In ${source}: ${detail}`);
    const items = where ? itemsWhere(where, source, this.table, this.rows, complain) : this.allItems;
    if (items.length === 0)
      this.table.warnings.stress('limits', `The \`goal\` ${quoteSentence(text)} matches no row. Check its spelling.`);
    const isCounted = new Set(reading ? [] : this.linesCounted(items));
    const values = reading
      ? this.usesOf(reading, items)
      : Float64Array.from(items, (item) => Number(isCounted.has(this.rows.lines[item])));
    const name = `${reading?.column.heading ?? 'items'}${sentence.where ? ` where ${sentence.where.text}` : ''}`.slice(
      0,
      2 * LONGEST_NAME_PART,
    );
    // So that the name is known even if nothing matches.
    const uses =
      items.length > 0
        ? { indices: Int32Array.from(items), values }
        : sparseOf(floats(Math.min(1, this.allItems.length)));
    return { [direction]: `uses.${this.demands.addBudget(name, undefined, uses, source, reading)}`, within };
  }

  private readShares(sentence: Sentence, groups: NamedGroup[], source: string, reading?: NumberColumn): string[] {
    const usesOf = this.shareOf(sentence, reading);
    return groups.map((group) =>
      this.demands.addBudget(
        group.name,
        { range: rangeOf(sentence, 0), periods: sentence.periods },
        sparseOf(usesOf(group)),
        source,
        reading,
      ),
    );
  }

  private readCounts(sentence: Sentence, groups: NamedGroup[], source: string): string[] {
    const range =
      sentence.shareOf === 'all'
        ? wholeRangeOf(sentence, shareOfTotal(sentence, this.linesCounted(this.firstModes()).length))
        : rangeOf(sentence, countIn(sentence));
    return groups.map(({ name, members }) => {
      const lines = this.linesCounted(members);
      if (!becomesRules(sentence, this.table)) {
        const isCounted = new Set(lines);
        const values = Float64Array.from(members, (item) => Number(isCounted.has(this.rows.lines[item])));
        return this.demands.addBudget(
          name,
          { range, periods: sentence.periods },
          { indices: Int32Array.from(members), values },
          source,
        );
      }
      this.demands.addRule({ name, of: lines.map((line) => this.values.ids.at(line)), ...range }, source);
      return name;
    });
  }

  private readSums(sentence: Sentence, groups: NamedGroup[], source: string, reading: NumberColumn): string[] {
    const total = (): number => tidy(this.usesOf(reading, this.firstModes()).reduce((sum, own) => tidy(sum + own), 0));
    const amount =
      sentence.shareOf === 'all' ? shareOfTotal(sentence, total()) : this.amountOf('limit', sentence.amount, reading);
    const uses = groups.map(({ members }) => ({
      indices: Int32Array.from(members),
      values: this.usesOf(reading, members),
    }));
    if (sentence.sides.includes('atMost') && groups.length > 0)
      warnOfProportion(`The limit ${quoteSentence(sentence.text)}`, amount, reading, this.table, this.rows);
    return groups.map(({ name }, place) =>
      this.demands.addBudget(
        name,
        { range: rangeOf(sentence, amount), periods: sentence.periods },
        uses[place],
        source,
        reading,
      ),
    );
  }

  /** The items that meet the limit's condition, in their groups. A limit on none of them is most likely mistyped. */
  private groupsOf({ sentence, where }: ResolvedSentence, columns: Column[], source: string): Group[] {
    const { lines } = this.rows;
    const complain = (item: number, detail: string): void => this.complain(item, undefined, `In ${source}: ${detail}`);
    const items = where ? itemsWhere(where, source, this.table, this.rows, complain) : this.allItems;
    const groups = groupsOf(columns, lines, items).filter(({ members }) => members.length > 0);
    for (const { cells, members } of groups) {
      const place = cells.findIndex((cell, own) => isBroken(cell) && columns[own].failures.size === 0);
      for (const item of place < 0 ? [] : members)
        this.complain(item, columns[place], describeBroken(quote(cells[place])));
    }
    warnOfOddGroups(groups, this.table.warnings);
    if (groups.length > 0) return groups;
    const isIdle = !sentence.sides.includes('atLeast') || Number.parseFloat(sentence.amount) === 0;
    if (!isIdle) this.table.faults.throwIfAny();
    if (!isIdle)
      throw badParameter(
        'limit',
        `${quoteSentence(sentence.text)}: It matches no row, so no plan can meet it. Check its spelling.`,
      );
    this.table.warnings.stress(
      'limits',
      `The \`limit\` ${quoteSentence(sentence.text)} matches no row. Check its spelling.`,
    );
    return [];
  }

  /** A group has a share p of the total if (1 − p) of what it uses makes up for p of what all others use. */
  private shareOf(sentence: Sentence, reading: NumberColumn | undefined): (group: Group) => Float64Array {
    const { part, whole } = shareIn(sentence);
    // A third has no decimal, so the uses of a fraction stay multiplied by its denominator.
    const divisor = sentence.denominator === undefined ? whole : 1;
    const isCounted = new Set(reading ? [] : this.linesCounted(this.allItems));
    const amounts = reading
      ? this.usesOf(reading, this.allItems)
      : Float64Array.from(this.rows.lines, (line) => Number(isCounted.has(line)));
    const outside = amounts.map((own) => tidy((own * -part) / divisor) + 0);
    return ({ members }) => {
      const uses = outside.slice();
      for (const item of members) uses[item] = tidy((amounts[item] * tidy(whole - part, whole)) / divisor);
      return uses;
    };
  }

  /** A total over all items has each once, in its first mode. */
  private firstModes(): number[] {
    const seen = new Set<string>();
    const isNew = (item: number): boolean => seen.size < seen.add(this.values.ids.at(this.rows.lines[item])).size;
    return this.table.roles.mode.length > 0 ? this.allItems.filter(isNew) : this.allItems;
  }

  /** The lines of some items, without a summary whose part is among them. */
  private linesCounted(items: number[]): number[] {
    const lines = items.map((item) => this.rows.lines[item]);
    return this.rows.summaries?.innermost(lines) ?? lines;
  }

  /** An empty cell or a dash uses nothing. */
  private usesOf(reading: NumberColumn, items: number[]): Float64Array {
    const { column, numbers } = reading;
    const { lines, fate } = this.rows;
    const uses = floats(items.length);
    items.forEach((item, place) => {
      const line = lines[item];
      uses[place] = numbers[line] || 0;
      if (!Number.isNaN(numbers[line]) || fate[line] !== OPEN) return;
      if (!/^[-–—]?$/.test(column.cells.at(line))) this.complain(item, column, reading.faultAt(line));
      else if (column.index >= this.table.header.headings.length) this.warnOfEmpty(column);
    });
    return uses;
  }

  private warnOfEmpty({ heading }: Column): void {
    const warning = `The computed ${quote(heading)} is empty in some rows, which use none of its limit. To give them a number, test with ISBLANK.`;
    if (!this.table.warnings.hasAbout(warning)) this.table.warnings.stress('limits', warning);
  }

  private readingAt(index: number): NumberColumn {
    return this.values.amounts.get(this.table.cells.columns[index])!;
  }

  private amountOf(parameter: string, text: string, reading: NumberColumn): number {
    return readAmount(parameter, text, reading, this.values.convention, this.table.warnings);
  }

  private complain(item: number, column: Column | undefined, detail: string): void {
    const line = this.rows.lines[item];
    if (this.rows.fate[line] === OPEN)
      this.table.faults.add(`/items/${item}/uses`, this.table.cells.rows[line], column?.heading, detail);
  }
}
