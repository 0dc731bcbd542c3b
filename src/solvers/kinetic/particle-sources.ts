// Where Lagrangian particles come from: the initial populations, and the streams at the sides.
import type { Field } from "../../case/field.js";
import type { CartesianMesh } from "../../mesh/cartesian.js";
import type { MomentSet } from "../../moments/moment-set.js";
import type { SpumeError } from "../../runtime/errors.js";
import type { Block } from "../../runtime/heap.js";
import type { Job } from "../../runtime/runtime.js";
import type { ParticleStore } from "../particle-store.js";
import { runFailure } from "../step-rule.js";
import { type OpenSides, type SideFaces, idleInletWarning } from "./faces.js";
import { LAB_FRAME } from "./fields.js";
import { MEAN, type Population, PopulationSampler, usesTime } from "./populations.js";
import type { Problem } from "./problem.js";

/** The addresses of three fields' programs, for evaluating them at particles: 0 for a function, or one that is missing. */
export function programTable(mesh: CartesianMesh, fields: (Field | undefined)[]): { pointer: number; depth: number } {
  const programs = [0, 1, 2].map((i) =>
    fields[i] && typeof fields[i].source !== "function" ? mesh.programOf(fields[i]) : undefined,
  );
  const table = mesh.runtime.integers(
    programs.map((program) => (program ? mesh.runtime.doubles(program.code).pointer : 0)),
  );
  return { pointer: table.pointer, depth: Math.max(...programs.map((program) => program?.depth ?? 0)) };
}

const NO_FACES = {
  along: 0,
  across: 0,
  firstCell: 0,
  cellAlong: 0,
  cellAcross: 0,
  outward: 0,
  firstFace: 0,
  faceAcross: 0,
  faceStride: 0,
  spacing: 0,
};

interface Inlet {
  faces: SideFaces;
  sampler: PopulationSampler;
  flux: Block;
  job: Job<"injectStream">;
}

export class ParticleSources {
  readonly usesTime: boolean;
  private readonly seeds: [Population, Job<"seedCells">][];
  private readonly inlets: Inlet[];
  private lastCrossing?: number;

  constructor(
    private readonly store: ParticleStore,
    problem: Problem,
    sides: OpenSides,
    private readonly sampler: PopulationSampler,
    set: MomentSet,
    perCell: number,
  ) {
    const { mesh } = store,
      { runtime } = mesh;
    const source = (own: PopulationSampler, on: CartesianMesh) => ({
      store: store.pointer,
      box: store.box,
      gaussians: own.gaussians.pointer,
      where: own.where.pointer,
      inside: on.inside.pointer,
      perCell,
      seed: problem.config.seed,
      programs: 0,
      axis: 0,
      dt: 0,
      inflow: 0,
    });
    this.seeds = problem.populations.map((population) => {
      const means = population.parts
        .slice(MEAN, MEAN + 3)
        .map(({ field }) => (field.constant === undefined ? field : undefined));
      const { pointer, depth } = programTable(mesh, means);
      return [
        population,
        runtime.job(
          "seedCells",
          { ...NO_FACES, ...source(sampler, mesh), programs: pointer },
          { items: 1, scratchRows: 6 + depth, nanoseconds: 0, serial: true },
        ),
      ];
    });
    this.inlets = sides.faces
      .filter(({ side }) => side.streams.length > 0)
      .map((faces) => {
        const own = new PopulationSampler(faces.mesh, set, LAB_FRAME, faces.side.streams),
          flux = faces.mesh.allocate(1);
        const parameters = {
          ...faces.parameters,
          ...source(own, faces.mesh),
          axis: faces.side.axis,
          inflow: flux.pointer,
        };
        return {
          faces,
          sampler: own,
          flux,
          job: runtime.job("injectStream", parameters, { items: 1, scratchRows: 4, nanoseconds: 0, serial: true }),
        };
      });
    this.usesTime = problem.sides.some((side) => side.streams.some(usesTime));
  }

  seed(): void {
    for (const [population, job] of this.seeds) {
      this.sampler.sample(population, 0);
      job.run();
    }
  }

  /** The most cells that a stream's particles cross in unit time. */
  crossing(time: number): number {
    if (this.lastCrossing === undefined || this.usesTime) {
      this.lastCrossing = 0;
      for (const inlet of this.inlets) this.lastCrossing = Math.max(this.lastCrossing, this.runInlet(inlet, time, 0));
    }
    return this.lastCrossing;
  }

  /** Adds the particles of one step, and returns the mass that enters in unit time. */
  inject(time: number, dt: number): number {
    let flow = 0;
    for (const inlet of this.inlets) {
      this.runInlet(inlet, time, dt);
      flow += inlet.faces.mesh.measure(inlet.flux).integral;
    }
    return flow;
  }

  overflow(): SpumeError {
    return runFailure(
      `the store of ${this.store.capacity} particles is full. Raise method.capacity, or lower method.per_cell`,
    );
  }

  warnings(): string[] {
    const idle = this.inlets.filter(
      (inlet) => this.runInlet(inlet, 0, 0) === 0 && !inlet.faces.side.streams.some(usesTime),
    );
    return idle.map(({ faces }) => idleInletWarning(faces.side));
  }

  private runInlet({ faces, sampler, flux, job }: Inlet, time: number, dt: number): number {
    let crossing = 0;
    flux.values.fill(0);
    job.parameters.dt = dt;
    for (const stream of faces.side.streams) {
      sampler.add(stream, time);
      const { highest, fault } = job.run();
      if (fault < Infinity) throw this.overflow();
      crossing = Math.max(crossing, highest);
    }
    return crossing;
  }
}
