import type {
  FrontierAnswer,
  Id,
  ReadAnswer,
  RecognizeAnswer,
  SolveAnswer,
  StoppedBy,
  VerifyAnswer,
} from '../generated/types.js';
import type { Gauge } from '../instance/gauges.js';
import type { Operation } from '../instance/instance.js';
import type { Result } from '../pool/task.js';
import { CLASS_NAMES, type GraphClass } from '../recognizer/verdict.js';
import { isByGoals } from '../support/changes.js';
import { quote } from '../support/errors.js';
import { counted, legible } from '../support/words.js';
import { inFlags } from './arguments.js';
import {
  describeAlternatives,
  describeChanges,
  describeFlips,
  describeGoals,
  describeMargins,
  describeShortfalls,
} from './explanations.js';

const LISTED = 200;

const STOPS: Record<StoppedBy, string> = {
  proof: 'a proof',
  epsilon: 'the epsilon',
  time: 'the time limit',
  work: 'the work limit',
  memory: 'the memory limit',
  cancel: 'the interrupt',
};

/** Users' text with its control characters spelled out, so that it cannot steer a terminal. */
export function printable(text: Id): string {
  return String(text).replace(
    /[\p{Cc}\p{Bidi_Control}]/gu,
    (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

function list<Entry>(entries: Entry[], describe: (entry: Entry) => string): string[] {
  const lines = entries.slice(0, LISTED).map((entry) => `  ${describe(entry)}`);
  return entries.length > LISTED ? [...lines, `  and ${entries.length - LISTED} more; --json gives all`] : lines;
}

function noSelection({ status, stoppedBy, reason }: Pick<SolveAnswer, 'status' | 'stoppedBy' | 'reason'>): string[] {
  return [
    status === 'infeasible'
      ? `Infeasible. ${reason ?? 'No selection meets the constraints.'}`
      : `No selection was found before ${STOPS[stoppedBy]}.`,
  ];
}

function section(title: string, lines: string[]): string[] {
  return lines.length > 0 ? [title, ...list(lines, (line) => line)] : [];
}

function describeGauge({ name, text, share }: Gauge): string {
  return `${name}: ${text} (${Math.floor(100 * share)} %)`;
}

function reportSolve(answer: SolveAnswer, { labels: labelsById, periodGauges = [], goals = [] }: Result): string[] {
  const { status, stoppedBy, profit, size, bound, gap, selected, labels, quantities, placed, periods, via } = answer;
  const margins = section('With a limit eased:', describeMargins(answer));
  if (!selected)
    return [
      ...noSelection(answer),
      ...section('Any one of these would mend it:', describeShortfalls(answer)),
      ...margins,
    ];
  const nameOf = (id: Id): string => (labelsById?.get(id) ? `${id} (${labelsById.get(id)})` : `${id}`);
  const verdict =
    status === 'optimal'
      ? 'proven optimal'
      : `stopped by ${STOPS[stoppedBy]}${bound === undefined ? '' : `; at most ${bound} is possible (gap ${Number((100 * gap!).toPrecision(2))} %)`}`;
  const { finished = placed } = answer;
  const describeItem = (place: number): string =>
    [
      `${quantities && quantities[place] > 1 ? `${quantities[place]} × ` : ''}${selected[place]}`,
      labels?.[place],
      (answer.modes?.[place] ?? undefined) !== undefined && `(${answer.modes![place]})`,
      placed && finished![place] !== placed[place] && `(${placed[place]} to ${finished![place]})`,
      via && (via[place] === null ? '(root)' : `(via ${via[place]})`),
    ]
      .filter(Boolean)
      .join('  ');
  const periodOf = new Map(periods?.map(({ name }, period) => [name, period]));
  const byPeriod = periods?.flatMap(({ name, profit: own, size: taken }, period) => {
    const places = [...selected.keys()].filter(
      (place) => periodOf.get(placed![place])! <= period && period <= periodOf.get(finished![place])!,
    );
    return [
      `Period ${name}: ${counted(places.length, 'item')}, with profit ${legible(own)} at size ${taken}.`,
      ...list(periodGauges[period] ?? [], describeGauge),
      ...list(places, describeItem).map((line) => `  ${line}`),
    ];
  });
  return [
    `Profit ${periods ? legible(profit!) : profit} at size ${size}, ${verdict}.`,
    ...(byPeriod ?? [`Selected (${selected.length}):`, ...list([...selected.keys()], describeItem)]),
    ...section('Goals:', isByGoals(answer) ? describeGoals(answer, goals) : []),
    ...(answer.changes?.length === 0 ? ['Nothing has changed.'] : section('Changes:', describeChanges(answer, nameOf))),
    ...margins,
    ...section('Next best:', describeAlternatives(answer, nameOf)),
    ...section('Reversing one item:', describeFlips(answer, nameOf)),
  ];
}

function describeTechnique({
  technique,
  elapsedMs,
  turns,
  profitGained,
  boundLowered,
}: Required<SolveAnswer>['statistics'][number]): string {
  return `${technique.padEnd(24)} ${elapsedMs.toFixed(1).padStart(8)} ms in ${counted(turns, 'turn')}, profit +${profitGained}, bound -${boundLowered}`;
}

const REPORTS = {
  solve: reportSolve,
  explain: reportSolve,
  read: ({ request }: ReadAnswer): string[] => JSON.stringify(request, null, 2).split('\n'),

  frontier(answer: FrontierAnswer): string[] {
    const { status, stoppedBy, points, thinned } = answer;
    if (points.length === 0) return noSelection(answer);
    const verdict =
      status === 'optimal' ? 'The curve is exact' : `Stopped by ${STOPS[stoppedBy]}, so points may be missing`;
    const row = ({ size, profit }: { size: Id; profit: Id }): string =>
      `${size}`.padStart(12) + ` ${profit}`.padStart(13);
    return [
      `${verdict}: ${counted(points.length, 'point')}${thinned ? ', after thinning' : ''}.`,
      `  ${row({ size: 'size', profit: 'profit' })}`,
      ...list(points, row),
    ];
  },

  recognize(answer: RecognizeAnswer): string[] {
    return Object.entries(CLASS_NAMES).map(([name, words]) => {
      const { member, expression, reason } = answer[name as GraphClass];
      if (!member) return `It is not ${words}: ${reason}`;
      return expression
        ? `It is ${words}: ${expression.length > 2000 ? '--json gives the expression.' : expression}`
        : `It is ${words}.`;
    });
  },

  verify({ feasible, profit, size, violations }: VerifyAnswer): string[] {
    return [
      `${feasible ? 'Feasible' : 'Not feasible'}, with profit ${profit} at size ${size}.`,
      ...list(violations, ({ detail }) => detail),
    ];
  },
};

/** An answer in words. */
export function report(operation: Exclude<Operation, 'export'>, answer: unknown, result: Result): string {
  const { tolerance, statistics = [] } = answer as SolveAnswer;
  const rounding = tolerance
    ? [`Numbers were rounded: sizes hold within ${tolerance.size}, and profits within ${tolerance.profit}.`]
    : [];
  const [headline, ...details] = REPORTS[operation](answer as never, result);
  const limits = list(result.gauges, describeGauge);
  return [headline, ...limits, ...details, ...rounding, ...section('Techniques:', statistics.map(describeTechnique))]
    .map(printable)
    .join('\n');
}

/** How the input was understood, and what was guessed. */
export function remarks({ reading, warnings = [] }: Partial<SolveAnswer>): string[] {
  const notes = warnings.map((warning) => `Note: ${inFlags(warning)}`);
  const renamed = Object.entries(reading?.columns ?? {}).filter(([role, heading]) => heading.toLowerCase() !== role);
  if (!reading || renamed.length === 0) return notes;
  const columns = renamed.map(([role, heading]) => `${quote(heading)} as ${role}`).join(', ');
  return [`Read ${counted(reading.items, 'item')} and ${counted(reading.edges, 'link')}, with ${columns}.`, ...notes];
}
