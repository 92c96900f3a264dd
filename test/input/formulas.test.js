import assert from 'node:assert/strict';
import t from 'tap';
import { KnapgraphError } from '../../dist/index.js';
import { range, seeded } from '../support/random.js';
import { property } from '../support/solver.js';
import { lines, read } from '../support/tables.js';

const ROW = lines(
  'id,profit,Cost,Share,Code,Empty,Unsure,Due,Custom field (Risk),Tag,Tag',
  'a,1,"$1,200.50",40%,007,,TBD,2027-03-31,3,web,urgent',
);

async function cellsOf(formula, body = ROW, parameters = {}) {
  return (await read(body, { column: `Result:${formula}`, ...parameters })).source.computed[0].cells;
}

t.test('formulas give what a spreadsheet gives', async (t) => {
  const cases = {
    '=-2^2': '4',
    '2^3^2': '64',
    '1+2*3&4': '74',
    '1&2="12"': 'TRUE',
    '10%*[Cost]': '120.05',
    '[share]*(1+1)%': '0.008',
    '0.1+0.2=0.3': 'TRUE',
    '100.1-100': '0.1',
    '2/3': `${2 / 3}`,
    '[Code]&"-"&[Code]+1': '007-8',
    '[Code]="7"': 'FALSE',
    '[Code]=7': 'TRUE',
    '"say ""hi"" \\n"': 'say "hi" \\n',
    '“Ä”="ä"': 'TRUE',
    'ROUND(2.675,2)&" "&round(-2.5)&" "&ROUND(1250,-2)': '2.68 -3 1300',
    'NPV(10%,110,121)': '200',
    '[Cost]>"$1k"': 'TRUE',
    '[Due]<"2027-04-01"': 'TRUE',
    '([Risk]>2)*5': '5',
    'CONTAINS([Tag],"URGENT")': 'TRUE',
    'SWITCH([Risk],1,"low",3,"high")': 'high',
    'IF(TRUE,[Cost],1/0)': '$1,200.50',
    'ROW()': '2',
  };
  for (const [formula, text] of Object.entries(cases)) t.equal((await cellsOf(formula)).at(0), text, formula);
});

t.test('an empty cell equals 0, but is never computed with as 0', async (t) => {
  const empty = [
    '[Empty]+1',
    '[Unsure]*0',
    'SUM(1,[Empty])',
    'MAX([Empty],1)',
    '[Empty]<1',
    'IF([Empty]>1,1,2)',
    'SWITCH([Empty],"a",1)',
    'AND(TRUE,[Empty]>1)',
  ];
  for (const formula of empty) t.equal((await cellsOf(formula)).at(0), '', formula);
  for (const formula of [
    '[Empty]=0',
    '[Empty]<>1',
    '[Unsure]<>0',
    '[Empty]=""',
    'ISBLANK([Unsure])',
    'NOT([Empty])',
    'OR(TRUE,[Empty]>1)',
  ])
    t.equal((await cellsOf(formula)).at(0), 'TRUE', formula);
  await t.rejects(read(lines('id,Hours', 'a,8', 'b,'), { column: 'size:[Hours]/8' }), { detail: /row 3.*`blankSize`/ });
});

t.test(
  'a computed column plays any role, may replace a column, and reads numbers as the table writes them',
  async (t) => {
    const body = lines('Area;Nr;size;Reach;Next', 'x;1;L;1.500;', 'x;2;S;2,5;1', 'Total;;;1.502,5;');
    const column = [
      'id:[Area]&[Nr]',
      'size:SWITCH([size],"S",1,"L",5)',
      'Score:[Reach]/[size]',
      'needs:IF([Next]="","",[Area]&[Next])',
    ];
    const { items, reading } = await read(body, { column });
    t.strictSame(items, ['x1 5 300', 'x2 1 2.5 x1']);
    t.strictSame(reading.computed[2], { heading: 'Score', formula: '[Reach]/[size]' });
    await t.rejects(read(lines('id,Reach', 'a,"1,500"'), { column: 'Score:[Reach]*2' }), {
      detail: /`decimalSeparator`/,
    });
    t.match((await read(ROW, { column: 'Score:1' })).warnings[0], /Nothing uses the computed "Score".*`profitColumn`/);
  },
);

t.test('a formula that fails names the row, unless that row cannot be chosen', async (t) => {
  const body = lines('id,Parts,Shirt,Due,State', 'a,1,S,1/2/2027,', 'b,0,XL,#REF!,old');
  const cases = {
    '1/[Parts]': /divides by zero/,
    'SWITCH([Shirt],"S",1)': /"XL"/,
    '([Parts]-1)^0.5': /no finite number/,
    '[Due]&""': /"#REF!"/,
  };
  for (const [formula, detail] of Object.entries(cases)) {
    const parameters = { sizeColumn: 'none', profitColumn: 'none' };
    await t.rejects(cellsOf(formula, body, parameters), {
      status: 422,
      detail,
      errors: { length: 1, 0: { row: 3, column: 'Result' } },
    });
    await t.resolves(cellsOf(formula, body, { ...parameters, excludeWhere: 'State:old' }));
  }
  await t.rejects(cellsOf('[Due]*2'), { detail: /Under "Due".*not a number/ });
  await t.rejects(cellsOf('[Due]<"3/4/2027"'), { detail: /cannot be ordered/ });
});

t.test('what is no formula is refused, with its remedy', async (t) => {
  const cases = {
    '[Cots]*2': /no column "Cots"/,
    '[Shares]': /Did you mean "Share"/,
    '[Cost] [Share]': /%2B/,
    'SUM(1 2)': /%2B/,
    'Cost*2': /in \[brackets\]/,
    'IF(1;2;3)': /semicolon/,
    '1,': /comma/,
    '1,5': /not one formula/,
    '"open': /unclosed/,
    'SUMM(1)': /Did you mean `SUM`/,
    'ABS(1,2)': /ABS\(number\)/,
    'toString()': /no function/,
    'this.constructor("return 1")()': /not one formula/,
    [`${'-'.repeat(1999)}1`]: /limit of 256/,
    '1?2:3': /Unexpected/,
    '': /not one formula/,
    [`${'('.repeat(65)}1${')'.repeat(65)}`]: /limit of 64/,
    [`1${'+1'.repeat(1000)}`]: /limit of 2000/,
  };
  for (const [formula, detail] of Object.entries(cases))
    await t.rejects(
      cellsOf(formula),
      { status: 422, detail, errors: [{ pointer: '/column', detail: /"Result"/ }] },
      formula.slice(0, 40),
    );
  await t.rejects(read(ROW, { column: '[Cost]*2' }), { detail: /heading and a colon/ });
  await t.rejects(read(ROW, { column: range(51).map((name) => `c${name}:1`) }), { detail: /limit of 50/ });
});

t.test('formulas cannot swell without end', async (t) => {
  const doubling = range(49).map((step) => `c${step + 1}:[c${step}]&[c${step}]`);
  await t.rejects(read(lines('id,c0', 'a,xy'), { column: doubling, sizeColumn: 'none', profitColumn: 'none' }), {
    detail: /limit of 32767/,
  });
  await t.rejects(cellsOf(`SUM(1${',1'.repeat(990)})`, `id\n${range(110_000).join('\n')}`), {
    status: 413,
    detail: /steps/,
  });
});

const LEVELS = { '=': 1, '<': 1, '>=': 1, '<>': 1, '+': 2, '-': 2, '*': 3, '/': 3, '^': 4 };
const ATOM = 5;
const PLAIN = {
  '=': (a, b) => Number(a === b),
  '<>': (a, b) => Number(a !== b),
  '<': (a, b) => Number(a < b),
  '>=': (a, b) => Number(a >= b),
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '^': (a, b) => a ** b,
  SUM: (...numbers) => numbers.reduce((a, b) => a + b),
  MIN: Math.min,
  MAX: Math.max,
};

/** A formula with as few brackets as it needs, and a plain function for it: null is empty, and NaN an error. Its numbers are binary fractions, so both are exact. */
function randomFormula(random, depth) {
  const part = (level = 0) => {
    const formula = randomFormula(random, depth - 1);
    return formula.level < level ? { ...formula, text: `(${formula.text})` } : formula;
  };
  const strictly = (compute, operands) => (row) => {
    const values = operands.map(({ at }) => at(row));
    if (values.some(Number.isNaN)) return NaN;
    const result = values.includes(null) ? null : compute(...values);
    return result === null || Number.isFinite(result) ? result : NaN;
  };
  const kind =
    depth <= 0
      ? random.pick(['number', 'cell'])
      : random.pick(['operator', 'operator', 'minus', 'function', 'IF', 'SWITCH']);
  if (kind === 'number') {
    const number = random.pick([0, 1, 2, 3, 0.5]);
    return { text: random.chance(0.2) ? `${100 * number}%` : `${number}`, level: ATOM, at: () => number };
  }
  if (kind === 'cell') {
    const column = random.int(0, 2);
    return { text: `[${'xyz'[column]}]`, level: ATOM, at: (row) => row[column] };
  }
  if (kind === 'minus') {
    const operand = part(ATOM);
    return { text: `-${operand.text}`, level: ATOM, at: strictly((a) => -a, [operand]) };
  }
  if (kind === 'operator') {
    const sign = random.pick(['+', '-', '*', '/', '^']);
    const exact = random.pick(sign === '/' ? [0, 2, 4] : [1, 2]);
    const operands = [
      part(LEVELS[sign]),
      /[/^]/.test(sign) ? { text: `${exact}`, at: () => exact } : part(LEVELS[sign] + 1),
    ];
    return {
      text: operands.map(({ text }) => text).join(random.pick([sign, ` ${sign} `])),
      level: LEVELS[sign],
      at: strictly(PLAIN[sign], operands),
    };
  }
  const operands = range(4).map(() => part(2));
  const [first, second, then, otherwise] = operands;
  if (kind === 'function') {
    const name = random.pick(['SUM', 'MIN', 'MAX']);
    return {
      text: `${name}(${operands.map(({ text }) => text).join()})`,
      level: ATOM,
      at: strictly(PLAIN[name], operands),
    };
  }
  const sign = kind === 'SWITCH' ? '=' : random.pick(['=', '<>', '<', '>=']);
  const at = (row) => {
    const [a, b] = [first.at(row), second.at(row)];
    const truth =
      Number.isNaN(a) || Number.isNaN(b)
        ? NaN
        : /^(=|<>)$/.test(sign)
          ? PLAIN[sign](a ?? 0, b ?? 0)
          : strictly(PLAIN[sign], [first, second])(row);
    return truth === 1 ? then.at(row) : truth === 0 ? otherwise.at(row) : truth;
  };
  return {
    text: `${kind}(${first.text}${kind === 'IF' ? sign : ','}${second.text},${then.text},${otherwise.text})`,
    level: ATOM,
    at,
  };
}

const tableOf = (rows) => lines('id,size,profit,Out,x,y,z', ...rows.map((row, id) => `r${id},1,1,yes,${row.join()}`));

t.test(
  'a random formula agrees with a plain evaluator',
  property(range(800), async (seed) => {
    const random = seeded(seed);
    const rows = range(6).map(() => range(3).map(() => (random.chance(0.08) ? null : random.int(-8, 8) / 2)));
    const { text, at } = randomFormula(random, random.int(1, 3));
    const cells = await cellsOf(text, tableOf(rows), { excludeWhere: 'Out:yes' });
    const expected = rows.map(at).map((value) => (value === null ? '' : Number.isNaN(value) ? '#VALUE!' : `${value}`));
    assert.deepEqual(
      range(6).map((line) => cells.at(line)),
      expected,
      text,
    );
  }),
);

const SPLINTERS = [...'()[]",;%^&=<>-+.e0\\\'?: \0é', '1e999', '""', 'IF(', 'ROW()', '__proto__', '[id]', '\ud800', ''];

t.test('a mutated formula or sentence is read or refused', async (t) => {
  const outcomes = { read: 0, refused: 0 };
  for (const seed of range(2000)) {
    const random = seeded(seed);
    const formula = randomFormula(random, random.int(0, 2)).text;
    let text = seed % 2 ? `Result:${formula}` : `at most 30% of [size] per [Out] where ${formula}`;
    for (let count = random.int(1, 2), at; count > 0; count--)
      text =
        text.slice(0, (at = random.int(0, text.length))) + random.pick(SPLINTERS) + text.slice(at + random.int(0, 2));
    const error = await read(tableOf([[1, 2, null]]), { [seed % 2 ? 'column' : 'limit']: text }).then(
      () => undefined,
      (error) => error,
    );
    assert.ok(!error || (error instanceof KnapgraphError && error.status === 422), `${text}: ${error?.stack}`);
    outcomes[error ? 'refused' : 'read']++;
  }
  t.ok(outcomes.read > 200 && outcomes.refused > 200, JSON.stringify(outcomes));
});
