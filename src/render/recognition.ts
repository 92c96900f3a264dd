import { expand } from '../expression/expand.js';
import { Expression } from '../expression/expression.js';
import type { RecognizeAnswer } from '../generated/types.js';
import { induced, listOf, type Digraph } from '../graph/digraph.js';
import type { Instance } from '../instance/instance.js';
import { captionOf } from '../instance/names.js';
import { CLASS_NAMES, type GraphClass } from '../recognizer/verdict.js';
import type { Verdicts } from '../solver/recognize.js';
import { counted } from '../support/words.js';
import { arrowsOf } from './arrows.js';
import { drawDecomposition } from './decomposition.js';
import { drawDiagram, MOST_ITEMS } from './diagram.js';
import { page, paragraph, type Page, type Panel } from './svg.js';

const SUMMARY_ITEMS = 40;

/** The verdicts, with the decomposition if the graph is in a class, and otherwise with each class's witness. */
export async function drawRecognition(instance: Instance, verdicts: Verdicts, answer: RecognizeAnswer): Promise<Page> {
  const { ids, graph } = instance;
  const captions = Array.from({ length: ids.length }, (_, item) => captionOf(instance, item));
  const classes = Object.keys(CLASS_NAMES) as GraphClass[];
  const sentences = classes.map((name) =>
    answer[name].member ? `It is ${CLASS_NAMES[name]}.` : `It is not ${CLASS_NAMES[name]}: ${answer[name].reason}`,
  );
  const title = `The structure of ${counted(ids.length, 'item')}`;
  const decomposition = [verdicts.directedCograph, verdicts.mspDigraph].find(
    (verdict) => verdict instanceof Expression,
  );
  if (decomposition)
    return page(title, [paragraph(...sentences), ...(await drawDecomposition(decomposition, captions))]);

  const digraph = graph.kind === 'digraph' ? graph : expand(graph, Infinity).graph;
  const panels: Panel[] = [];
  for (const [index, name] of classes.entries()) {
    const verdict = verdicts[name];
    const items = verdict && 'witness' in verdict ? verdict.witness : nearFirstItem(digraph);
    const part = !verdict && items.length < ids.length ? ` These are ${items.length} of its items.` : '';
    panels.push(paragraph(sentences[index] + part), await drawItems(digraph, items, captions));
  }
  return page(title, panels);
}

function drawItems(graph: Digraph, items: number[], captions: string[]): Promise<Panel> {
  return drawDiagram(
    items.map((item) => ({ label: captions[item], look: 'plain' })),
    arrowsOf(induced(graph, items)),
  );
}

function nearFirstItem({ vertexCount, successors, predecessors }: Digraph): number[] {
  const most = vertexCount <= MOST_ITEMS ? vertexCount : SUMMARY_ITEMS;
  const items = new Set([0]);
  for (const item of items) {
    for (const lists of [successors, predecessors])
      for (const other of listOf(lists, item)) if (items.size < most) items.add(other);
  }
  return [...items];
}
