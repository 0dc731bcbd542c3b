// The closures with nodes on an unstructured mesh, in a given or a compressible gas.
import { boundariesOf } from "../../../mesh/unstructured/boundaries.js";
import type { UnstructuredMesh } from "../../../mesh/unstructured/geometry.js";
import { LinkedMesh } from "../../../mesh/unstructured/linked.js";
import type { Runtime } from "../../../runtime/runtime.js";
import { CompressibleGas } from "../../gas/compressible.js";
import type { Model } from "../../solver.js";
import { type momentMethod, momentModel } from "../moment-method.js";
import { nodeParticulars, phaseIn } from "../moment-model.js";
import { type MomentMethod, NodeClosure } from "../node-closure.js";
import type { Problem } from "../problem.js";
import { type Domain, KineticScheme } from "../schemes.js";
import { Deposits } from "./deposits.js";
import { compressibleSpec } from "./keys.js";
import { UnstructuredTransport } from "./transport.js";

function createModel(geometry: UnstructuredMesh, problem: Problem, method: MomentMethod, runtime: Runtime): Model {
  const { sides, config } = problem,
    namesOf = (own: typeof sides): string[] => own.map(({ name }) => name);
  const boundaries = boundariesOf(geometry, namesOf(sides), namesOf(sides.filter(({ ghost }) => ghost === "wrap"))),
    mesh = new LinkedMesh(runtime, geometry, boundaries);
  const gas =
    config.gas?.model === "compressible"
      ? new CompressibleGas(mesh, compressibleSpec(problem, config.gas, boundaries.shifts))
      : undefined;
  return momentModel(mesh.cells, problem, gas, (own) => {
    const closure = new NodeClosure(runtime, method, own.components);
    return phaseIn<NodeClosure, Domain>({ mesh: mesh.cells, sides: new Deposits(mesh, own) }, own, closure, {
      ...nodeParticulars(own, closure),
      scheme: (parts) => new KineticScheme(parts, (rates) => new UnstructuredTransport(mesh, parts, rates)),
    });
  });
}

/** Gives a closure's method unstructured meshes too. */
export function onAnyMesh(cartesian: ReturnType<typeof momentMethod<MomentMethod>>) {
  return {
    ...cartesian,
    gases: [...cartesian.gases, "compressible" as const],
    unstructured: true,
    create: (problem: Problem, method: MomentMethod, runtime: Runtime): Model =>
      problem.unstructured
        ? createModel(problem.unstructured, problem, method, runtime)
        : cartesian.create(problem, method, runtime),
  };
}
