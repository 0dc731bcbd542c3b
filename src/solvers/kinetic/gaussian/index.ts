// The methods whose distribution is a sum of Gaussians: `gaussian-eqmom` and `multi-gaussian`.
import { MixtureField } from "../../../generated/solvers.js";
import type { CartesianMesh } from "../../../mesh/cartesian.js";
import { AXES } from "../../../mesh/grid.js";
import { type Method, atMostComponents, noSpheres } from "../method.js";
import { type RowField, momentPhase, nodeFields } from "../moment-model.js";
import { momentMethod } from "../moment-method.js";
import type { Phase } from "../phase.js";
import type { Problem } from "../problem.js";
import { MixtureClosure, type MixtureMethod } from "./closure.js";
import { SplitScheme } from "./scheme.js";

/** Those of the mixture with u leading. */
function fieldsOf(closure: MixtureClosure, { components, config }: Problem): RowField[] {
  const { moments = true, nodes } = config.output,
    covariances = MixtureField.nodes + 4 * closure.nodes,
    plain = (name: string, row: number): RowField => ({ name, unit: "", row });
  const fields = [
    { name: "kernel_variance_x", unit: "m²/s²", row: covariances },
    plain("kernel_share_x", MixtureField.kernelShare),
  ];
  if (moments) fields.push(plain(components === 1 ? "moment_5" : "moment_5_0", MixtureField.fifthMoment));
  for (const [i, axis] of AXES.slice(0, moments && components > 1 ? 2 : 0).entries())
    fields.push(
      plain(`standardized_3_${axis}`, MixtureField.skewnessX + i),
      plain(`standardized_4_${axis}`, MixtureField.kurtosisX + i),
    );
  if (nodes) fields.push(...nodeFields(closure, MixtureField.nodes));
  for (let node = 0; nodes && components > 1 && node < closure.nodes; node++) {
    for (const [i, name] of ["covariance_xy", "variance_y"].entries())
      fields.push({ name: `node_${node + 1}_${name}`, unit: "m²/s²", row: covariances + 3 * node + 1 + i });
  }
  return fields;
}

function phase(mesh: CartesianMesh, problem: Problem, method: MixtureMethod): Phase {
  const closure = new MixtureClosure(mesh.runtime, method, problem);
  return momentPhase(mesh, problem, closure, {
    details: [
      ...("nodes" in method && method.nodes !== 4 ? [`${method.nodes} nodes`] : []),
      ...(method.limiter === "none" ? ["no limiter"] : []),
    ],
    scheme: (parts) => new SplitScheme(parts),
    reader: { kernel: "readMixtures", scratchRows: 2 * closure.set.count + 24 + closure.nodeRows + closure.workRows },
    fields: fieldsOf(closure, problem),
  });
}

export const gaussianEqmom: Method<"gaussian-eqmom"> = momentMethod(phase, atMostComponents(2), noSpheres);
export const multiGaussian: Method<"multi-gaussian"> = momentMethod(phase, atMostComponents(2), noSpheres);
