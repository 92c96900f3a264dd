// The whole plan for paper: every limit and every row. It is drawn only when the browser is about to print.
import { render, type JSX } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { usageOf } from '../../src/support/usage.js';
import { describeUsage } from '../parts/gauges.js';
import { describeQuestion, headlineOf, plainHeading } from '../parts/words.js';
import type { Planned } from '../service/use-outcome.js';
import { arranged, columnsOf, FATE, rowLinesOf, type RowLine, type TotalLine } from '../table/lines.js';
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
  const { headings, amounts } = read.table;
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
    amounts?.some((own) => own.column === column) ? 'number' : undefined;
  const describeLimits = (period?: string): string =>
    usages
      .filter((usage) => usage.period === period)
      .map((usage) => Object.values(describeUsage(read, usage)).join(': '))
      .join('; ');
  return (
    <>
      <h1>{read.source.name}</h1>
      <Summary outcome={{ planned: { ...planned, progress: undefined }, isStale: false, stop: () => undefined }} />
      {answer.selected && <p>{describeLimits()}</p>}
      {answer.periods?.map(({ name, profit }) => (
        <p>
          <strong>{name}</strong> {headlineOf(read, profit)}. {describeLimits(`${name}`)}
        </p>
      ))}
      <ul class="remark">
        {describeQuestion(read, question).map((line) => (
          <li>{line}</li>
        ))}
      </ul>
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
