// The finite volumes alone, under the stress that the case gives.
import { LangevinGas, StressedCell } from "../../generated/solvers.js";
import { caseError } from "../../runtime/errors.js";
import { restoreNumbers, savedNumbers } from "../saved-numbers.js";
import type { Model } from "../solver.js";
import { LEAST_STEPS, StepRule } from "../step-rule.js";
import { riemannSolution } from "./exact.js";
import { MeanGas } from "./gas.js";
import { STRESSES } from "./keys.js";
import { Inlets, initialPopulations } from "./populations.js";
import { type Problem, unable } from "./problem.js";
import { type Reading, resultsOf, stressesOf, vectorReadings } from "./readings.js";
import { Sampler, checkStress, stressEntries } from "./sampled.js";
import { Volumes, scalesOf } from "./volumes.js";

/** The floors: a share of the largest density, and a stress. They only keep a vacuum and a cold gas from underflow. */
const VACUUM = 1e-30,
  COLD = 1e-100;
/** The arrays that the case gives: the stress's entries, then its noise and an acceleration. */
const NOISE = STRESSES.length;

export function createVolumeModel(problem: Problem, flux: "relaxation" | "vfroe"): Model {
  const { config, mesh, reader, components, sides } = problem,
    { stress } = config;
  if (!stress) throw unable(config, "it gives no stress", "particles or hybrid, or add the key stress");
  if (problem.sizes.diameters.length > 1) throw unable(config, "its particles differ in size", "particles or hybrid");
  if (config.averages) throw caseError(["averages"], "only particles and hybrid keep time averages");
  const sampler = new Sampler(reader),
    given = [
      ...stressEntries(stress, components, ["stress"]).map(
        ({ field, path, range }) => field && sampler.prepare(field, path, range),
      ),
      sampler.prepare(stress.noise, ["stress", "noise"], { least: 0, below: 2 }),
      ...(sampler.vector(stress.acceleration, ["stress", "acceleration"]) ?? []),
    ],
    arrays = mesh.allocate(NOISE + 4),
    gas = config.gas || config.drag ? new MeanGas(problem) : undefined,
    inlets = new Inlets(problem),
    populations = initialPopulations(problem, gas?.state),
    isSteady = sampler.isSteady && inlets.isSteady && (gas?.isSteady ?? true);
  const volumes = new Volumes(problem, inlets, flux, {
    tensor: arrays.pointer,
    exponent: stress.exponent,
    noise: stress.noise.constant === 0 ? 0 : arrays.array(NOISE).pointer,
    acceleration: stress.acceleration ? arrays.array(NOISE + 1).pointer : 0,
    ...(gas && config.drag && { gas: gas.arrays.pointer, dragRate: gas.arrays.array(LangevinGas.dragRate).pointer }),
    leastDensity: VACUUM * (scalesOf([...populations, ...inlets.read(0, gas?.state)]).density || 1),
    leastStress: COLD,
  });
  const numbers = { clock: 0 };
  /** Reads and checks what the case gives at a time. What it returns takes that over. */
  const load = (time: number): (() => void) => {
    const values = given.map((sampled) => sampled?.(time)),
      state = gas && (gas.isSteady ? gas.state : gas.read(time)),
      streams = inlets.read(time, state);
    checkStress(values, ["stress", "covariance"], (cell) => reader.describe(cell));
    return () => {
      for (const [array, own] of values.entries()) if (own) mesh.write(arrays.array(array), own);
      if (state !== gas?.state) gas!.write(state!);
      volumes.admit(streams);
    };
  };
  load(0)();
  volumes.start(populations);

  const stiffness = stress.variance![0]!.constant,
    isForced = Boolean(config.drag || stress.acceleration || problem.gravity.some(Boolean)),
    isTube =
      components === 1 &&
      stress.exponent === 2 &&
      stress.noise.constant === 0 &&
      !isForced &&
      sides.every(({ type }) => type === "zero-gradient"),
    exact =
      isTube && stiffness ? riemannSolution(mesh.grid, stiffness, volumes.density(), volumes.velocity(0)) : undefined;
  const readings: Reading[] = [
    { name: "density", unit: "", featured: true, read: () => volumes.density() },
    ...vectorReadings(components, "velocity_*", { unit: "m/s", featured: true }, (i) => volumes.velocity(i)),
    ...stressesOf(components).map(([name, entry]) => ({
      ...{ name, unit: "m²/s²", featured: false },
      read() {
        volumes.relax();
        return mesh.read(volumes.cells.array(StressedCell.xx + entry));
      },
    })),
    ...(gas?.readings(() => numbers.clock) ?? []),
  ];
  const rule = new StepRule(config.time, 1, () => ""),
    longest = isForced || !isSteady ? (config.time.end || 1) / LEAST_STEPS : Infinity;
  return {
    method: volumes.scheme,
    ...resultsOf(problem, readings),
    advance(time, maxDt) {
      const dt = rule.next(Infinity, maxDt, Math.min(volumes.prepare(), longest)),
        takeOver = isSteady ? undefined : load(time + dt);
      volumes.advance(dt);
      takeOver?.();
      numbers.clock = time + dt;
      return dt;
    },
    diagnostics: () => ({ ...volumes.diagnostics(), ...gas?.diagnostics }),
    warnings: () => [],
    save: () => ({ ...volumes.save(), ...savedNumbers(numbers) }),
    restore(saved) {
      volumes.restore(saved);
      restoreNumbers(saved, numbers);
      load(numbers.clock)();
    },
    exact: (time) => exact?.(time),
  };
}
