// How the table was read: its first rows and those at fault, with each column's role above it.
import type { JSX } from 'preact';
import type { Fault, Reading as Understood, SourceTable } from '../src/generated/types.js';
import { ROLES, Setting, TITLES, type Settings } from './settings.js';

const SHOWN_ROWS = 4;

interface Properties {
  readonly table: SourceTable;
  readonly reading: Understood | undefined;
  readonly faults: Fault[];
  readonly settings: Settings;
}

export function Reading({ table, reading, faults, settings }: Properties): JSX.Element {
  const { parameters, change } = settings;
  const roles = Object.keys(ROLES) as (keyof typeof ROLES)[];
  const roleOf = (heading: string): string | undefined =>
    roles.find((role) => (parameters[`${role}Column`]?.[0] ?? reading?.columns[role]) === heading);
  const assign = (heading: string, role: string): void => {
    const former = roleOf(heading);
    // A role that is only forgotten would be guessed again.
    const freed = former && {
      [`${former}Column`]: role || ['group', 'quantity', 'parent'].includes(former) ? [] : ['none'],
    };
    change({ ...freed, ...(role && { [`${role}Column`]: [heading] }) });
  };
  const faultAt = (row: number, heading: string): Fault | undefined =>
    faults.find((fault) => fault.row === row && (fault.column ?? heading) === heading);
  const rows = table.rows.filter(({ row }, index) => index < SHOWN_ROWS || faults.some((fault) => fault.row === row));
  const others = Object.keys(TITLES).filter((name) => !name.endsWith('Column') && (name !== 'sheet' || table.sheets));

  return (
    <>
      <div class="scroller" tabIndex={0} role="region" aria-label="The first rows of the table">
        <table class="cells">
          <thead>
            <tr>
              <th scope="col">Row</th>
              {table.headings.map((heading) => (
                <th scope="col" class={faultAt(table.headerRow, heading) ? 'fault' : roleOf(heading) && 'used'}>
                  <span>{heading || '(no heading)'}</span>
                  {heading && (
                    <select
                      aria-label={`Role of ${heading}`}
                      value={roleOf(heading) ?? ''}
                      onChange={(event) => assign(heading, event.currentTarget.value)}
                    >
                      <option value="">
                        {!reading ? '(automatic)' : reading.budgets?.includes(heading) ? 'Budget' : 'Not used'}
                      </option>
                      {roles.map((role) => (
                        <option value={role}>{ROLES[role]}</option>
                      ))}
                    </select>
                  )}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map(({ row, cells }) => (
              <tr>
                <th scope="row">{row}</th>
                {table.headings.map((heading, column) => (
                  <td class={faultAt(row, heading) && 'fault'} title={faultAt(row, heading)?.detail}>
                    {cells[column]}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <details class="more">
        <summary>More budgets, finished rows and other settings</summary>
        <div class="settings">
          {others.map((name) => (
            <Setting name={name} settings={settings} />
          ))}
        </div>
      </details>
    </>
  );
}
