// The coarser levels of a graph: nodes are grouped along their strongest links .
import { Tally } from "../lanes/tally";
import { Doubles, Integers, Rows } from "../lanes/tile";
import { fillIntegers, sortRange } from "../simplex/mesh";
import { GraphLevel } from "./graph";

/** A link is strong from this share of its node's strongest. */
const STRONG = 0.3;


@unmanaged
export class Grouping {
  level: GraphLevel;
  /** Room for the coarser levels. `free` moves on as it is taken. */
  free: usize;
  end: usize;
  /** Work: one a node each. */
  firsts: Integers;
  nexts: Integers;
  marks: Integers;

  take<T>(bytes: i32): T {
    const start = this.free;
    this.free += (<usize>bytes + 7) & ~7;
    return changetype<T>(start);
  }
}

/** A node whose strong neighbours are all free founds a group with them. The others join their strongest neighbour's. */
function formGroups(level: GraphLevel, joined: Integers): i32 {
  const groups = level.groups,
    neighbours = level.neighbours,
    coefficients = level.coefficients;
  let count = 0;
  fillIntegers(groups, level.count, 255);
  for (let node = 0; node < level.count; node++) {
    if (groups[node] >= 0) continue;
    const start = level.starts[node],
      end = level.starts[node + 1];
    let strong = 0.0,
      isFree = true;
    for (let link = start; link < end; link++) strong = max(strong, STRONG * coefficients[link]);
    for (let link = start; link < end; link++)
      if (coefficients[link] >= strong && groups[neighbours[link]] >= 0) isFree = false;
    if (!isFree) continue;
    for (let link = start; link < end; link++) if (coefficients[link] >= strong) groups[neighbours[link]] = count;
    groups[node] = count++;
  }
  for (let node = 0; node < level.count; node++) {
    joined[node] = groups[node];
    if (groups[node] >= 0) continue;
    for (let link = level.starts[node], strongest = -1.0; link < level.starts[node + 1]; link++) {
      if (groups[neighbours[link]] < 0 || coefficients[link] <= strongest) continue;
      strongest = coefficients[link];
      joined[node] = groups[neighbours[link]];
    }
  }
  for (let node = 0; node < level.count; node++) groups[node] = joined[node];
  return count;
}

/** Lists the groups' neighbours at the free end of the room. Returns the number of links, or -1 if they do not fit. */
function linkGroups(p: Grouping, level: GraphLevel, next: GraphLevel): i32 {
  const groups = level.groups,
    marks = p.marks,
    neighbours = changetype<Integers>(p.free),
    room = <i32>((p.end - p.free) / 16) - 4;
  fillIntegers(p.firsts, next.count, 255);
  fillIntegers(marks, next.count, 255);
  for (let node = level.count - 1; node >= 0; node--) {
    p.nexts[node] = p.firsts[groups[node]];
    p.firsts[groups[node]] = node;
  }
  let links = 0;
  for (let group = 0; group < next.count; group++) {
    const start = links;
    for (let node = p.firsts[group]; node >= 0; node = p.nexts[node]) {
      for (let link = level.starts[node]; link < level.starts[node + 1]; link++) {
        const other = groups[level.neighbours[link]];
        if (other == group || marks[other] >= start) continue;
        if (links >= room) return -1;
        marks[other] = links;
        neighbours[links++] = other;
      }
    }
    sortRange(neighbours, start, links);
    next.starts[group] = start;
    next.middles[group] = start;
    for (let link = start; link < links; link++) {
      marks[neighbours[link]] = link;
      if (neighbours[link] < group) next.middles[group] = link + 1;
    }
    for (let node = p.firsts[group]; node >= 0; node = p.nexts[node]) {
      for (let link = level.starts[node]; link < level.starts[node + 1]; link++) {
        const other = groups[level.neighbours[link]];
        level.targets[link] = other == group ? -1 : marks[other];
      }
    }
  }
  next.starts[next.count] = links;
  return links;
}

/** By the coefficients that the finest level has now. The tally counts the levels. Serial. */
export function groupGraph(p: Grouping, _from: i32, _to: i32, _scratch: Rows, tally: Tally): void {
  for (let level = p.level; ; level = level.next) {
    level.coarser = 0;
    tally.count += 1;
    const count = formGroups(level, p.marks);
    if (count == level.count || p.end - p.free < <usize>count * 68 + 1024) break;
    const next = p.take<GraphLevel>(<i32>offsetof<GraphLevel>());
    next.count = count;
    next.starts = p.take<Integers>(4 * count + 4);
    next.middles = p.take<Integers>(4 * count);
    next.groups = p.take<Integers>(4 * count);
    next.shifts = p.take<Doubles>(8 * count);
    next.inverses = p.take<Doubles>(8 * count);
    next.right = p.take<Doubles>(8 * count);
    next.result = p.take<Doubles>(8 * count);
    next.guess = p.take<Doubles>(8 * count);
    next.residual = p.take<Doubles>(8 * count);
    next.earlier = p.take<Doubles>(8 * count);
    const links = linkGroups(p, level, next);
    if (links < 0) break;
    next.neighbours = p.take<Integers>(4 * links);
    next.targets = p.take<Integers>(4 * links);
    next.coefficients = p.take<Doubles>(8 * links);
    level.coarser = changetype<usize>(next);
    level.sumIntoNext();
  }
}
