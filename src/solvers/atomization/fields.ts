// The fields that users get, at the points of the mesh.
import { Derived } from "../../generated/solvers.js";
import type { Quantity } from "../../mesh/fields.js";
import { AXES } from "../../mesh/grid.js";
import type { Block } from "../../runtime/heap.js";
import type { TwoPhaseFlow } from "./flow.js";

export interface NodeField extends Quantity {
  read(): Float64Array;
}

export function fieldsOf(flow: TwoPhaseFlow): NodeField[] {
  const { state, averages, stepper } = flow,
    { mesh, surface, problem } = state,
    { dimensions, isGiven, sides } = problem,
    axes = AXES.slice(0, dimensions);
  const field = (name: string, unit: string, read: () => Float64Array, more: Partial<Quantity> = {}): NodeField => ({
      name,
      unit,
      featured: false,
      read,
      ...more,
    }),
    atNodes = (of: (node: number) => number): Float64Array => new Float64Array(mesh.nodes).map((_, node) => of(node)),
    part = ({ values }: Block, count = 1, k = 0): Float64Array => atNodes((node) => values[count * node + k]!),
    when = (holds: unknown, ...fields: NodeField[]): NodeField[] => (holds ? fields : []);
  const speed = (): Float64Array => {
    const parts = axes.map((_, axis) => part(state.velocities, 3, axis));
    return atNodes((node) => Math.sqrt(parts.reduce((sum, own) => sum + own[node]! * own[node]!, 0)));
  };
  /** Beyond the band it is the largest within it. */
  const distance = (): Float64Array => {
    const [levels, distances, fractions] = [
        surface.levels.integers,
        surface.distances.values,
        surface.fractions.values,
      ],
      reach = atNodes((node) => (levels[node] ? Math.abs(distances[node]!) : 0)).reduce(
        (most, own) => Math.max(most, own),
        0,
      );
    return atNodes((node) => (levels[node] ? distances[node]! : fractions[node]! > 0.5 ? reach : -reach));
  };
  /** In a closed domain its mean is 0. */
  const pressure = (): Float64Array => {
    const values = part(state.pressures),
      volumes = part(mesh.arrays.volumes);
    if (sides.some(({ type }) => type === "outflow")) return values;
    const mean =
      values.reduce((sum, own, node) => sum + own * volumes[node]!, 0) / volumes.reduce((sum, own) => sum + own);
    return values.map((own) => own - mean);
  };
  const eddies = (): Float64Array => {
    stepper.predictor!.prepare();
    return part(stepper.predictor!.eddies!);
  };

  return [
    field("liquid_fraction", "", () => part(surface.fractions), { featured: true }),
    field("speed", "m/s", speed, { featured: true, arrows: ["velocity_x", "velocity_y"] }),
    ...axes.map((name, axis) => field(`velocity_${name}`, "m/s", () => part(state.velocities, 3, axis))),
    ...when(!isGiven, field("pressure", "Pa", pressure, { featured: true })),
    field("distance", "m", distance),
    field("band", "", () => new Float64Array(surface.levels.integers.subarray(0, mesh.nodes))),
    field("thickness", "m", () => part(surface.thicknesses)),
    field("cell_size", "m", () => flow.derived(Derived.cellSize)),
    field("node_volume", dimensions === 3 ? "m³" : "m²", () => part(mesh.arrays.volumes)),
    field("q_criterion", "1/s²", () => flow.derived(Derived.qCriterion)),
    ...when(
      !isGiven && sides.some(({ type }) => type === "wall"),
      field("y_plus", "", () => flow.derived(Derived.yPlus)),
    ),
    ...when(problem.config.turbulence, field("eddy_viscosity", "Pa s", eddies)),
    ...when(
      averages,
      field("average_liquid_fraction", "", () => averages!.mean(0), { featured: true }),
      ...axes.map((name, axis) => field(`average_velocity_${name}`, "m/s", () => averages!.mean(1 + axis))),
      ...axes.map((name, axis) => field(`rms_${name}`, "m/s", () => averages!.deviation(axis))),
    ),
  ];
}
