// From a file's sheets to a table whose columns are read, computed and given their roles.
import { suggest } from '../../instance/suggest.js';
import { quote } from '../../support/errors.js';
import { badParameter, type Parameters } from '../parameters.js';
import { Cells, type Grid } from './cells/cells.js';
import type { Column } from './cells/column.js';
import type { Circumstances, Sheets } from './circumstances.js';
import { readConditions, type Filters } from './extent/conditions.js';
import { demandRows, findHeader, rankHeadings, type Clues, type Header } from './extent/header.js';
import { Faults } from './faults.js';
import { Calculator } from './formulas/calculator.js';
import { parseComputations, resolveComputations, type Computation, type Formulas } from './formulas/computed.js';
import { cellsIn } from './formulas/parse.js';
import { Headings } from './formulas/references.js';
import { readBudgetColumns } from './limits/budgets.js';
import { parseGoals, type GoalSentence } from './limits/goals.js';
import { resolveSentences, type StatedLimits } from './limits/resolve.js';
import { headingsIn, parseSentences, type Sentence } from './limits/sentence.js';
import { BLANKS } from './request/items.js';
import { hasCapacity } from './request/periods.js';
import { normalize, RANKS } from './roles/headings.js';
import { assignRoles, type Usage } from './roles/roles.js';
import { readAmount } from './values/amount.js';
import { findConvention } from './values/convention.js';
import { openLinkTable, type LinkSource } from './values/link-table.js';
import { isBlank } from './values/numbers.js';
import { ROLES } from './vocabulary.js';

/** Each part of the result belongs to the step that finds it. A later step asks only for the parts that it reads. */
export function openTable(
  sheets: Sheets,
  circumstances: Circumstances,
  modeIndex?: number,
): Circumstances & Grid & Usage & Formulas & Filters & StatedLimits & LinkSource {
  const { parameters, operation, warnings } = circumstances;
  const [computations, parsedSentences, parsedGoals] = [
    parseComputations(parameters),
    parseSentences(parameters),
    parseGoals(parameters),
  ];
  const clues = {
    parameters,
    mentioned: [...mentionedIn(computations, [...parsedSentences, ...parsedGoals]), ...(parameters.stageColumn ?? [])],
  };
  const found = findHeader(sheets.items, { ...clues, hasLinks: sheets.links !== undefined }, warnings);
  demandRows(found, clues);

  const known = new Headings(found.headings);
  const resolved = resolveComputations(computations, known);
  const [sentences, goals] = [
    resolveSentences('limit', parsedSentences, known),
    resolveSentences('goal', parsedGoals, known),
  ];
  const headings = known.all;
  const header = { ...found, ranks: rankHeadings(headings, parameters) };
  const conditions = readConditions(parameters, headings);
  const budgets = readBudgetColumns(parameters, headings);
  const measures = new Set([...sentences, ...goals].flatMap(({ measure }) => measure ?? []));
  if (!hasCapacity(parameters))
    dropSizeGuesses(
      header,
      budgets.map(({ index }) => index),
      [...measures],
    );

  const formulas = [...resolved, ...[...sentences, ...goals].flatMap(({ where }) => where ?? [])];
  const stages = findStages(parameters, headings);
  const limited = [...new Set([...budgets.map(({ index }) => index), ...measures, ...stages])];
  const compared = [
    ...conditions.flatMap(({ indices }) => indices),
    ...sentences.flatMap(({ per }) => per.flat()),
    ...formulas.flatMap(({ formula, indicesOf }) =>
      cellsIn(formula).flatMap(({ heading, isNumber }) => (isNumber ? [] : indicesOf.get(heading)!)),
    ),
  ];
  const consulted = new Set([...compared, ...formulas.flatMap(({ operands }) => operands)]);
  const isWanted = (index: number): boolean =>
    ROLES.some((role) => header.ranks[role][index] < RANKS.none) || consulted.has(index) || limited.includes(index);
  const faults = new Faults();
  const cells = new Cells(header, isWanted, circumstances, faults, modeIndex);
  const ofFile = (indices: number[]): Column[] => [...new Set(indices)].flatMap((index) => cells.columns[index] ?? []);

  const operands = ofFile(formulas.flatMap((formula) => formula.operands));
  const witnesses = ofFile(
    [...headings.keys()].filter((index) => limited.includes(index) || isSurelyNumber(header, index)),
  );
  const convention =
    parameters.decimalSeparator ??
    (operands.length > 0
      ? findConvention([...witnesses, ...operands], { ...circumstances, header, cells })
      : undefined);
  const calculator = new Calculator(cells, operands, convention);
  for (const role of computations.length > 0 ? (['size', 'profit'] as const) : [])
    fillBlanks(role, header, cells, calculator, circumstances);
  const computed = computations.map((own, place) => ({
    ...own,
    column: calculator.addColumn(own.heading, resolved[place]),
  }));
  warnings.note('numbers', ...operands.flatMap((column) => calculator.numbersOf(column).warnings));

  const needsNumbers = operation !== 'recognize';
  const roles = assignRoles(header, cells.columns, parameters, needsNumbers);
  return {
    ...circumstances,
    ...{ header, headings, cells, roles, faults, needsNumbers, conditions, budgets, sentences, calculator, computed },
    goals,
    linkTable: openLinkTable(sheets.links, circumstances),
    limited: ofFile(limited),
    stages: stages.map((index) => cells.columns[index]),
    consulted: new Set(ofFile([...consulted])),
    compared: new Set(ofFile(compared)),
  };
}

function findStages(
  { stageColumn = [], sizeColumn = 'none', durationColumn = 'none' }: Parameters,
  headings: string[],
): number[] {
  const rival = sizeColumn !== 'none' ? 'sizeColumn' : durationColumn !== 'none' ? 'durationColumn' : undefined;
  if (rival && stageColumn.length > 0)
    throw badParameter('stageColumn', `Stages stand in place of \`${rival}\`. Keep one of the two.`);
  return stageColumn.map((name) => {
    const index = headings.findIndex((heading) => heading && normalize(heading) === normalize(name));
    if (index >= 0) return index;
    throw badParameter('stageColumn', `There is no column ${quote(name)}. ${suggest(name, headings.filter(Boolean))}`);
  });
}

function mentionedIn(computations: Computation[], sentences: (Sentence | GoalSentence)[]): Clues['mentioned'] {
  const inFormulas = computations.flatMap(({ formula }) => cellsIn(formula).map(({ heading }) => heading));
  return [...new Set([...inFormulas, ...sentences.flatMap(headingsIn)])];
}

/** With no capacity, a column that has a budget is no guess at the size. Nor is `Cost (2027)` beside `Cost (2028)`. */
function dropSizeGuesses({ ranks: { size } }: Header, budgeted: number[], measured: number[]): void {
  const isGuess = (index: number): boolean => size[index] > RANKS.first && size[index] < RANKS.none;
  const rivals = measured.filter(
    (index) => isGuess(index) && size.some((rank, other) => other !== index && rank === size[index]),
  );
  for (const index of [...budgeted.filter(isGuess), ...rivals]) size[index] = RANKS.none;
}

/** What an empty size or profit stands for counts in formulas too. So the negative of a cost is right in every row. */
function fillBlanks(
  role: keyof typeof BLANKS,
  { ranks }: Header,
  { columns }: Cells,
  calculator: Calculator,
  { parameters, warnings }: Circumstances,
): void {
  const [text = 'exclude', best] = [parameters[BLANKS[role]], Math.min(...ranks[role])];
  const column = columns[ranks[role].indexOf(best)];
  if (text === 'exclude' || best === RANKS.none || !calculator.operands.includes(column)) return;
  const reading = calculator.numbersOf(column);
  const amount = readAmount(BLANKS[role], text, reading, calculator.convention, warnings);
  reading.numbers.forEach((number, line) => {
    if (Number.isNaN(number) && isBlank(column.cells.at(line))) reading.numbers[line] = amount;
  });
}

/** Whether no column fits the size or the profit better. */
function isSurelyNumber({ ranks }: Header, index: number): boolean {
  return [ranks.size, ranks.profit].some((rank) => rank[index] < RANKS.none && rank[index] === Math.min(...rank));
}
