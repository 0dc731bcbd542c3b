// Paints a case's regions onto a mesh, each over those before it.
import { type Field, ONE, ZERO } from "../../case/field.js";
import { type Range, rangeProblem } from "../../case/schema.js";
import { type Path, caseError } from "../../runtime/errors.js";
import type { Block } from "../../runtime/heap.js";
import type { Job } from "../../runtime/runtime.js";
import { together } from "../../runtime/ranks.js";
import { brief } from "../../runtime/words.js";
import { type Flow, SCRATCH_ROWS } from "./flow.js";
import type { RegionConfig } from "./schema.js";

const POSITIVE: Range = { above: 0 };

export interface Region extends RegionConfig {
  path: Path;
  /** Whether its fields are taken at the present time, as an inflow's are, and not at t = 0. */
  isLive?: boolean;
}

type Stroke = (time: number) => void;
type Carried = Pick<NonNullable<RegionConfig["dust"]>, "velocity" | "variance" | "material_temperature">;

export class Painter {
  usesTime = false;
  private readonly strokes: Stroke[] = [];
  /** 1 in the real cells of the region being painted, else 0. */
  private readonly mask: Block;
  private readonly sample: Block;
  private readonly start: Job<"startDusty">;
  private isLive = false;

  /** Vectors have as many components as the case has `dimensions`. */
  constructor(
    private readonly flow: Flow,
    regions: Region[],
    private readonly dimensions: number,
  ) {
    const { mesh } = flow;
    this.mask = mesh.allocate(1);
    this.sample = mesh.allocate(1);
    for (const region of regions) this.addRegion(region);
    this.start = mesh.runtime.job(
      "startDusty",
      { flow: flow.pointer, conserved: 0 },
      { items: mesh.tiles, scratchRows: SCRATCH_ROWS, nanoseconds: 0 },
    );
  }

  /** Fills the primitive arrays, and the conserved ones if there are any. */
  paint(time: number, conserved?: Block): void {
    const { flow } = this,
      { mesh, materials } = flow,
      nodes = Array.from({ length: materials.powder.nodes }, (_, node) => node);
    flow.primitives.part(0, (materials.layout.values.density * mesh.stride) / 8).values.fill(0);
    flow.array("species").values.fill(1);
    // Cells that are not real get a harmless gas. In the others 0 stands for a value that nothing has given yet.
    const inside = mesh.inside.values;
    for (const name of ["pressure", "temperature"] as const)
      flow.array(name).values.set(inside.map((real) => 300 * (1 - real)));
    for (const stroke of this.strokes) stroke(time);
    this.mask.values.set(inside);
    this.requireGas(["initial"], "no region gives");
    const temperatures = flow.array("temperature").values;
    for (const node of nodes) {
      const { values } = flow.array("heats", node);
      values.set(values.map((heat, i) => heat || temperatures[i]!));
    }
    this.start.parameters.conserved = conserved?.pointer ?? 0;
    this.start.run();
  }

  private addRegion({ where = ONE, gas, shock, dust, path, isLive = false }: Region): void {
    const { flow, mask } = this;
    this.isLive = isLive;
    const condition = this.sampler(where);
    this.strokes.push((time) => {
      const values = condition(time),
        inside = flow.mesh.inside.values;
      mask.values.set(values.map((value, i) => Number(value !== 0 && inside[i]! > 0)));
      this.eachCell((i) => this.check(values[i]!, {}, [...path, "where"], i));
    });
    if (gas) this.addGas(gas, [...path, "gas"]);
    if (shock) this.addShock(shock, [...path, "shock"]);
    if (dust) this.addDust(dust, [...path, "dust"]);
  }

  private addGas(
    { pressure, temperature, density, velocity, species }: NonNullable<RegionConfig["gas"]>,
    path: Path,
  ): void {
    const { flow } = this,
      { gases } = flow.materials,
      amounts = gases.species.map((_, k) => flow.array("species", k));
    if (temperature && density) throw caseError(path, "give temperature or density, not both");
    this.addField(pressure, [...path, "pressure"], POSITIVE, [flow.array("pressure")]);
    this.addField(temperature, [...path, "temperature"], POSITIVE, [flow.array("temperature")]);
    this.addVelocity(velocity, [...path, "velocity"], [-1]);
    if (species !== undefined) {
      const own = [...path, "species"];
      this.addField(ZERO, own, {}, amounts);
      for (const [name, share] of Object.entries(typeof species === "string" ? { [species]: ONE } : species))
        this.addField(share, [...own, name], { least: 0 }, [amounts[gases.indexOf(name, own)]!]);
      this.strokes.push(() =>
        this.eachCell((i) => {
          const total = amounts.reduce((sum, amount) => sum + amount.values[i]!, 0);
          if (Math.abs(total - 1) > 0.01)
            throw caseError(
              own,
              `the mass fractions sum to ${brief(total)}, not to 1, in ${flow.mesh.describeHeldCell(i)}`,
            );
        }),
      );
    }
    if (!density) return;
    this.addField(density, [...path, "density"], POSITIVE, [flow.array("temperature")]);
    this.strokes.push(() => {
      this.requireGas(path, "the density needs");
      const pressures = flow.array("pressure").values,
        { values } = flow.array("temperature");
      this.eachCell((i) => {
        values[i] = gases.temperatureOf(
          pressures[i]!,
          values[i]!,
          amounts.map((amount) => amount.values[i]!),
        );
        if (!(values[i] > 0))
          throw caseError(
            [...path, "density"],
            `the JWL pressure at 0 K is above the given one in ${flow.mesh.describeHeldCell(i)}`,
          );
      });
    });
  }

  private addShock({ mach, direction }: NonNullable<RegionConfig["shock"]>, path: Path): void {
    const { flow } = this,
      [x = 1, y = 0] = direction ?? [],
      length = Math.sqrt(x * x + y * y);
    if (direction) this.requireComponents(direction, [...path, "direction"]);
    if (!(length > 0)) throw caseError([...path, "direction"], "must not be zero");
    const job = flow.mesh.runtime.job(
      "shockDusty",
      { flow: flow.pointer, where: this.mask.pointer, mach, x: x / length, y: y / length },
      { items: flow.mesh.tiles, scratchRows: SCRATCH_ROWS, nanoseconds: 0 },
    );
    this.strokes.push(() => {
      this.requireGas(path, "the gas ahead of it must be given first, and needs");
      job.run();
    });
  }

  private addDust({ volume_fraction, nodes: own, ...shared }: NonNullable<RegionConfig["dust"]>, path: Path): void {
    const { flow } = this,
      { nodes, packed } = flow.materials.powder,
      fractions = flow.array("fraction");
    this.addField(volume_fraction, [...path, "volume_fraction"], { least: 0 }, [fractions]);
    this.strokes.push(() =>
      this.eachCell((i) => {
        if (fractions.values[i]! < packed) return;
        const found = `${brief(fractions.values[i]!)} in ${flow.mesh.describeHeldCell(i)}`;
        throw caseError([...path, "volume_fraction"], `must be below the packing limit of ${packed}, but is ${found}`);
      }),
    );
    this.addCarried(
      shared,
      path,
      Array.from({ length: nodes }, (_, node) => node),
    );
    if (own && own.length !== nodes)
      throw caseError(
        [...path, "nodes"],
        `expected one entry for each of the method's ${nodes} nodes, found ${own.length}`,
      );
    for (const [node, carried] of (own ?? []).entries()) this.addCarried(carried, [...path, "nodes", node], [node]);
  }

  private addCarried({ velocity, variance, material_temperature }: Carried, path: Path, nodes: number[]): void {
    const arrays = (name: "variances" | "heats"): Block[] => nodes.map((node) => this.flow.array(name, node));
    this.addVelocity(velocity, [...path, "velocity"], nodes);
    this.addField(variance, [...path, "variance"], { least: 0 }, arrays("variances"));
    this.addField(material_temperature, [...path, "material_temperature"], POSITIVE, arrays("heats"));
  }

  private addVelocity(velocity: Field[] | undefined, path: Path, nodes: number[]): void {
    if (velocity) this.requireComponents(velocity, path);
    for (const [axis, field] of (velocity ?? []).entries())
      this.addField(
        field,
        [...path, axis],
        {},
        nodes.map((node) => this.flow.velocity(axis, node)),
      );
  }

  private addField(field: Field | undefined, path: Path, range: Range, targets: Block[]): void {
    if (!field) return;
    const sample = this.sampler(field);
    this.strokes.push((time) => {
      const values = sample(time);
      if (field.constant === undefined) this.eachCell((i) => this.check(values[i]!, range, path, i));
      for (const { values: target } of targets) this.eachCell((i) => (target[i] = values[i]!));
    });
  }

  private sampler(field: Field): (time: number) => Float64Array {
    const { isLive, sample } = this,
      evaluate = this.flow.mesh.sampler(field, sample);
    this.usesTime ||= isLive && field.usesTime;
    return (time) => {
      evaluate(isLive ? time : 0);
      return sample.values;
    };
  }

  private eachCell(visit: (index: number) => void): void {
    const { values } = this.mask;
    together(this.flow.mesh.runtime.ranks, () => {
      for (let i = 0; i < values.length; i++) if (values[i]! > 0) visit(i);
    });
  }

  private check(value: number, range: Range, path: Path, cell: number): void {
    const problem = rangeProblem(value, range);
    if (problem) throw caseError(path, `${problem} in ${this.flow.mesh.describeHeldCell(cell)}`);
  }

  private requireComponents(vector: unknown[], path: Path): void {
    if (vector.length !== this.dimensions)
      throw caseError(
        path,
        `expected one component for each of the mesh's axes (${this.dimensions}), found ${vector.length}`,
      );
  }

  private requireGas(path: Path, words: string): void {
    for (const name of ["pressure", "temperature"] as const) {
      const { values } = this.flow.array(name);
      this.eachCell((i) => {
        if (values[i] === 0) throw caseError(path, `${words} a gas.${name} in ${this.flow.mesh.describeHeldCell(i)}`);
      });
    }
  }
}
