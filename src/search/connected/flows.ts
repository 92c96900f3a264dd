// The separator of connectivity. A whole unit must be able to flow from each chosen vertex to a root, within the arcs and the
// vertices on its way. By the max-flow min-cut theorem, that is one row for each cut between it and the roots. This finds the
// rows that a point breaks, by augmenting paths. O(n) flows, each on the arcs that the point uses.
//
// A floor gets one more flow, from all its items at once (Konjevod, Ravi and Srinivasan 2002): either a cut is crossed, or the
// items on the roots' side meet the floor by themselves. Without that, a point takes a third of each path to meet a third.
import type { Digraph } from '../../graph/digraph.js';
import type { Network } from '../../model/network.js';
import { bytes, floats, indicesWhere, integers } from '../../support/arrays.js';
import type { Meter } from '../../support/meter.js';
import type { Limit } from '../../model/model.js';
import { SparseWriter } from '../../support/sparse.js';
import { rowOf, type Row } from '../linear/program.js';

const EMPTY = 1e-7;
const LEAST_VIOLATION = 1e-3;

/** In the flow network, vertex v is an edge from 2v to 2v + 1. Each edge is followed by its reverse. One more node is a floor's source. */
export class Flows {
  private readonly graph: Digraph;
  private readonly firstArc: number;
  private readonly floors: Limit[];
  private readonly firstEdge: Int32Array;
  private readonly nextEdge: Int32Array;
  private readonly headOf: Int32Array;
  private readonly capacity: Float64Array;
  private readonly room: Float64Array;
  private readonly cameBy: Int32Array;
  private readonly visitedAt: Int32Array;
  private readonly queue: Int32Array;
  private edgeCount = 0;
  private visits = 0;
  private queued = 0;

  constructor(
    network: Network,
    limits: readonly Limit[],
    private readonly meter: Meter,
  ) {
    const { vertexCount, successors } = (this.graph = network.graph);
    const mostEdges = 2 * (2 * vertexCount + successors.entries.length);
    this.floors = limits.filter(
      ({ amounts: { indices, values }, most }) =>
        most < 0 && values.every((amount, entry) => amount <= 0 && indices[entry] < vertexCount),
    );
    this.firstArc = network.size.length;
    [this.nextEdge, this.headOf, this.capacity, this.room] = [
      integers(mostEdges),
      integers(mostEdges),
      floats(mostEdges),
      floats(mostEdges),
    ];
    [this.firstEdge, this.cameBy, this.visitedAt, this.queue] = [0, 1, 2, 3].map(() => integers(2 * vertexCount + 1));
  }

  /** The point has a column for each item, and then one for each arc. */
  separate(point: Float64Array): Row[] {
    const { vertexCount } = this.graph;
    this.build(point);
    const rows: Row[] = [];
    const isDone = bytes(vertexCount);
    const terminals = indicesWhere(vertexCount, (vertex) => point[vertex] > LEAST_VIOLATION).sort(
      (a, b) => point[b] - point[a],
    );
    /** Vertices that are known to send all that they have. Those are as good as roots for any vertex that has no more. */
    const isSink = bytes(vertexCount);
    for (const terminal of terminals) {
      if (isDone[terminal]) continue;
      if (this.send(2 * terminal + 1, point[terminal], isSink)) {
        isSink[terminal] = 1;
        continue;
      }
      rows.push(rowOf([terminal], this.cutAround(), 0));
      for (const node of this.queue.subarray(0, this.queued)) if (node & 1) isDone[node >> 1] = 1;
    }
    return rows.concat(this.floors.flatMap((floor) => this.separateFloor(floor, point) ?? []));
  }

  private separateFloor({ amounts: { indices, values }, most }: Limit, point: Float64Array): Row | undefined {
    const { vertexCount } = this.graph;
    this.build(point);
    indices.forEach(
      (item, entry) =>
        point[item] > EMPTY && this.link(2 * vertexCount, 2 * item, (point[item] * values[entry]) / most),
    );
    if (this.send(2 * vertexCount, 1, bytes(vertexCount))) return undefined;
    const row = new SparseWriter();
    for (const column of this.cutAround()) row.add(column, most);
    indices.forEach((item, entry) => this.visitedAt[2 * item] !== this.visits && row.add(item, values[entry]));
    return { amounts: row.finish(), most };
  }

  private build(point: Float64Array): void {
    const {
      vertexCount,
      successors: { start, entries },
    } = this.graph;
    this.firstEdge.fill(-1);
    this.edgeCount = 0;
    for (let tail = 0; tail < vertexCount; tail++) {
      if (point[tail] > EMPTY) this.link(2 * tail, 2 * tail + 1, point[tail]);
      for (let arc = start[tail]; arc < start[tail + 1]; arc++) {
        const share = point[this.firstArc + arc];
        if (share > EMPTY) this.link(2 * tail + 1, 2 * entries[arc], share);
      }
    }
    this.meter.spend(2 * vertexCount + entries.length);
  }

  private link(tail: number, head: number, capacity: number): void {
    const { firstEdge, nextEdge, headOf } = this;
    const edge = this.edgeCount;
    this.edgeCount += 2;
    headOf[edge] = head;
    headOf[edge + 1] = tail;
    this.capacity[edge] = capacity;
    this.capacity[edge + 1] = 0;
    nextEdge[edge] = firstEdge[tail];
    nextEdge[edge + 1] = firstEdge[head];
    firstEdge[tail] = edge;
    firstEdge[head] = edge + 1;
  }

  /** Whether that much can flow from a node to the roots and the sinks. If not, `queue` has what it still reaches. */
  private send(source: number, amount: number, isSink: Uint8Array): boolean {
    const { room, cameBy, headOf } = this;
    room.set(this.capacity.subarray(0, this.edgeCount));
    this.meter.spend(20 + this.edgeCount / 8);
    for (let missing = amount; missing > LEAST_VIOLATION;) {
      const end = this.findPath(source, isSink);
      if (end < 0) return false;
      let flow = missing;
      for (let node = end; node !== source; node = headOf[cameBy[node] ^ 1]) flow = Math.min(flow, room[cameBy[node]]);
      for (let node = end; node !== source; node = headOf[cameBy[node] ^ 1]) {
        room[cameBy[node]] -= flow;
        room[cameBy[node] ^ 1] += flow;
      }
      missing -= flow;
    }
    return true;
  }

  /** Breadth first. Gives the node at which it ends, or −1. */
  private findPath(source: number, isSink: Uint8Array): number {
    const { firstEdge, nextEdge, headOf, room, cameBy, visitedAt, queue } = this;
    const { start } = this.graph.successors;
    const visit = (visitedAt[(queue[0] = source)] = ++this.visits);
    this.queued = 1;
    for (let place = 0; place < this.queued; place++) {
      const node = queue[place];
      const vertex = node >> 1;
      this.meter.work += 5;
      if (node & 1 && (isSink[vertex] || start[vertex] === start[vertex + 1])) return node;
      for (let edge = firstEdge[node]; edge >= 0; edge = nextEdge[edge]) {
        if (room[edge] <= EMPTY || visitedAt[headOf[edge]] === visit) continue;
        visitedAt[(queue[this.queued++] = headOf[edge])] = visit;
        cameBy[headOf[edge]] = edge;
      }
    }
    return -1;
  }

  /** The columns by which a path leaves what the last search reached. */
  private cutAround(): number[] {
    const { visitedAt, visits, firstArc } = this;
    const { start, entries } = this.graph.successors;
    const columns: number[] = [];
    for (const node of this.queue.subarray(0, this.queued)) {
      const vertex = node >> 1;
      if (node % 2 === 0 && vertex < this.graph.vertexCount && visitedAt[node + 1] !== visits) columns.push(vertex);
      for (let arc = start[vertex]; node % 2 === 1 && arc < start[vertex + 1]; arc++)
        if (visitedAt[2 * entries[arc]] !== visits && visitedAt[2 * entries[arc] + 1] !== visits)
          columns.push(firstArc + arc);
    }
    return columns;
  }
}
