// Writes what the sides ask of their nodes: see assembly/atomization/borders.ts.
import { Border } from "../../generated/solvers.js";
import { type SideNodes, boundaryOf, restraintOf } from "./faces.js";
import { type Holder, holdersOf } from "./inlets.js";
import type { State } from "./state.js";

export class Sides {
  /** The nodes where liquid enters. */
  wetNodes: number[] = [];
  private openNodes: number[] = [];
  private inletNodes: number[] = [];
  private lists: SideNodes[] = [];
  private readonly holders: (Holder & { side: number })[];
  private readonly usesTime: boolean;

  constructor(private readonly state: State) {
    const { sides, isGiven } = state.problem;
    this.holders = sides
      .flatMap((_, side) => (isGiven ? [] : holdersOf(state, side).map((holder) => ({ ...holder, side }))))
      .sort((a, b) => a.rank - b.rank);
    this.usesTime = this.holders.some(({ usesTime }) => usesTime);
  }

  /** After the mesh has changed. */
  rebuild(time: number): void {
    const { mesh, borders, problem } = this.state,
      flags = borders.flags.integers,
      { sides, walls } = boundaryOf(
        mesh,
        problem.sides.map(({ type }) => type === "wall" || type === "slip"),
      );
    flags.fill(0, 0, mesh.nodes);
    for (const { values } of [borders.inlets, borders.wetInlets, borders.outlets]) values.fill(0, 0, mesh.nodes);
    for (const [node, areas] of walls) {
      const { blocked, direction } = restraintOf(areas);
      flags[node] = ((blocked & 1) << Border.plane) | ((blocked >> 1) << Border.edge);
      borders.directions.values.set(direction, 3 * node);
    }
    const nodesOf = (kind: string): number[] => [
      ...new Set(sides.flatMap(({ nodes }, side) => (problem.sides[side]!.type === kind ? nodes : []))),
    ];
    [this.lists, this.openNodes, this.inletNodes] = [sides, nodesOf("outflow"), []];
    for (const node of this.openNodes) flags[node]! |= 1 << Border.open;
    for (const node of nodesOf("wall")) flags[node]! |= 1 << Border.noSlip;
    this.hold(time);
  }

  /** The nodes at which inflows bring liquid at the start, on a mesh that may still be too coarse to have any in its holes. */
  wetInflows(): number[] {
    const { mesh, problem } = this.state,
      inflows = this.holders.filter(({ side }) => problem.sides[side]!.type === "inflow"),
      sides =
        inflows.length > 0
          ? boundaryOf(
              mesh,
              problem.sides.map(() => false),
            ).sides
          : [];
    return inflows.flatMap((inflow) =>
      inflow.at(sides[inflow.side]!, 0).flatMap(({ node, isWet }) => (isWet ? node : [])),
    );
  }

  update(time: number): void {
    if (this.usesTime) this.hold(time);
  }

  /** An outflow has the pressure of gas at rest. */
  fixPressures(): void {
    const { mesh, pressures, problem } = this.state,
      { gasDensity, gravityX, gravityY, gravityZ } = problem.fluids,
      places = mesh.arrays.places.values;
    for (const [index, side] of problem.sides.entries()) {
      if (side.type !== "outflow") continue;
      for (const node of this.lists[index]!.nodes) {
        const head = gravityX * places[3 * node]! + gravityY * places[3 * node + 1]! + gravityZ * places[3 * node + 2]!;
        pressures.values[node] = problem.isGiven ? 0 : side.pressure + gasDensity * head;
      }
    }
  }

  /** The volumes of liquid that enter and leave in a second. */
  liquidFlows(): [entering: number, leaving: number] {
    const { wetInlets, outlets } = this.state.borders,
      [wet, open, fractions] = [wetInlets.values, outlets.values, this.state.surface.fractions.values];
    return [
      this.wetNodes.reduce((sum, node) => sum - wet[node]!, 0),
      this.openNodes.reduce((sum, node) => sum + Math.max(open[node]!, 0) * fractions[node]!, 0),
    ];
  }

  private hold(time: number): void {
    const holdings = this.holders.flatMap((holder) => holder.at(this.lists[holder.side]!, time)),
      { borders } = this.state,
      flags = borders.flags.integers,
      [velocities, inlets, wetInlets] = [borders.velocities.values, borders.inlets.values, borders.wetInlets.values];
    for (const node of this.inletNodes) {
      inlets[node] = wetInlets[node] = 0;
      flags[node]! &= ~(1 << Border.wet);
    }
    for (const { node, velocity, flow, isWet } of holdings) {
      velocities.set(velocity, 3 * node);
      flags[node]! |= (1 << Border.held) | (Number(isWet) << Border.wet);
      inlets[node]! += flow;
      if (isWet) wetInlets[node]! += flow;
    }
    this.inletNodes = [...new Set(holdings.filter(({ flow, isWet }) => flow !== 0 || isWet).map(({ node }) => node))];
    this.wetNodes = this.inletNodes.filter((node) => flags[node]! & (1 << Border.wet));
  }
}
