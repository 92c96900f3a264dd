// Everything that the planner asks of the table, as controls.
import type { JSX } from 'preact';
import type { Desk } from '../parts/desk.js';
import { Fold, TextField } from '../parts/fields.js';
import { asking } from '../state/index.js';
import { ROLES, WORD_NUMBERS, type Role } from '../words/titles.js';
import { Goals } from './goals.js';
import { Limits } from './limits.js';
import { Score, WordNumbers } from './numbers.js';
import { Periods } from './periods.js';
import { applies, Setting, type Name } from './setting.js';

const MOST_PERCENT = 1000;
const OF_ROWS: Name[] = [
  'doneWhere',
  'includeWhere',
  'excludeWhere',
  'blankSize',
  'blankProfit',
  'summaries',
  'totalsRow',
];
const OF_LINKS: Name[] = ['constraint', 'roots', 'unknownNeeds', 'reversed', 'directed', 'needsSeparator'];
const OF_SHEETS: Name[] = ['sheet', 'linksSheet'];
const OF_LINK_SHEET: Name[] = ['linkItemColumn', 'linkNeedsColumn'];
const OF_FILE: Name[] = ['transpose', 'decimalSeparator', 'delimiter', 'encoding'];

export function QuestionPanel({ desk }: { desk: Desk }): JSX.Element {
  const { parameters, question, apply, notify } = desk;
  const isTable = applies('limit', desk);
  const settings = (names: Name[]): JSX.Element[] =>
    names.map((name) => <Setting key={name} name={name} desk={desk} />);
  const titled = (title: string, names: Name[]): string => {
    const count = names.filter((name) => applies(name, desk)).flatMap((name) => parameters[name] ?? []).length;
    return count > 0 ? `${title} (${count})` : title;
  };
  const setScale = (text: string): void => {
    const scale = Number(text.replace(/\s*%$/, '').replace(',', '.') || 100);
    if (scale > 0 && scale <= MOST_PERCENT) apply(asking({ scale }));
    else notify(`“${text}” is no share of the capacities. Give one above 0% and up to ${MOST_PERCENT}%.`);
  };
  const roles: Name[] = [...(Object.keys(ROLES) as Role[]).map((role) => `${role}Column` as const), 'stageColumn'];
  const ofFile = [
    ...OF_SHEETS.filter((name) => parameters[name] ?? desk.read?.table?.sheets),
    ...OF_LINK_SHEET.filter((name) => parameters[name] ?? parameters.linksSheet),
    ...OF_FILE,
  ];
  const isWide = matchMedia('(min-width: 60rem)').matches;

  return (
    <aside class="card question" aria-label="Your question">
      <div class="line">
        {settings(['capacity'])}
        <TextField title="Scale all capacities" value={`${question.scale}%`} onValue={setScale} />
      </div>
      <Fold title={titled('Periods', ['period'])} isOpen={isWide && isTable}>
        <Periods desk={desk} />
      </Fold>
      {(isTable || Boolean(question.easings?.length)) && (
        <Fold title={titled('Limits', ['limit'])} isOpen={isWide}>
          <Limits desk={desk} />
        </Fold>
      )}
      <Fold title="Goals" isOpen={isWide}>
        <Goals desk={desk} />
      </Fold>
      <Fold
        title={titled('How the table is read', ['column', 'objective', ...roles, ...OF_ROWS, ...OF_LINKS, ...ofFile])}
      >
        <Fold title={titled('Sizes and values', ['column', 'objective'])}>
          {isTable && (
            <>
              <Fold title={WORD_NUMBERS}>
                <WordNumbers desk={desk} />
              </Fold>
              <Fold title="A score from columns">
                <Score desk={desk} />
              </Fold>
            </>
          )}
          {settings(['column', 'objective'])}
        </Fold>
        {isTable && <Fold title={titled('Columns', roles)}>{settings(roles)}</Fold>}
        {isTable && <Fold title={titled('Rows', OF_ROWS)}>{settings(OF_ROWS)}</Fold>}
        <Fold title={titled('Links', OF_LINKS)}>{settings(OF_LINKS)}</Fold>
        <Fold title={titled('File', ofFile)}>{settings(ofFile)}</Fold>
      </Fold>
    </aside>
  );
}
