// The whole plan for paper: every limit and every row. It is drawn only when the browser is about to print.
import { render, type JSX } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { plainHeading } from '../../src/support/units.js';
import { usageOf } from '../../src/support/usage.js';
import type { Planned } from '../service/use-outcome.js';
import { arranged, columnsOf, FATE, rowLinesOf, type RowLine, type TotalLine } from '../table/lines.js';
import { describeUse, namedIn } from '../words/limits.js';
import { describeAmount, valueOf } from '../words/measures.js';
import { describeQuestion } from '../words/question.js';
import { Summary } from '../workspace/summary.js';

/** Of a wider table, only the columns that the plan rests on are printed. */
const MOST_COLUMNS = 10;

export function usePrintout(planned: Planned | undefined): void {
  useLayoutEffect(() => {
    const paper = document.querySelector('.printout')!;
    const listening = new AbortController();
    addEventListener('beforeprint', () => render(planned && <Printout planned={planned} />, paper), listening);
    addEventListener('afterprint', () => render(null, paper), listening);
    return () => listening.abort();
  }, [planned]);
}

function Printout({ planned }: { planned: Planned }): JSX.Element {
  const { read, request, answer, question } = planned;
  const { headings, amounts, naming } = read.table;
  const mentions = [...Object.values(read.reading?.columns ?? {}), ...Object.values(question.parameters).flat()];
  const isUsed = (column: number): boolean =>
    headings[column] !== '' && mentions.some((text) => text.includes(headings[column]));
  const columns = columnsOf(read).filter(
    (column, place) => headings.length <= MOST_COLUMNS || place === 0 || isUsed(column),
  );
  const lines = arranged(read, rowLinesOf(read, planned), { search: '', filter: '', groupBy: '', sortBy: FATE });
  const total = lines.pop() as TotalLine;
  const usages = usageOf(request, answer);
  const classOf = (column: number): string | undefined =>
    column === naming?.id ? 'id' : amounts?.some((own) => own.column === column) ? 'number' : undefined;
  const omitted = headings.filter((heading, column) => heading && !columns.includes(column)).map(plainHeading);
  const describeLimits = (period?: string): string =>
    usages
      .filter((usage) => usage.period === period)
      .map((usage) => `${namedIn(read, usage).title}: ${describeUse(namedIn(read, usage), usage)}`)
      .join('; ');
  return (
    <>
      <h1>{read.source.name}</h1>
      <Summary outcome={{ planned: { ...planned, search: undefined }, isStale: false }} />
      {answer.selected && <p>{describeLimits()}</p>}
      {answer.periods?.map(({ name, profit }) => (
        <p>
          <strong>{name}</strong> {describeAmount(valueOf(read), profit)}. {describeLimits(`${name}`)}
        </p>
      ))}
      <ul class="remark">
        {describeQuestion(read, question).map((line) => (
          <li>{line}</li>
        ))}
      </ul>
      {omitted.length > 0 && <p class="remark">These columns are not printed: {omitted.join(', ')}.</p>}
      <table>
        <thead>
          <tr>
            <th>Plan</th>
            {columns.map((column) => (
              <th class={classOf(column)}>{plainHeading(headings[column])}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {(lines as RowLine[]).map(({ row, fate }) => (
            <tr>
              <th>{fate}</th>
              {columns.map((column) => (
                <td class={classOf(column)}>{row.cells[column]}</td>
              ))}
            </tr>
          ))}
          <tr class="total">
            <th>{total.count}</th>
            {columns.map((column, place) => (
              <td class={classOf(column)}>{place === 0 ? total.title : total.sums.get(column)}</td>
            ))}
          </tr>
        </tbody>
      </table>
    </>
  );
}
