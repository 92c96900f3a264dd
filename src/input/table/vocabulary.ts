// The words that tables use. docs/tables.md lists the English headings, and a test holds the two together.

export const ROLES = [
  'id',
  'label',
  'size',
  'profit',
  'needs',
  'blocks',
  'corequisites',
  'conflicts',
  'group',
  'quantity',
  'parent',
  'earliest',
  'latest',
  'startsIn',
  'mode',
  'duration',
  'baseline',
  'baselineMode',
] as const;
export type Role = (typeof ROLES)[number];

interface Headings {
  /** These win over all others. The list is closed, since a new entry could change how an old table is read. */
  readonly first: string[];
  /** These are taken where no column has a first choice. */
  readonly second: string[];
  /** The same, in other languages. */
  readonly translated: string[];
  /** These say least, and are taken last. */
  readonly last: string[];
}

const list = (text: string): string[] => text.split(/,\s+/);

/** Words for the thing that a row is. Such a column holds the ids, or the labels if another column holds the ids. */
export const THINGS = list(
  'task, project, feature, item, activity, story, issue, ticket, initiative, requirement, product',
);
const TRANSLATED_NAMES = list(`bezeichnung, titel, aufgabe, projekt, vorgang, vorgangsname, zusammenfassung, nom, titre,
  tâche, projet, libellé, résumé, nombre, título, tarea, proyecto, resumen, nome, titolo, attività, progetto, tarefa,
  projeto, naam, taak, nazwa, zadanie, namn, navn, название, задача, проект, 名称, 名前, 任务, 项目, タスク`);

const NEVER_GUESSED: Headings = { first: [], second: [], translated: [], last: [] };

export const HEADINGS: Record<Role, Headings> = {
  id: {
    first: list('id, name, key'),
    second: list(`issue key, txid, task id, project id, feature id, item id, activity id, ticket id, story id,
      work item id, identifier, code, sku, ref, #, no., nr., number`),
    translated: list('vorgangsschlüssel, schlüssel, kennung, nummer, identifiant, clé, clave, código, codice, 编号'),
    last: [...THINGS, 'issue id', 'hash'],
  },
  label: {
    first: [],
    second: list(
      'name, label, title, summary, task name, project name, feature name, item name, activity name, subject',
    ),
    translated: TRANSLATED_NAMES,
    last: [...THINGS, 'description'],
  },
  size: {
    first: list('size, weight, cost'),
    second: list(`effort, estimate, story points, story point estimate, amount, costs, investment, capex, outlay, vsize,
      gas, gas used`),
    translated: list(`aufwand, kosten, gewicht, größe, schätzung, betrag, coût, poids, taille, charge, montant, coste,
      costo, peso, tamaño, esfuerzo, importe, custo, esforço, sforzo, koszt, waga, kostnad, vikt, стоимость, затраты, вес,
      成本, 重量, コスト, 工数`),
    last: list('points, original estimate, price, budget, hours, days, weeks'),
  },
  profit: {
    first: list('profit, value, benefit'),
    second: list('business value, npv, net present value, fee, fees, score, revenue, benefits, gain, payoff, utility'),
    translated: list(`nutzen, wert, gewinn, ertrag, geschäftswert, kapitalwert, valeur, bénéfice, valor, beneficio,
      ganancia, lucro, valore, profitto, waarde, winst, wartość, zysk, värde, nytta, ценность, прибыль, 价值, 收益, 価値, 利益`),
    last: list('impact, return, savings'),
  },
  needs: {
    first: list('needs, requires, depends on, parents'),
    second: list(`dependencies, dependency, depends, depends upon, dependent on, deps, predecessors, predecessor,
      prerequisites, prerequisite, prereqs, blocked by, is blocked by, blockers, waiting on,
      Inward issue link (Blocks)`),
    translated: list(`abhängigkeiten, abhängig von, hängt ab von, vorgänger, voraussetzungen, voraussetzung, benötigt,
      blockiert durch, dépendances, dépend de, prédécesseurs, prérequis, bloqué par, dependencias, depende de,
      predecesoras, predecessoras, requiere, bloqueado por, dipendenze, dipende da, predecessori, afhankelijk van,
      afhankelijkheden, zależności, beroenden, зависимости, предшественники, 依赖, 前置任务, 依存, 先行タスク`),
    last: list('Outward issue link (Depends), Outward issue link (Dependency), Inward issue link (Gantt End to Start)'),
  },
  blocks: {
    first: [],
    second: list(`blocks, blocking, successors, successor, dependents, required by, needed by, enables, unlocks,
      Outward issue link (Blocks)`),
    translated: list('blockiert, nachfolger, bloque, successeurs, bloquea, sucesoras, sucessoras, blocca, successori'),
    last: list('Inward issue link (Depends), Inward issue link (Dependency), Outward issue link (Gantt End to Start)'),
  },
  corequisites: { first: [], second: list('corequisites, corequisite, coreqs'), translated: [], last: [] },
  conflicts: {
    first: [],
    second: list('conflicts with, conflicts, conflict, excludes, incompatible with, mutually exclusive with'),
    translated: list(
      'konflikte, konflikt mit, schließt aus, unvereinbar mit, conflits, exclut, incompatible avec, conflictos, excluye',
    ),
    last: [],
  },
  group: NEVER_GUESSED,
  quantity: NEVER_GUESSED,
  parent: NEVER_GUESSED,
  earliest: NEVER_GUESSED,
  latest: NEVER_GUESSED,
  startsIn: NEVER_GUESSED,
  mode: NEVER_GUESSED,
  duration: NEVER_GUESSED,
  baseline: NEVER_GUESSED,
  baselineMode: NEVER_GUESSED,
};

/** Words before a heading that do not change what it is about. */
export const QUALIFIERS = list('total, estimated, est, expected, planned, projected, net');

/** Words before a name in a cell of links, beside the headings of that role. They say which way the link runs, if it is one. */
export const RELATIONS = {
  needs: list(
    'follows, after, waits for, waiting for, successor of, has to be done after, folgt, nachfolger von, suit, sigue a',
  ),
  blocks: list(`precedes, before, predecessor of, prerequisite for, prerequisite of, dependency of, depended on by,
    has to be done before, vorgänger von, précède, precede a`),
  none: list(`related to, relates to, related, duplicates, duplicate of, duplicated by, has duplicate, copied to, copied from,
    clones, cloned by, see, see also, beziehung mit, duplikat von, dupliziert durch, lié à, relacionada con`),
};

/** Headings over how deep a row stands in an outline. Under any other heading, the numbers must show that. */
export const OUTLINE_LEVELS = list(`outline level, wbs level, indent level, gliederungsebene, niveau hiérarchique,
  nivel de esquema, livello struttura, nível da estrutura de tópicos, overzichtsniveau`);

/** Headings over such numbers that could mean something else as well. */
export const LEVELS = list('level, lvl, depth, indent, ebene, niveau, nivel, livello, nível');

/** Words for a row that holds other rows, in a column of types or at the start of a name. */
export const CONTAINERS = new Set(
  list(`phase, epic, summary, summary task, stage, section, group, workstream, work package, theme, initiative, parent,
    sammelvorgang, arbeitspaket, abschnitt, étape, lot, fase, etapa, épica`),
);

/** Parts of headings over links, and over small numbers that are none. */
export const LINK_HEADING =
  /req|depend|need|block|pred|succ|after|before|follow|link|relat|wait|upstream|parent|abhäng|voraus|vorg|dépend|dipend/i;
export const ORDINAL_HEADING =
  /prio|rank|order|sprint|iteration|phase|stage|wave|release|version|level|tier|quarter|year|month|week|day|hour|term|risk|sever|rating|score|vote|count|qty|quantit|stock|team|group|point/i;

/** What people write for an estimate. A header has none of these. */
export const ESTIMATES = new Set(
  list(`xxs, xs, s, m, l, xl, xxl, tiny, small, medium, large, big, huge, low, high, critical, some, lots, many, few, klein,
    mittel, groß, niedrig, hoch`),
);

/** What stands between alternatives in a cell of needs. */
export const OR = /\s(?:or|oder|ou|oppure|eller|lub|или)\s/i;

/** What people write in a cell for "none", or for "not known yet". */
export const NOTHING = new Set(
  list(`-, --, ---, –, —, −, /, [], none, null, nil, nan, n/a, na, n.a., no, nothing, (none), <na>, keine, aucun, aucune,
    ninguno, ninguna, nessuno, nenhum, nenhuma, geen, brak, нет, 无, なし`),
);
export const NOT_KNOWN = new Set(list('?, ??, ???, tbd, tbc, tba, unknown'));

/** States of a row that should not be planned as it stands. */
export const DONE_STATES = new Set(
  list(`done, closed, resolved, complete, completed, finished, shipped, released, delivered, deployed, merged, fixed,
    erledigt, fertig, abgeschlossen, geschlossen, terminé, terminée, fait, fermé, hecho, terminado, completado, cerrado,
    finalizado, realizado, concluído, feito, fatto, completato, klaar, gereed, gotowe, готово, 完成, 已完成, 完了`),
);
export const DROPPED_STATES = new Set(
  list(`rejected, cancelled, canceled, declined, dropped, abandoned, obsolete, duplicate, won't do, won't fix, wontfix,
    archived, deleted, removed, trashed, withdrawn, discarded, superseded, retired, descoped, not planned, out of scope,
    abgelehnt, verworfen, archiviert, gelöscht, storniert, annulé, rejeté, archivé, supprimé, cancelado, rechazado,
    archivado, arquivado, eliminado, annullato, archiviato`),
);
export const YES = new Set(list('yes, y, true, x, ✓, ✔, ✅, 1, 100%, 100, ja, oui, sí, si, sim, wahr, vrai'));

export const NO = new Set(list('no, n, false, 0, nein, non, não, falsch, faux'));

/** Spellings of one unit. Any other word after a number is a unit of its own. */
export const UNITS = [
  '$, usd, us$, dollar',
  '€, eur, euro',
  '£, gbp',
  'day, d, dy, tag, tage, jour, j, día, dia, giorno, giorni, dag, dagen',
  'hour, h, hr, std, stunde, stunden, heure, hora',
  'week, w, wk, woche, wochen, semaine, semana',
  'month, mo, mon, monat, monate, mois',
  'point, pt, sp, story point, punkt, punkte',
  'minute, min, minuten, minuto',
  'second, s, sec, sekunde, sekunden, seconde, segundo',
  'gram, g, gramm, gramme',
  'kilogram, kg, kilo, kilogramm',
  'ounce, oz',
  'pound, lb',
].map(list);

/** Units that convert into one another, each with its size. A day is not among them, since a day's work may be any hours. */
export const MEASURES = [
  new Map(Object.entries({ second: 1, minute: 60, hour: 3600 })),
  new Map(Object.entries({ gram: 1, kilogram: 1000, ounce: 28.349523125, pound: 453.59237 })),
];

/** A tracker's columns for the types of link that are no dependencies. */
export const IDLE_LINKS = /issue link \((?:cloners|duplicate|relates)\)$/i;

/** Headings over the units of another column. */
export const UNIT_HEADING = /unit|uom|currenc|einheit|währung|devise|moneda|valuta|единиц|单位|単位/i;
/** Headings over work, which a tracker may count in seconds. */
export const WORK_HEADING = /estimat|time|effort|work|duration|second|schätzung|aufwand|zeit|temps|tiempo|tempo/i;

/** Words that multiply a number, by their power of ten. */
export const MULTIPLIERS = new Map([
  ...list('k, thousand, tsd').map((word) => [word, 3] as const),
  ...list('m, mm, mn, mio, mln, million, millions, millionen').map((word) => [word, 6] as const),
  ...list('b, bn, mrd, billion').map((word) => [word, 9] as const),
]);

/** Patterns for the name of a row that sums up others. */
export const TOTAL = String.raw`(?:grand ?|sub[ -]?|sous[ -]|gesamt|zwischen)?(?:totals?|totale|totaal|totalt|sum|summ[ae]|suma|soma|somme|(?:ins)?gesamt|ergebnis|razem|celkem|toplam|yhteensä|итого|всего|合計|合计|总计|σ|∑)`;
export const AVERAGE = String.raw`(?:average|avg\.?|mean|durchschnitt|mittelwert|moyenne|promedio|m[eé]dia|gemiddelde|среднее|平均|ø)`;
