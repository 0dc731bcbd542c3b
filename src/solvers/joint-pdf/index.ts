// Dilute, turbulent, evaporating sprays by the hybrid joint-PDF method of Anand and Jenny (2009).
import { type Path, caseError } from "../../runtime/errors.js";
import type { Runtime } from "../../runtime/runtime.js";
import type { Model, Solver } from "../solver.js";
import { createHomogeneousModel } from "./homogeneous-model.js";
import { type JointPdfConfig, type JointPdfKeys, jointPdfKeys } from "./keys.js";
import { SteadyModel } from "./steady-model.js";

function refuse(reason: string, prefix: Path, keys: Record<string, unknown>): void {
  const given = Object.keys(keys).find((key) => keys[key] !== undefined);
  if (given) throw caseError([...prefix, given], reason);
}

function create(config: JointPdfConfig, runtime: Runtime): Model {
  const { mesh, inlets, sections, measured, gas, spray, averages, time } = config;
  if (!mesh) {
    const { mass_flow, x, cone, table, capacity, start } = spray ?? {},
      meshOnly = "only a case with a mesh has it";
    refuse(meshOnly, [], { inlets, sections, measured });
    refuse(meshOnly, ["spray"], { mass_flow, x, cone, table, capacity, start: start || undefined });
    refuse("time averages hold only for a steady flow, and a case without a mesh is transient", ["averages"], {
      ...averages,
      memory: averages.memory === 1 ? undefined : averages.memory,
    });
    return createHomogeneousModel(config, runtime);
  }
  const meshless = "only a case without a mesh has it";
  refuse(meshless, ["gas"], { velocity: gas.velocity, shear: gas.shear, frozen: gas.frozen });
  refuse(meshless, ["spray"], { velocity: spray?.velocity });
  refuse(
    "on a mesh the flow is steady: each cell has a time step of its own, and time.end counts iterations",
    ["time"],
    { dt: time.dt, max_dt: time.max_dt },
  );
  if (!inlets) throw caseError(["inlets"], "a case with a mesh needs at least one");
  if (time.end > 0 && time.end < 1)
    throw caseError(["time", "end"], "on a mesh it counts iterations, of which a run needs thousands");
  if (averages.memory !== undefined && averages.memory < 2)
    throw caseError(["averages", "memory"], "on a mesh it must be at least 2");
  return new SteadyModel(config, mesh, runtime);
}

export const jointPdf: Solver<JointPdfKeys> = {
  module: "joint-pdf",
  keys: jointPdfKeys,
  create,
  methods: [],
  reference: "",
};
