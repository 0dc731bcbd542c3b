// The kinetic solver with one or more species of particles, in a gas that is given or solved.
import type { Cells } from "../../../mesh/cells.js";
import { AXES, cellCount } from "../../../mesh/grid.js";
import { caseError } from "../../../runtime/errors.js";
import { brief } from "../../../runtime/words.js";
import type { SolvedGas } from "../../gas/solved-gas.js";
import { restoreNumbers, savedNumbers } from "../../saved-numbers.js";
import type { Model } from "../../solver.js";
import type { Phase } from "../phase.js";
import { type Problem, problemOf } from "../problem.js";
import { Backup } from "./backup.js";
import { Pace } from "./pace.js";
import { Solids } from "./solids.js";
import { speciesView } from "./species.js";

/** Passalacqua and Fox (2012), section 2: the mean volume fraction up to which points stand for spheres. */
const DILUTE = 0.04;

/** The mass of a unit of each species' density, or 0 where that is not given and not needed. */
function materialDensities({ config, species, populations, given, sides }: Problem, pushesBack: boolean): number[] {
  const isEmpty =
    populations.length + given.length === 0 && sides.every((side) => side.streams.length === 0) && species.length === 1;
  return species.map(({ density }) => {
    if (density === undefined && pushesBack && config.drag && !isEmpty)
      throw caseError(
        ["particles", "density"],
        "the drag on the gas needs the density of the material. Give it, or set gas.two_way to false",
      );
    return density ?? 0;
  });
}

export function createSuspensionModel(
  mesh: Cells,
  problem: Problem,
  gas: SolvedGas | undefined,
  phaseOf: (problem: Problem) => Phase,
): Model {
  const { config } = problem,
    { runtime } = mesh,
    total = mesh.allocate(1);
  const keys = config.gas?.model === "incompressible" || config.gas?.model === "compressible" ? config.gas : undefined;
  const densities = materialDensities(problem, keys?.two_way ?? false);
  // The suspension chooses the steps. A species only splits one that its nodes have outrun.
  const time = { end: config.time.end, cfl: Math.min(1.5 * (config.time.cfl ?? 0.5), 1) };
  // A Reynolds number that the case gives stays as it is.
  const gasDensities =
    config.drag && "reynolds" in config.drag && config.drag.reynolds !== undefined ? undefined : gas?.densities;
  const phases = densities.map((density, index) => {
    const exchange = keys?.two_way ? { impulse: gas!.impulse, heat: gas!.heat, loading: density / keys.density } : {};
    return phaseOf({
      ...problemOf({ ...config, time }, index),
      coupling: { solids: total, gas: gas?.centred, gasDensities, ...exchange },
    });
  });
  const solids = new Solids(mesh, problem, phases, total),
    pace = new Pace(mesh, problem, phases, solids, gas);
  const view = speciesView(phases.map(({ model }) => model)),
    numbers = [solids.numbers, pace.numbers];
  const backup = new Backup(runtime, () => [...phases.flatMap((phase) => phase.blocks()), ...(gas?.state ?? [])], [
    ...phases.flatMap((phase) => phase.numbers),
    ...numbers,
  ]);

  for (const phase of phases) phase.start();
  const packed = solids.sum();
  if (packed)
    throw caseError(["initial"], `the density is a volume fraction in this case. The particles have ${packed}`);
  solids.guessSpeeds();
  gas?.start(total);
  const seeGas = (now: number): void => {
    if (gas) for (const { parts } of phases) parts.forces.sample(now);
  };
  seeGas(0);

  const mixtureMomenta = (diagnostics: Record<string, number>): Record<string, number> =>
    Object.fromEntries(
      AXES.slice(0, problem.components).map((axis) => {
        const own = (index: number): number =>
          diagnostics[`${phases.length > 1 ? `species_${index + 1}_` : ""}momentum_${axis}`]!;
        return [
          `mixture_momentum_${axis}`,
          densities.reduce((sum, density, index) => sum + density * own(index), diagnostics[`gas_momentum_${axis}`]!),
        ];
      }),
    );

  return {
    method: phases[0]!.model.method,
    grid: problem.grid,
    quantities: [...view.quantities, ...(gas?.quantities ?? [])],
    advance(now, maxDt) {
      backup.take();
      try {
        const [dt, count] = pace.next(now, maxDt);
        solids.advance(now, dt, count);
        gas?.step(now, dt, total);
        seeGas(now + dt);
        return dt;
      } catch (error) {
        backup.giveBack();
        for (const phase of phases) phase.resume(now);
        solids.sum();
        gas?.resume(now);
        throw error;
      }
    },
    field: (name) => (name.startsWith("gas_") ? gas!.field(name) : view.field(name)),
    diagnostics() {
      const { min, max } = mesh.measure(total),
        all = { ...view.diagnostics(), min_density: min, max_density: max, ...gas?.diagnostics() };
      return {
        ...all,
        ...(gas && densities.every(Boolean) && mixtureMomenta(all)),
        particle_steps: solids.numbers.particle_steps,
      };
    },
    boundaries: view.boundaries,
    warnings() {
      const mean = mesh.measure(total).integral / (mesh.cellVolume * cellCount(mesh.grid)),
        restitution = config.collisions?.restitution ?? 1;
      return [
        ...view.warnings(),
        ...(mean > DILUTE && problem.packing < Infinity
          ? [
              `The mean volume fraction is ${brief(mean, 3)}. The particles are points, which is a fair model up to about ${DILUTE}.`,
            ]
          : []),
        ...(problem.spheres && restitution < 0.95 && cellCount(mesh.grid) > 1
          ? [
              "Below a restitution of 0.95, Passalacqua and Fox (2012) found this method unstable in flows that are not uniform.",
            ]
          : []),
      ];
    },
    save: () => ({ ...view.save(), ...savedNumbers(...numbers), ...gas?.save() }),
    restore(arrays, now) {
      view.restore(arrays, now);
      restoreNumbers(arrays, ...numbers);
      solids.sum();
      gas?.restore(arrays, now, total);
    },
  };
}
