// Langevin particles, alone or coupled to finite volumes as in algorithm A of Dorogan (2012): the particles give the volumes their
// stress and mean drag, and the volumes give the full model its mean velocity.
import { LangevinGas, LangevinStatistic, StressedCell } from "../../generated/solvers.js";
import type { Trend } from "../../mesh/chart.js";
import { AXES } from "../../mesh/grid.js";
import { caseError } from "../../runtime/errors.js";
import type { Block } from "../../runtime/heap.js";
import { restoreNumbers, savedNumbers } from "../saved-numbers.js";
import type { Model } from "../solver.js";
import { LEAST_STEPS, StepRule } from "../step-rule.js";
import { Averages, instantReadings, mismatch } from "./averages.js";
import { type Budget, Cloud } from "./cloud.js";
import { GIVEN_MEAN, type GasState, MeanGas } from "./gas.js";
import { Inlets, type Population, initialPopulations } from "./populations.js";
import { type Problem, unable } from "./problem.js";
import { type Reading, resultsOf, vectorReadings, whereCounted } from "./readings.js";
import { type Sources, sourcesOf } from "./sources.js";
import { Volumes, scalesOf } from "./volumes.js";

/** The volumes' floors on the density and the stress, as shares of the largest density and of the square of the largest speed. */
const FLOOR = 1e-8;
/** Inlets that change are looked at this many times, for their scales. */
const LOOKS = 16;
const MOST_DEFAULT_CAPACITY = 2e7;
const MOST_MISMATCH = 0.25;

/** By default, inlets would fill the mesh with `count` particles, and there is room for twice that. */
function budgetOf({ config, cells, mesh }: Problem, initial: Sources, inflows: Sources[], faces: number): Budget {
  const { particles, time } = config,
    count = particles.count ?? Math.min(Math.max(50 * cells, 1e4), 1e6),
    volume = Math.max(...inflows.map((own) => own.volume)),
    span = time.end || 1,
    filling = volume > 0 ? (cells * mesh.cellVolume) / volume : span,
    rate = faces > 0 ? (particles.rate ?? count / Math.min(filling, span)) : 0,
    seeded = initial.mass > 0 ? count : 0,
    entering = Math.ceil(Math.min(2 * rate * Math.min(filling, 5 * span), MOST_DEFAULT_CAPACITY));
  return {
    count: seeded,
    rate,
    faces,
    capacity: particles.capacity ?? Math.max(seeded + entering + (faces && 1000), 1),
  };
}

/** The most cells that the gas, with its fluctuations, crosses in a second. */
function gasPace({ mesh }: Problem, gas: GasState): number {
  const k = gas(LangevinGas.k),
    paces = mesh.spacing.map((spacing, axis) =>
      gas(LangevinGas.velocityX + axis).reduce(
        (most, own, cell) => Math.max(most, (Math.abs(own) + Math.sqrt(k[cell]!)) / spacing),
        0,
      ),
    );
  return Math.max(...paces);
}

function hybridReadings({ mesh, components }: Problem, cloud: Cloud, volumes: Volumes): Reading[] {
  const statistic = (array: number): Float64Array => {
    cloud.measure();
    return mesh.read(cloud.statistics.array(array));
  };
  const less = (values: Float64Array, array: number): Float64Array => {
    const others = statistic(array);
    return values.map((value, cell) => value - others[cell]!);
  };
  const look = { unit: "m/s", featured: false, everywhere: true };
  return [
    { name: "eulerian_density", unit: "", featured: true, read: () => volumes.density() },
    ...vectorReadings(components, "eulerian_velocity_*", look, (i) => volumes.velocity(i)),
    { ...look, name: "density_difference", unit: "", read: () => less(volumes.density(), LangevinStatistic.density) },
    ...vectorReadings(components, "velocity_*_difference", { ...look, hasGaps: true }, (i) =>
      whereCounted(less(volumes.velocity(i), LangevinStatistic.velocityX + i), statistic(LangevinStatistic.count)),
    ),
  ];
}

function trendsOf({ mesh, components }: Problem): Trend[] {
  const axes = AXES.slice(0, components);
  return [
    {
      name: "spread over time",
      y: { name: "variance of the position", unit: "m²" },
      diagnostics: axes.slice(0, mesh.dimensions).map((axis) => `spread_${axis}`),
    },
    {
      name: "variances over time",
      y: { name: "variance", unit: "m²/s²" },
      diagnostics: axes.flatMap((axis) => [`variance_${axis}`, `seen_variance_${axis}`]),
    },
  ];
}

function checkCase({ config, sides }: Problem): void {
  const { drag, stress, langevin, method } = config;
  if (stress && !drag) throw unable(config, "it gives a stress, and no drag for particles", "relaxation or vfroe");
  if (sides.some(({ type }) => type === "zero-gradient"))
    throw unable(config, "particles have no zero-gradient side", "relaxation or vfroe, or another kind of side");
  if (!drag) throw caseError(["drag"], "the particles need it, such as stokes or schiller-naumann");
  if (method.name === "hybrid" && langevin.model === "full" && langevin.mean_velocity)
    throw unable(config, "it gives the mean velocity that the finite volumes would", "particles");
}

export function createParticleModel(problem: Problem): Model {
  checkCase(problem);
  const { config, mesh } = problem,
    {
      method,
      langevin,
      averages: averaging,
      time: { end },
    } = config,
    gas = new MeanGas(problem),
    inlets = new Inlets(problem),
    isSteady = gas.isSteady && inlets.isSteady,
    populations = initialPopulations(problem, gas.state),
    initial = sourcesOf(mesh, populations),
    looks = Array.from({ length: inlets.isSteady ? 1 : LOOKS }, (_, k) => inlets.read((k * end) / LOOKS, gas.state)),
    inflows = looks.map((streams) => sourcesOf(mesh, streams)),
    cloud = new Cloud(problem, gas, budgetOf(problem, initial, inflows, inlets.count), initial),
    statistic = (array: number): Block => cloud.statistics.array(array);
  const createVolumes = (flux: "relaxation" | "vfroe", all: Population[]): Volumes => {
    const { density, speed } = scalesOf(all),
      own = new Volumes(problem, inlets, flux, {
        tensor: statistic(LangevinStatistic.xx).pointer,
        acceleration: statistic(LangevinStatistic.dragX).pointer,
        leastDensity: FLOOR * (density || 1),
        leastStress: Math.max(FLOOR * speed * speed, 1e-100),
      });
    own.start(
      populations,
      AXES.map((_, i) => gas.state(LangevinGas.velocityX + i)),
    );
    own.admit(looks[0]!);
    return own;
  };
  const volumes = method.name === "hybrid" ? createVolumes(method.flux, [...populations, ...looks.flat()]) : undefined,
    averages = averaging && new Averages(problem, cloud, volumes?.earlier),
    isGiven = langevin.model === "full" && langevin.mean_velocity !== undefined,
    meanVelocity =
      volumes?.cells.array(StressedCell.velocityX) ??
      (isGiven ? gas.arrays.array(GIVEN_MEAN) : statistic(LangevinStatistic.velocityX));

  const numbers = { clock: 0 };
  let inflow = inflows[0]!,
    pace = gasPace(problem, gas.state);
  /** Reads and checks the gas and the inlets of a time. What it returns takes them over. */
  const load = (time: number): (() => void) => {
    const state = gas.isSteady ? gas.state : gas.read(time),
      streams = inlets.read(time, state);
    return () => {
      if (state !== gas.state) {
        gas.write(state);
        pace = gasPace(problem, state);
      }
      inflow = sourcesOf(mesh, streams);
      volumes?.admit(streams);
    };
  };

  const rule = new StepRule(config.time, 0.5, () => "the fastest particle"),
    readings = [
      ...instantReadings(problem, cloud),
      ...(volumes ? hybridReadings(problem, cloud, volumes) : []),
      ...(averages?.readings() ?? []),
      ...gas.readings(() => numbers.clock),
    ];
  const volumeDiagnostics = (own: Volumes): Record<string, number> => {
    cloud.measure();
    return {
      ...Object.fromEntries(Object.entries(own.diagnostics()).map(([name, value]) => [`eulerian_${name}`, value])),
      density_mismatch: mismatch(mesh.read(statistic(LangevinStatistic.density)), own.density()),
    };
  };
  return {
    method: method.name,
    ...resultsOf(problem, readings),
    ...(inlets.count === 0 && { trends: trendsOf(problem) }),
    advance(time, maxDt) {
      if (volumes || langevin.model === "full") cloud.measure();
      // No step is unstable for the particles. A free one keeps the gas resolved along their paths.
      const crossing = config.time.dt ? Infinity : 1 / Math.max(pace, cloud.numbers.pace),
        dt = rule.next(crossing, maxDt, Math.min(volumes?.prepare() ?? Infinity, (end || 1) / LEAST_STEPS)),
        takeOver = isSteady ? undefined : load(time + dt),
        averaged = Math.min(time + dt - (averaging?.start ?? Infinity), dt);
      cloud.checkRoom(dt, inflow);
      volumes?.advance(dt);
      volumes?.relax();
      if (averaged > 1e-6 * dt) {
        cloud.measure();
        averages!.add(averaged);
      }
      cloud.advance(dt, inflow, meanVelocity);
      takeOver?.();
      numbers.clock = time + dt;
      return dt;
    },
    diagnostics: () => ({
      ...cloud.diagnostics(),
      ...(volumes && volumeDiagnostics(volumes)),
      ...averages?.diagnostics(),
      ...gas.diagnostics,
    }),
    particles: () => cloud.fields(),
    warnings() {
      if (averaging && averaging.start >= end)
        return ["averages.start is not before time.end, so there are no time averages."];
      const gap = averages?.diagnostics().average_density_mismatch ?? 0,
        advice =
          "Unless the average is of too few particles, the finite volumes have lost them: trust the particles' fields.";
      return gap > MOST_MISMATCH ? [`The two averaged densities differ by ${Math.round(100 * gap)} %. ${advice}`] : [];
    },
    save: () => ({ ...cloud.save(), ...volumes?.save(), ...averages?.save(), ...savedNumbers(numbers) }),
    restore(arrays) {
      for (const part of [cloud, volumes, averages]) part?.restore(arrays);
      restoreNumbers(arrays, numbers);
      load(numbers.clock)();
    },
  };
}
