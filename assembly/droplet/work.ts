// A tile of droplets, and its scratch.
import { Real, real } from "lanes";
import { exp } from "../lanes/exponential";
import { Rows } from "../lanes/tile";
import { Workspace, inversionRows } from "../moments/inversion-workspace";
import { stepperRows } from "../ode/adaptive";
import { Arena } from "../ode/arena";
import { ATMOSPHERE, COMPOSITION, DropletFilm, DropletMethod, DropletPlan, DropletRow, FuelComponent } from "./plan";

/** Terms in the series of the far field's latent heat. */
export const TERMS = 12;


@unmanaged
export class DropletWork extends Arena {
  plan: DropletPlan;
  // The tile's own rows. For the discrete model, `species` are the state's.
  droplet: Rows;
  shown: Rows;
  state: Rows;
  species: Rows;
  vapours: Rows;

  /** Of the stage in hand. */
  film: Rows;
  /** For each component of the liquid: its fraction, and its P_sat/P. Nodes have their `FuelComponent` rows too. */
  fractions: Rows;
  volatilities: Rows;
  components: Rows;
  nodes: Rows;
  /** The far field's sums of 1, I and I^2, and then of the nodes' powers. */
  far: Rows;
  /** The temperature about which its latent heat is expanded, how far that holds, and the coefficients. */
  series: Rows;
  /** For delumping: A at the last step's end, and then each species' rate of loss. */
  losses: Rows;
  inversion: Workspace;
  stepper: Rows;
  spare: Rows;
  /** Whether the system at work has moments for its state, and whether it only looks. */
  hasMoments: bool;
  isProbe: bool;


  @inline get liquidCount(): i32 {
    return this.plan.method == DropletMethod.discrete ? this.plan.species : this.plan.nodes;
  }


  @inline component(index: i32, field: FuelComponent, at: usize): Real {
    if (this.plan.method == DropletMethod.discrete) return this.plan.constant(index, field);
    return this.components.get(index * FuelComponent.rows + field, at);
  }

  /** What turns exp(level - steepness/T) into a fraction of the gas. */
  @inline pressureFactor(at: usize): Real {
    return real(ATMOSPHERE) / this.droplet.get(DropletRow.pressure, at);
  }

  /** Raoult's K = P_sat/P of a species. */
  @inline volatility(species: i32, factor: Real, coldness: Real): Real {
    const p = this.plan;
    return (
      factor * exp(p.constant(species, FuelComponent.level) - p.constant(species, FuelComponent.steepness) * coldness)
    );
  }

  choose(tile: i32): void {
    const p = this.plan;
    this.droplet = p.tiles.after(tile * p.rows);
    this.shown = this.droplet.after(DropletRow.rows);
    this.state = this.shown.after(DropletFilm.rows);
    this.species = this.state.after(COMPOSITION + (p.method == DropletMethod.discrete ? 0 : p.count));
    this.vapours = this.species.after(p.species);
  }
}

export function openDroplets(p: DropletPlan, scratch: Rows): DropletWork {
  const w = changetype<DropletWork>(scratch);
  w.open(p.scratchRows);
  w.plan = p;
  w.film = w.take(DropletFilm.rows);
  w.fractions = w.take(w.liquidCount);
  w.volatilities = w.take(w.liquidCount);
  w.components = w.take(p.nodes * FuelComponent.rows);
  w.nodes = w.take(p.nodes);
  w.far = w.take(3 + 2 * p.nodes);
  w.series = w.take(2 + TERMS);
  w.losses = w.take(1 + p.species);
  if (p.closure) w.inversion = changetype<Workspace>(w.take(inversionRows(p.count, p.nodes)));
  w.stepper = w.take(stepperRows(COMPOSITION + p.count));
  w.spare = w.take(2 * p.nodes);
  return w;
}
