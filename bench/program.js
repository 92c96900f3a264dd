// The textbook integer program of a request whose item i has the id i. Every peer gets the same one.

/** `upper` by variable, `profit` by variable, and rows of `terms` [variable, factor] that add up to at most `most`. */
export function programOf({ constraint, capacity, items, graph = {}, rules = [], budgets = {} }) {
  const upper = items.map(({ quantity = 1 }) => quantity);
  const rows = [];
  const add = (terms, most) => rows.push({ terms: terms.filter(([, factor]) => factor !== 0), most });
  const each = (variables, factor) => variables.map((variable) => [variable, factor]);
  // An item with copies gets a second variable, which says whether it has any.
  const isChosen = items.map(({ id, quantity = 1 }) => {
    if (quantity === 1) return id;
    const flag = upper.push(1) - 1;
    add(
      [
        [flag, 1],
        [id, -1],
      ],
      0,
    );
    add(
      [
        [id, 1],
        [flag, -quantity],
      ],
      0,
    );
    return flag;
  });
  const flags = (ids) => ids.map((id) => isChosen[id]);

  const needs = items.map(() => new Set());
  for (const [tail, head] of graph.edges ?? []) needs[tail].add(isChosen[head]);
  needs.forEach((heads, tail) => {
    const lists = constraint === 'one-neighbor' && heads.size > 0 ? [[...heads]] : [...heads].map((head) => [head]);
    const sign = constraint === 'conflict' ? 1 : -1;
    for (const list of lists) add([[isChosen[tail], 1], ...each(list, sign)], Number(sign > 0));
  });
  for (const { if: when = [], of, atLeast, atMost } of rules) {
    const spare = of.length - atMost;
    if (atLeast) add([...each(flags(when), atLeast), ...each(flags(of), -1)], atLeast * (when.length - 1));
    if (spare > 0) add([...each(flags(when), spare), ...each(flags(of), 1)], atMost + spare * when.length);
  }
  if (capacity !== undefined)
    add(
      items.map(({ id, size }) => [id, size]),
      capacity,
    );
  for (const [name, { atLeast, atMost }] of Object.entries(budgets)) {
    const terms = (sign) => items.map(({ id, uses }) => [id, sign * (uses?.[name] ?? 0)]);
    if (atMost !== undefined) add(terms(1), atMost);
    if (atLeast !== undefined) add(terms(-1), -atLeast);
  }
  return { upper, profit: upper.map((_, variable) => items[variable]?.profit ?? 0), rows };
}

/** The program in the LP file format. */
export function asText({ upper, profit, rows }) {
  const sum = (terms) =>
    terms.map(([variable, factor]) => `${factor < 0 ? '-' : '+'} ${Math.abs(factor)} x${variable}`).join('\n');
  return [
    ...['Maximize', sum([...profit.entries()])],
    ...['Subject To', ...rows.map(({ terms, most }) => `${sum(terms)} <= ${most}`)],
    ...['Bounds', ...upper.map((most, variable) => `x${variable} <= ${most}`)],
    ...['General', ...upper.map((_, variable) => `x${variable}`)],
    'End\n',
  ].join('\n');
}
