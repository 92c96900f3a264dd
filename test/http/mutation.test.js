import assert from 'node:assert/strict';
import t from 'tap';
import { startService } from '../support/processes.js';
import { range, seeded } from '../support/random.js';
import { PLAN, PLAN_TABLE } from '../support/samples.js';

const service = await startService();
t.teardown(() => service.stop());

const SPLINTERS = [
  ...'"{}[](),:;|+>*⊕×\\\n\r\t\0 -.e09€\ud800',
  'null',
  'true',
  '1e999',
  '-0',
  '""',
  'Total',
  'login',
  '__proto__',
  '9'.repeat(30),
];

function mutate(text, random) {
  for (let count = random.int(1, 3); count > 0; count--) {
    const at = random.int(0, text.length);
    const insert = random.pick([
      random.pick(SPLINTERS),
      random.pick(SPLINTERS),
      '',
      text.slice(at, at + random.int(1, 30)),
    ]);
    text = text.slice(0, at) + insert + text.slice(at + random.pick([0, 1, 1, 5]));
  }
  return text;
}

/** Replaces one value, so that the body is still JSON and gets past the parser. */
function graft(request, random) {
  let countdown = random.int(1, 24);
  return JSON.stringify(request, (_, value) =>
    --countdown === 0 ? random.pick([null, [], {}, '', 'login', 0, -1, 0.5, 1e300, 2 ** 53, [[]], true]) : value,
  );
}

const FULL = { ...PLAN, include: ['login'], options: { timeLimitMs: 500, epsilon: 0.1 } };
const EXPORT = `Summary,Issue key,Status,Effort,NPV ($),Blocked by,Blocked by,Blocks
Sign in,A-1,Done,3 days,$1.5k,-,,A-2
"Invoices, by month",A-2,Open,4 days,($20),Sign in,A-3FS+2 days,
Tax,A-3,Open,,"$1,200",X-9,,A-2
`;
const KINDS = {
  'JSON text': (random) => ['', mutate(JSON.stringify(FULL), random)],
  'JSON values': (random) => ['', graft(FULL, random)],
  expressions: (random) => [
    '',
    {
      ...PLAN,
      graph: {
        expression: mutate(random.pick(['(login + "themes") > billing', 'login × (themes ∪ billing)']), random),
      },
    },
  ],
  tables: (random) => [
    '?constraint=one-neighbor&capacity=7',
    mutate(`Plan\n${PLAN_TABLE}"a,b","1,5",2.5,"login;themes"\n`.replace('"1,5"', '1.5'), random),
    { 'content-type': 'text/csv' },
  ],
  exports: (random) => [
    '?capacity=7&doneWhere=Status:Done&unknownNeeds=met&blankSize=exclude&order=needs-first',
    mutate(EXPORT, random),
    { 'content-type': 'text/csv', accept: random.pick(['text/csv', '*/*']) },
  ],
};

for (const [kind, make] of Object.entries(KINDS)) {
  t.test(`mutated ${kind} get an answer or a 4xx problem`, async (t) => {
    let answered = 0;
    for (const seed of range(900)) {
      const [query, body, headers] = make(seeded(seed));
      const reply = await service.post(`/v1/${['solve', 'recognize', 'frontier'][seed % 3]}${query}`, body, headers);
      assert.ok(
        reply.status === 200 || (reply.status < 500 && reply.body.code && reply.body.detail),
        `${reply.status} for ${JSON.stringify(body)}`,
      );
      answered += Number(reply.status === 200);
    }
    t.ok(answered >= 10 && answered <= 800, `${answered} of 900 were answered`);
  });
}
