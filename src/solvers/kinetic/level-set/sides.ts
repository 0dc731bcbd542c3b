// The level set's ghost cells, and the mass that crosses its sides.
import type { Fields } from "../../../mesh/fields.js";
import { type GhostRule, ghostFiller } from "../../../mesh/ghosts.js";
import { caseError } from "../../../runtime/errors.js";
import type { Block } from "../../../runtime/heap.js";
import type { Job } from "../../../runtime/runtime.js";
import { brief } from "../../../runtime/words.js";
import type { PhaseSpace } from "../../phase-space.js";
import { runFailure } from "../../step-rule.js";
import { type OpenSides, SideFaces } from "../faces.js";
import type { Problem } from "../problem.js";
import { type Inlet, forEachVelocity } from "./beams.js";
import { type Plan, holds } from "./plan.js";
import { reboundMaps } from "./rebound.js";
import { writeBeams } from "./start.js";

/** A side that is not periodic. */
interface Crossing {
  faces: SideFaces;
  entering: Block;
  fluxes: Job<"levelSetFluxes">;
  /** One for each field, unless the side has zero gradient. */
  feeds: Job<"feedPhaseSide">[];
}

interface Parts {
  problem: Problem;
  plan: Plan;
  space: PhaseSpace;
  /** The kernels' `LevelSet`. */
  set: number;
  open: OpenSides;
  inlets: Inlet[];
}

export class LevelSetSides {
  /** The mass that has entered and left through all sides. What a wall returns is neither. */
  readonly crossed = { entered: 0, left: 0 };
  private readonly crossings: Crossing[];
  /** What each inlet holds its ghost cells at: for each field, node and face. */
  private readonly held: Map<Inlet, Block>;
  private readonly fillWeight: (arrays: number) => void;
  private readonly fillFunctions: (arrays: number) => void;

  constructor(
    private readonly parts: Parts,
    periodicPhi: boolean,
  ) {
    const { problem, plan, space, open, inlets } = parts,
      { mesh } = space;
    if (periodicPhi && problem.sides.some((side) => side.ghost === "empty"))
      throw caseError(["method", "periodic_phi"], "needs sides that are zero-gradient or periodic");
    const rules = problem.sides.map(({ ghost }): GhostRule => (ghost === "wrap" ? "wrap" : "copy"));
    this.fillWeight = ghostFiller(mesh, space.count, rules);
    this.fillFunctions = ghostFiller(
      mesh,
      (plan.fields - 1) * space.count,
      periodicPhi ? rules.map(() => "wrap") : rules,
    );
    this.held = new Map(
      inlets.map((inlet) => [inlet, mesh.runtime.allocate(plan.fields * space.count * inlet.faces.parameters.along)]),
    );
    const copying = problem.sides.filter((side) => side.ghost === "copy").map((side) => new SideFaces(mesh, side));
    this.crossings = [...open.faces, ...copying].map((faces) => this.crossingOf(faces));
  }

  /** Fills the ghost cells of a step's first or second state, and notes what it carries across the sides. */
  fill(state: number, time: number, isSecond: boolean): void {
    const { space, inlets } = this.parts;
    for (const inlet of inlets) if (inlet.usesTime) this.hold(inlet, time);
    this.fillWeight(state);
    this.fillFunctions(state + space.fieldBytes);
    for (const { feeds, fluxes } of this.crossings) {
      for (const [field, feed] of feeds.entries()) {
        feed.parameters.field = state + field * space.fieldBytes;
        feed.run();
      }
      Object.assign(fluxes.parameters, { state, isSecond });
      fluxes.run();
    }
  }

  hold(inlet: Inlet, time: number): void {
    const { plan, space } = this.parts,
      held = this.held.get(inlet)!,
      beams = inlet.at(time);
    forEachVelocity(beams, (velocity, face, { density }) => {
      if (density[face]! > 0 && !holds(plan, velocity))
        throw runFailure(
          `a stream of ${inlet.faces.side.name} has the velocity [${velocity.map((value) => brief(value)).join(", ")}], for which method.velocity_grid has no node`,
        );
    });
    writeBeams(plan, inlet.region, beams, Math.max(...space.mesh.spacing), (field, node, values) =>
      held.values.set(values, (field * space.count + node) * values.length),
    );
  }

  /** Books a step that has succeeded. */
  commit(dt: number): void {
    let inflow = 0;
    for (const { faces, entering } of this.crossings) {
      const { side, mesh } = faces,
        arriving = mesh.measure(faces.arriving).integral,
        fed =
          side.ghost === "copy" || side.streams.length > 0
            ? mesh.measure(entering).integral - side.returned * arriving
            : 0;
      if (side.ghost !== "copy") inflow += fed;
      this.crossed.entered += dt * fed;
      this.crossed.left += dt * (1 - side.returned) * arriving;
    }
    this.parts.open.commit(dt, inflow);
  }

  save(): Fields {
    return { ...this.parts.open.save(), crossed: Float64Array.of(this.crossed.entered, this.crossed.left) };
  }

  restore(arrays: Fields): void {
    this.parts.open.restore(arrays);
    [this.crossed.entered, this.crossed.left] = [...arrays.crossed!] as [number, number];
  }

  private crossingOf(faces: SideFaces): Crossing {
    const { plan, space, set, inlets } = this.parts,
      { runtime } = space.mesh,
      { along, firstCell, cellAlong, outward, firstFace } = faces.parameters;
    const side = runtime.block("PhaseSide", {
      space: space.block.pointer,
      axis: faces.side.axis,
      faces: along,
      firstCell,
      cellAlong,
      outward,
    }).pointer;
    const entering = faces.mesh.allocate(1),
      inlet = inlets.find((own) => own.faces === faces),
      maps = faces.side.ghost === "empty" ? reboundMaps(plan, faces.side) : [];
    return {
      faces,
      entering,
      feeds: maps.map((map, field) =>
        space.feed(side, map, {
          isAmount: field === 0,
          held: inlet ? this.held.get(inlet)!.pointer + 8 * field * space.count * along : 0,
        }),
      ),
      fluxes: runtime.job(
        "levelSetFluxes",
        {
          set,
          side,
          state: 0,
          arriving: faces.arriving.pointer + 8 * firstFace,
          entering: entering.pointer + 8 * firstFace,
          isSecond: false,
        },
        { items: along, scratchRows: 1, nanoseconds: 20 * space.count },
      ),
    };
  }
}
