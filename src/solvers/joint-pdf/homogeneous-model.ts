// Homogeneous turbulence over time, with or without a uniform shear and droplets: the models alone, with no mesh and no coupling.
import { MeanArray, Particle, PdfDropTrait, PdfSum, PdfTrait } from "../../generated/solvers.js";
import type { Trend } from "../../mesh/chart.js";
import { AXES } from "../../mesh/grid.js";
import { caseError } from "../../runtime/errors.js";
import type { Runtime } from "../../runtime/runtime.js";
import { MeanFlow } from "../mean-flow/mean-flow.js";
import { restoreNumbers, savedNumbers } from "../saved-numbers.js";
import type { Model } from "../solver.js";
import { LEAST_STEPS, StepRule, runFailure } from "../step-rule.js";
import { Droplets } from "./droplets.js";
import { GasParticles, blender } from "./gas-particles.js";
import type { JointPdfConfig } from "./keys.js";

const USUAL_COUNT = 20_000;
/** A free step, over the frequency or the shear. */
const FREE_STEP = 0.02;
const GAS_UNITS = { gas_k: "m²/s²", gas_frequency: "1/s" };

const trend = (name: string, unit: string, diagnostics: string[]): Trend => ({
  name: `${name} over time`,
  y: { name, unit },
  diagnostics,
});
const planar = (name: string): string[] => [`${name}_x`, `${name}_y`];

/** By number. */
function dropletDiagnostics(droplets: Droplets): Record<string, number> {
  const { store } = droplets,
    found: Record<string, number> = { parcels: store.count, liquid_share: droplets.flow };
  for (const [i, axis] of AXES.entries()) {
    const seen = Particle.arrays + PdfDropTrait.seenU + i;
    [found[`droplet_velocity_${axis}`], found[`droplet_variance_${axis}`]] = store.meanAndVariance(Particle.u + i);
    [found[`seen_fluctuation_${axis}`], found[`seen_variance_${axis}`]] = store.meanAndVariance(seen);
  }
  return {
    ...found,
    droplet_diameter: store.mean(Particle.arrays + PdfDropTrait.area, "root"),
    droplet_temperature: store.mean(Particle.arrays + PdfDropTrait.temperature),
  };
}

export function createHomogeneousModel(config: JointPdfConfig, runtime: Runtime): Model {
  const { spray, initial, constants } = config,
    { frozen = false, shear = 0, velocity = 0, per_cell: count = USUAL_COUNT } = config.gas,
    missing = (["k", "frequency"] as const).find((key) => !initial[key]);
  if (missing) throw caseError(["initial", missing], "a case without a mesh needs it");
  if (shear !== 0 && (spray || frozen))
    throw caseError(
      ["gas", "shear"],
      "it acts on gas particles alone, so it goes with neither a spray nor a frozen gas",
    );
  const start = {
      perCell: frozen ? 0 : count,
      k: initial.k!,
      frequency: initial.frequency!,
      vapour: initial.vapour ?? 0,
    },
    wall = { kind: "given", isSheared: false } as const,
    flow = new MeanFlow(
      runtime,
      {
        faces: [
          [0, 1],
          [0, 1],
        ],
        isAxisymmetric: false,
      },
      [wall, wall, wall, wall],
    ),
    gas = new GasParticles(config, flow, start, []),
    parcels = spray?.parcels ?? USUAL_COUNT,
    droplets = spray && new Droplets(config, spray, flow, gas, parcels),
    takeSample = blender(runtime, gas.averages, gas.sample),
    numbers = { step: 0, clipped: 0 },
    sum = (array: number): number => gas.averages.array(array).values[flow.mesh.origin]!;
  flow.array(MeanArray.dUdy).values.fill(shear);
  flow.array(MeanArray.centreU).values.fill(velocity);
  gas.parameters.dt = 1;
  if (frozen) {
    const { k, frequency, vapour } = start,
      sums = {
        mass: 1,
        xx: k / 1.5,
        yy: k / 1.5,
        zz: k / 1.5,
        frequency,
        highMass: constants.c_omega,
        highFrequency: frequency,
        vapour,
      };
    for (const [name, value] of Object.entries(sums))
      gas.averages.array(PdfSum[name as keyof typeof sums]).values.fill(value);
  } else gas.fill(Float64Array.of(1));

  const measure = (): void => {
    if (!frozen) {
      gas.collect(numbers.step, 1);
      takeSample(1);
    }
    gas.close();
    gas.prepare();
  };
  measure();
  droplets?.inject(parcels, 1);

  const energy = (): number => (sum(PdfSum.xx) + sum(PdfSum.yy) + sum(PdfSum.zz)) / 2,
    rate = (): number =>
      sum(PdfSum.highMass) > 0
        ? (constants.c_omega * sum(PdfSum.highFrequency)) / sum(PdfSum.highMass)
        : sum(PdfSum.frequency);
  const diagnostics = (): Record<string, number> => {
    const frequencies = Particle.arrays + PdfTrait.frequency,
      mean = sum(PdfSum.frequency);
    return {
      gas_k: energy(),
      gas_frequency: rate(),
      gas_mean_frequency: mean,
      gas_frequency_variance: gas.moved.covariance(frequencies, frequencies, mean, mean),
      ...Object.fromEntries(AXES.map((axis, i) => [`gas_variance_${axis}`, sum(PdfSum.xx + i)])),
      gas_covariance_xy: sum(PdfSum.xy),
      clipped_frequencies: numbers.clipped,
      ...(droplets && dropletDiagnostics(droplets)),
    };
  };
  const rule = new StepRule(config.time, 1, () => "");
  return {
    method: "joint PDF, homogeneous",
    grid: { cells: [], min: [], max: [] },
    quantities: Object.entries(GAS_UNITS).map(([name, unit]) => ({ name, unit, featured: true })),
    trends: [
      ...(frozen
        ? []
        : [
            trend("gas stress", "m²/s²", [...planar("gas_variance"), "gas_covariance_xy"]),
            trend("frequency", "1/s", ["gas_frequency", "gas_mean_frequency"]),
          ]),
      ...(droplets
        ? [
            trend("variance", "m²/s²", [...planar("seen_variance"), ...planar("droplet_variance")]),
            trend("velocity", "m/s", ["droplet_velocity_x", "seen_fluctuation_x"]),
            trend("diameter", "m", ["droplet_diameter"]),
          ]
        : []),
    ],
    advance(_, maxDt) {
      if (!(energy() < 1e250)) throw runFailure("the shear has raised k beyond the range of numbers");
      const dt = rule.next(
        Infinity,
        maxDt,
        Math.min(FREE_STEP / Math.max(rate(), Math.abs(shear)), (config.time.end || 1) / LEAST_STEPS),
      );
      Object.assign(gas.parameters, { dt, step: ++numbers.step });
      droplets?.advance();
      if (!frozen) numbers.clipped += gas.advance();
      measure();
      return dt;
    },
    field: (name) => Float64Array.of(name === "gas_k" ? energy() : rate()),
    diagnostics,
    warnings: () => [],
    save: () => ({ ...gas.moved.save(), ...droplets?.store.save(), ...savedNumbers(numbers) }),
    restore(arrays) {
      gas.moved.restore(arrays);
      droplets?.store.restore(arrays);
      restoreNumbers(arrays, numbers);
      measure();
    },
  };
}
