import type { Id, SolveAnswer } from '../generated/types.js';
import { readUpload, type Received } from '../input/upload.js';
import { gaugesOf, periodGaugesOf } from '../instance/gauges.js';
import { nameOfGoal } from '../instance/goals.js';
import { isTimed, type Instance } from '../instance/instance.js';
import type * as Pictures from '../render/pictures.js';
import type { Page } from '../render/svg.js';
import { frontier } from '../solver/frontier.js';
import { describeVerdicts, judge } from '../solver/recognize.js';
import type { Run } from '../solver/run.js';
import { solve } from '../solver/solve.js';
import { verify } from '../solver/verify.js';
import { now } from '../support/clock.js';
import { entriesOf } from '../support/indexed.js';
import { mostAnswerBytes } from './answer-size.js';
import type { Board } from './board.js';
import { Herald } from './herald.js';
import type { Order, Result, Task } from './task.js';

/** Steps that have no time limit count as stuck after this long. */
const UNTIMED_STEP_MS = 120_000;

/** The whole way from a request's bytes to its answer's. From `onRead` on, the task's body is no longer needed. */
export async function perform(
  order: Order,
  board: Board,
  onRead?: () => void,
  onBest?: (json: string) => void,
): Promise<Result> {
  const { task, sliceMs = Infinity, spentMs } = order;
  const { operation, upload, limits } = task;
  const takenAt = now();
  board.deadline = now() + UNTIMED_STEP_MS;
  if (operation === 'read') {
    const { echo } = await import('../input/echo.js');
    return { json: JSON.stringify(await echo(upload, limits)), gauges: [], summary: {} };
  }
  const { instance, warnings, reading, source, toWorkbook } = await receive(task);
  onRead?.();
  const startedAt = spentMs === undefined ? (task.startedAt ?? takenAt) : now() - spentMs;
  const deadline = startedAt + instance.timeLimitMs;
  const stopAt = now() + sliceMs;
  if (isTimed(operation)) board.deadline = Math.max(now(), Math.min(deadline, stopAt));

  const jsonOf = (answer: object): string =>
    JSON.stringify(Object.assign(answer, reading && { reading }, warnings.length > 0 && { warnings }));
  const herald = onBest && new Herald((answer) => onBest(jsonOf(answer)));
  const { answer, draw } = await answerTo(task, instance, {
    startedAt,
    stopAt,
    memoryBytes: limits.memoryBytes,
    isCancelled: () => (herald?.tell(), board.isStopped),
    onStart: herald && ((latest) => (herald.latest = latest)),
    onProgress: (progress) => (board.progress = progress),
  });
  const {
    status,
    stoppedBy,
    structure,
    profit,
    bound,
    alternativesStoppedBy,
    flipsStoppedBy,
    marginsStoppedBy,
    shortfalls,
  } = answer as SolveAnswer;
  const stops = [stoppedBy, alternativesStoppedBy, flipsStoppedBy, marginsStoppedBy];
  const isCutShort =
    stops.includes('time') || (answer as SolveAnswer).clashIsMinimal === false || shortfalls !== undefined;
  const result = {
    json: jsonOf(answer),
    gauges: gaugesOf(instance, answer),
    periodGauges: task.wantsLabels ? periodGaugesOf(instance, answer) : undefined,
    labels: task.wantsLabels ? labelsById(instance) : undefined,
    goals: task.wantsLabels ? [upload.parameters.goal ?? instance.goals?.map(nameOfGoal) ?? []].flat() : undefined,
    summary: {
      status,
      stoppedBy: stops.includes('cancel') ? 'cancel' : stoppedBy,
      structure,
      profit,
      bound,
      rank: rankOf(instance, answer as SolveAnswer),
    },
    resultBytes: operation === 'check' ? mostAnswerBytes(instance, task.kind) : undefined,
    isUnfinished: isCutShort && now() >= stopAt && stopAt < deadline,
  };
  if (operation === 'export') {
    const { exportModel } = await import('../solver/export/export.js');
    return { ...result, warnings, document: new TextEncoder().encode(exportModel(instance, limits)) };
  }
  if (!task.output || task.output === 'lp' || !draw || result.isUnfinished) return result;
  board.deadline = now() + UNTIMED_STEP_MS;
  if (task.output === 'xlsx') return { ...result, warnings, document: await toWorkbook!(answer as SolveAnswer) };
  if (task.output === 'csv') {
    const { writeTable } = await import('../input/table/output/write.js');
    return {
      ...result,
      warnings,
      document: new TextEncoder().encode(writeTable(instance, source, answer as SolveAnswer)),
    };
  }
  const pictures = await import('../render/pictures.js');
  return { ...result, document: await pictures.encodePicture(await draw(pictures), warnings, task.output) };
}

interface Kept extends Pick<Received, 'instance' | 'reading' | 'source'> {
  readonly warnings: string[];
  readonly toWorkbook?: (answer: SolveAnswer) => Promise<Uint8Array>;
}

/** Keeps only what the answer takes. An instance that is too large for the workbook that it asks for is refused here. */
async function receive({ operation, upload, limits, output, kind = 'solve' }: Task): Promise<Kept> {
  const received = await readUpload(upload, operation === 'check' ? kind : operation, limits, output !== 'xlsx');
  const [{ instance, reading, source }, warnings] = [received, received.warnings.texts];
  if (output !== 'xlsx') return { instance, warnings, reading, source };
  const { checkCellCount, checkFitsWorkbook } = await import('../input/table/output/workbook-limits.js');
  const { writeWorkbook } = await import('../input/table/output/workbook.js');
  if (source) checkCellCount(source.rows.length * source.header.headings.length, limits.memoryBytes);
  const echoed = (await import('../input/echo.js')).echoOf(received, limits);
  checkFitsWorkbook(echoed, limits.memoryBytes);
  return { instance, warnings, reading, toWorkbook: (answer) => writeWorkbook(echoed, answer) };
}

/** Of two plans, the one whose list is the first to be higher is better. */
function rankOf({ goals }: Instance, { profit, goals: results }: SolveAnswer): number[] | undefined {
  if (profit === undefined) return undefined;
  return results?.map(({ best }, place) => (goals?.[place].sign ?? (place === 0 ? 1 : -1)) * best) ?? [profit];
}

function labelsById({ ids, labels }: Instance): Map<Id, string> {
  return new Map(labels && entriesOf(labels).map((label, item) => [ids.at(item), label]));
}

interface Answered {
  readonly answer: object;
  readonly draw?: (pictures: typeof Pictures) => Page | Promise<Page>;
}

async function answerTo({ operation, limits }: Task, instance: Instance, run: Run): Promise<Answered> {
  switch (operation) {
    case 'solve':
    case 'explain': {
      const answer = await solve(instance, run);
      return { answer, draw: ({ drawSelection }) => drawSelection(instance, answer) };
    }
    case 'frontier': {
      const answer = await frontier(instance, run);
      return {
        answer,
        draw: ({ drawCurve }) => drawCurve(answer, instance.given.capacity, instance.hasSizes, instance.captions),
      };
    }
    case 'recognize': {
      const verdicts = judge(instance.graph, limits.maxEdges);
      const answer = describeVerdicts(instance, verdicts);
      return { answer, draw: ({ drawRecognition }) => drawRecognition(instance, verdicts, answer) };
    }
    case 'verify':
      return { answer: verify(instance) };
    default:
      return { answer: {} };
  }
}
