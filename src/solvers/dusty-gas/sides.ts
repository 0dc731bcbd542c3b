// The ghost cells of the primitive arrays.
import { DustySideKind } from "../../generated/solvers.js";
import { CartesianMesh } from "../../mesh/cartesian.js";
import { type GhostRule, ghostFiller } from "../../mesh/ghosts.js";
import { cellCentre } from "../../mesh/grid.js";
import { caseError } from "../../runtime/errors.js";
import type { Job } from "../../runtime/runtime.js";
import { Flow, LAYERS } from "./flow.js";
import { Painter, type Region } from "./regions.js";
import type { DustyConfig } from "./schema.js";

const NAMES = ["xmin", "xmax", "ymin", "ymax"] as const;
const KINDS = {
  inflow: DustySideKind.inflow,
  "non-reflecting": DustySideKind.nonReflecting,
  outflow: DustySideKind.outflow,
};

type SideConfig = NonNullable<DustyConfig["boundaries"]["xmin"]>;

const isMirror = ({ type }: SideConfig): boolean => type === "wall" || type === "symmetry" || type === "axis";

/** The side at radius 0 needs no entry. */
function sidesOf({ boundaries }: DustyConfig, { dimensions, grid }: CartesianMesh, radial: number): SideConfig[] {
  const stray = NAMES.slice(2 * dimensions).find((name) => boundaries[name]);
  if (stray) throw caseError(["boundaries", stray], "the mesh has no y");
  return NAMES.slice(0, 2 * dimensions).map((name, index) => {
    const path = ["boundaries", name],
      isAxis = index === 2 * radial && grid.min[radial] === 0,
      side = boundaries[name] ?? (isAxis ? ({ type: "axis" } as SideConfig) : undefined),
      opposite = NAMES[index ^ 1]!;
    if (!side) throw caseError(path, "this key is required: give wall, non-reflecting or another type of side");
    if (isAxis ? !isMirror(side) : side.type === "axis")
      throw caseError(
        path,
        isAxis ? "this side lies at radius 0, so it must be an axis" : "an axis lies at radius 0 of a curved geometry",
      );
    if (side.type === "periodic" && (boundaries[opposite]?.type !== "periodic" || index >> 1 === radial))
      throw caseError(path, index >> 1 === radial ? "a radius cannot be periodic" : `${opposite} must be periodic too`);
    return side;
  });
}

export class Sides {
  /** A bit for each side that dust may pass. */
  readonly open: number;

  private readonly fillers: (() => void)[];
  private readonly outer: { painter: Painter; job: Job<"fillDustySide"> }[];

  constructor(
    private readonly flow: Flow,
    config: DustyConfig,
    private readonly regions: Region[],
    radial: number,
  ) {
    const { mesh, materials } = flow,
      { layout, powder } = materials,
      sides = sidesOf(config, mesh, radial);
    const isHeld = (index: number): boolean => index >> 1 < mesh.dimensions - 1 || mesh.slab.reaches(index % 2 === 1);
    this.open = sides.reduce(
      (bits, side, index) => bits | (Number(!isMirror(side) && side.type !== "periodic" && isHeld(index)) << index),
      0,
    );
    /** `axis` is that of a component of the velocity, which a mirror across it turns round. */
    const filler = (first: number, count: number, axis: number): (() => void) => {
      const rules = sides.map((side, index): GhostRule => {
        if (isMirror(side)) return index >> 1 === axis ? "negate" : "mirror";
        return side.type === "periodic" ? "wrap" : "copy";
      });
      const fill = ghostFiller(mesh, count, rules);
      return () => fill(first);
    };
    this.fillers = [
      ...mesh.grid.cells.map((_, axis) => filler(flow.velocity(axis).pointer, powder.nodes + 1, axis)),
      filler(flow.array("pressure").pointer, layout.values.density - layout.values.pressure, -1),
    ];
    this.outer = sides.flatMap((side, index) => (side.type in KINDS ? [this.outerState(side, index)] : []));
  }

  get usesTime(): boolean {
    return this.outer.some(({ painter }) => painter.usesTime);
  }

  start(): void {
    for (const { painter } of this.outer) painter.paint(0);
  }

  fill(time: number): void {
    for (const fill of this.fillers) fill();
    for (const { painter, job } of this.outer) {
      if (painter.usesTime) painter.paint(time);
      job.run();
    }
  }

  /** Beyond a side lies the first state of its cells, with an inflow's own keys painted over it. */
  private outerState(side: SideConfig, index: number): Sides["outer"][number] {
    const { mesh, materials } = this.flow,
      { grid, steps, runtime, dimensions } = mesh,
      axis = index >> 1,
      isHigh = index % 2 === 1,
      others = dimensions > 1 ? [1 - axis] : [];
    const across = (values: number[], point: number): number[] => [values[1 - axis] ?? point];
    const faces = new CartesianMesh(
      runtime,
      { cells: across(grid.cells, 1), min: across(grid.min, 0), max: across(grid.max, 1) },
      { axes: others, normal: axis, position: cellCentre(grid, axis, isHigh ? grid.cells[axis]! - 1 : 0), isHigh },
    );
    const outside = new Flow(faces, materials),
      own = side.type === "inflow" ? [{ ...side, path: ["boundaries", NAMES[index]!], isLive: true }] : [];
    const job = runtime.job(
      "fillDustySide",
      {
        flow: this.flow.pointer,
        outside: outside.pointer,
        kind: KINDS[side.type as keyof typeof KINDS],
        axis,
        layers: LAYERS,
        firstFace: 8 * faces.origin,
        firstCell: 8 * (mesh.origin + (isHigh ? mesh.held[axis]! - 1 : 0) * steps[axis]!),
        along: 8 * steps[1 - axis]!,
        outward: (isHigh ? 8 : -8) * steps[axis]!,
      },
      { items: faces.held[0]!, nanoseconds: 100, silent: true },
    );
    return { painter: new Painter(outside, [...this.regions, ...own], dimensions), job };
  }
}
