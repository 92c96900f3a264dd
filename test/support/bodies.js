// JSON bodies as programs and accidents write them, for comparing the two ways of reading.
import assert from 'node:assert/strict';
import { scanDirectly } from '../../dist/input/direct/direct.js';
import { readUpload } from '../../dist/input/upload.js';
import { DEFAULT_LIMITS, OPERATIONS } from '../../dist/instance/instance.js';
import { entriesOf } from '../../dist/support/indexed.js';
import { range, seeded } from './random.js';

const ID_STYLES = [
  (index) => `${index}`,
  (index) => `"${index}"`,
  (index) => `${1e9 + index}`,
  (index) => `"item ${index}"`,
  (index) => `"${'long-'.repeat(index % 5)}${index}"`,
  (index) => `"größe €${index} 😀"`,
];
const ODD_IDS = String.raw`"" "007" "\u0031" "a\"b" "a\\" "\ud800" "__proto__" "a,b" "]}" -1 -0 1.0 1e0 01 9007199254740993 123456789012345 null [] 1 "1"`;
const LABELS = String.raw`"" "plain" "größe😀" "a\"b" "\\" "\u00e9\n\/" "\ud800" "long,and]}longer\tstill"`;
const ODD_LABELS = String.raw`"\x" "\u12" "\u12g4" "\U0041" "\" 7 null []`;
const BUDGETS = ['staff', 'sta', 'größe', '__proto__', ''];
const ODD_USES = String.raw`"staff":1 "st\u0061ff":1 "other":1 "staff":{}`;
const ODD_NUMBERS = `0 -0 -0.0 0.10 1e2 1E+2 25e-1 1e999 1e-999 -3 1. .5 01 00 - +1 1.2.3 0x1 "1" null 0.30000000000000004 0.12345678901234567890123 9007199254740993 123456789012345 1234567890123456 1${'0'.repeat(50)}`;
const ODD_FIELDS = String.raw`"size":1 "id":0 "label":"x" "quantity":2 "weight":1 "s\u0069ze":1 "uses":{}`;
const OTHER_FIELDS = String.raw`"objective":"size" "constraint":"conflict" "include":[0] "exclude":["1"] "selected":[1] "options":{"exact":true} "rules":[{"name":"\"items\":[","of":[0,1],"atMost":1}] "budgets":{"items":{"atMost":1}} "items":[] "graph":{} "\u0069tems":[] "edges":[]`;
const SPLINTERS = [...'"{}[],:\\ \n\t\0\x1f\x7f-.e09\ufeff', ''];

export function oddBody(random) {
  const oddness = random.pick([0, 0, 0.01, 0.1]);
  const orOdd = (usual, odd) => (random.chance(oddness) ? random.pick(odd.split(' ')) : usual);
  const space = () => (random.chance(0.1) ? random.pick([' ', '\n  ', '\r\n\t']) : '');
  const join = (entries) => entries.map((entry) => space() + entry + space()).join(',');
  const object = (fields) => `{${join(random.shuffle(fields.filter(Boolean)))}}`;
  const field = (name, value) => `"${name}"${space()}:${space()}${value}`;
  const number = () =>
    orOdd(`${random.int(0, 10 ** random.int(1, 14)) / 10 ** random.pick([0, 0, 2, 7])}`, ODD_NUMBERS);

  const styles = [random.pick(ID_STYLES), random.pick(ID_STYLES)];
  const ids = range(random.pick([1, 3, 6, 6, 9, 300])).map((index) => orOdd(random.pick(styles)(index), ODD_IDS));
  const amounts = ['size', 'profit'].filter(() => random.chance(0.85));
  const [hasLabels, hasQuantities] = [random.chance(0.3), random.chance(0.2)];
  const budgets = random.chance(0.3) ? BUDGETS.filter(() => random.chance(0.5)) : [];
  const uses = () =>
    object([...budgets.map((name) => random.chance(0.7) && field(name, number())), orOdd('', ODD_USES)]);
  const items = ids.map((id) =>
    object([
      field('id', id),
      ...amounts.map((name) => !random.chance(oddness / 4) && field(name, number())),
      hasLabels && random.chance(0.7) && field('label', orOdd(random.pick(LABELS.split(' ')), ODD_LABELS)),
      hasQuantities && random.chance(0.5) && field('quantity', orOdd(`${random.int(1, 20)}`, ODD_NUMBERS)),
      budgets.length > 0 && random.chance(0.8) && field('uses', uses()),
      orOdd('', ODD_FIELDS),
    ]),
  );
  const end = (id) => orOdd(random.chance(0.2) ? id.replace(/^"(\d+)"$/, '$1') : id, ODD_IDS);
  const edges = ids
    .slice(1)
    .map((id, index) => `[${join([end(id), end(ids[random.int(0, index)]), orOdd('', '0')].filter(Boolean))}]`);
  const graph = object([
    random.chance(0.9) && field('edges', `[${join(edges)}]`),
    random.chance(0.3) && random.pick(['"directed":false', '"reversed":true', '"expression":"0 > 1"', '"edges":[]']),
  ]);
  const text = object([
    field('capacity', number()),
    field('items', `[${join(items)}]`),
    random.chance(0.8) && field('graph', graph),
    budgets.length > 0 && field('budgets', object(budgets.map((name) => field(name, `{"atMost":${number()}}`)))),
    random.chance(0.3) && random.pick(OTHER_FIELDS.split(' ')),
  ]);
  const at = random.int(0, text.length);
  const body = Buffer.from(
    random.chance(0.2) ? text.slice(0, at) + random.pick(SPLINTERS) + text.slice(at + random.int(0, 1)) : text,
  );
  if (random.chance(0.02)) body[random.int(0, body.length - 1)] = random.int(128, 255);
  return body;
}

/** Asserts that both ways give the same instance or the same error. Returns whether the direct one took the body. */
export async function compareReadings(body, operation = 'solve', limits = DEFAULT_LIMITS, parameters = {}) {
  const read = (mayScan) =>
    readUpload({ body, format: 'json', parameters }, operation, limits, mayScan).then(
      ({ instance: { ids, labels, eased, ...rest }, warnings }) => ({
        ...rest,
        eased: typeof eased,
        ids: entriesOf(ids),
        labels: labels && entriesOf(labels),
        warnings: warnings.texts,
      }),
      (error) => error.toJSON(),
    );
  assert.deepEqual(await read(true), await read(false), body.toString());
  return scanDirectly(body, limits) !== undefined;
}

export function compareOnSeed(seed) {
  const random = seeded(seed);
  const limits = random.chance(0.1)
    ? { ...DEFAULT_LIMITS, maxItems: random.int(5, 6), maxEdges: random.int(4, 5) }
    : DEFAULT_LIMITS;
  const parameters = random.pick([{}, {}, {}, { include: 'a,b' }, { capacity: '2.5', reversed: 'true' }]);
  return compareReadings(oddBody(random), random.pick(['solve', 'solve', ...OPERATIONS]), limits, parameters);
}
