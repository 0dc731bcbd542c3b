// The Riemann problem of the hydrodynamic limit (Degond and Motsch 2008), at unit speed and with lambda = noise/alignment:
//
//     d rho/dt + c1 d(rho cos theta)/dx = 0,      d theta/dt + c2 cos theta d theta/dx - lambda sin theta d(ln rho)/dx = 0.
//
// The second equation is no conservation law, so it leaves a shock's speed open. Here a shock conserves mass, and the part of
// the momentum rho e that is normal to its mean over both sides: what a scheme does that conserves rho e and then rescales e.
// The waves lose their order at sin theta = 0, so there is a solution only where that keeps its sign.
import { cos, exp, sin } from "../../runtime/math.js";
import { vonMisesMoments } from "./von-mises.js";

export interface FlockState {
  density: number;
  heading: number;
}

/** Points of the quadratures. */
const POINTS = 4096,
  FAN_POINTS = 64;

/** Where a function that is positive at `from` and negative at `to` changes its sign. */
function bisect(from: number, to: number, of: (x: number) => number): number {
  for (let turn = 0; turn < 50; turn++) {
    const middle = (from + to) / 2;
    if (of(middle) > 0) from = middle;
    else to = middle;
  }
  return (from + to) / 2;
}

/** c2: the mean of cos theta, weighted by sin theta, the equilibrium and the generalised collision invariant. */
function secondSpeed(concentration: number): number {
  const step = Math.PI / POINTS,
    rising = [0];
  for (let j = 0; j < POINTS; j++) rising.push(rising[j]! + exp(-concentration * (1 + cos((j + 0.5) * step))));
  let sum = 0,
    total = 0;
  for (let j = 1; j < POINTS; j++) {
    const invariant = j / POINTS - rising[j]! / rising[POINTS]!,
      weight = invariant * sin(j * step) * exp(concentration * (cos(j * step) - 1));
    sum += weight * cos(j * step);
    total += weight;
  }
  return sum / total;
}

export class Hydrodynamics {
  readonly c1: number;
  readonly c2: number;

  constructor(private readonly concentration: number) {
    this.c1 = vonMisesMoments(concentration, 1)[1]!;
    this.c2 = secondSpeed(concentration);
  }

  /** The state at each x/t, or nothing if the equations do not fix it by one simple wave of each family. */
  riemann(left: FlockState, right: FlockState): ((ratio: number) => FlockState) | undefined {
    const side = Math.sign(sin(left.heading));
    if (!(sin(left.heading) * sin(right.heading) > 1e-9 && left.density > 0 && right.density > 0)) return undefined;
    const [low, high] = [left, right].map(({ density, heading }) => ({ density, heading: Math.abs(heading) })) as [
      FlockState,
      FlockState,
    ];
    const edge = 1e-6,
      gap = (heading: number): number => this.behind(high, heading, 1).density - this.behind(low, heading, -1).density;
    if (!(gap(edge) > 0 && gap(Math.PI - edge) < 0)) return undefined;
    const heading = bisect(edge, Math.PI - edge, gap),
      waves = [this.wave(low, heading, -1), this.wave(high, heading, 1)];
    if (!waves[0] || !waves[1] || waves[0].inner > waves[1].inner) return undefined;
    return (ratio) => {
      const state = waves[ratio < waves[0]!.inner ? 0 : 1]!.at(ratio);
      return { density: state.density, heading: side * state.heading };
    };
  }

  /** The speed of the slow family, -1, or of the fast one, 1. */
  private speed(heading: number, family: number): number {
    const { c1, c2 } = this,
      [c, s] = [cos(heading), sin(heading)];
    return (
      ((c1 + c2) * c + family * Math.sqrt((c1 - c2) * (c1 - c2) * c * c + (4 * c1 * s * s) / this.concentration)) / 2
    );
  }

  /** The density that a wave of this family leaves at a heading, and its speed if it is a shock. */
  private behind(outer: FlockState, heading: number, family: number): { density: number; shock?: number } {
    const { c1, c2 } = this,
      turn = heading - outer.heading;
    if (family * turn >= -1e-7) {
      let integral = 0;
      for (let j = 0; j <= FAN_POINTS; j++) {
        const angle = outer.heading + (j * turn) / FAN_POINTS,
          weight = j % FAN_POINTS === 0 ? 1 : 2 + 2 * (j % 2);
        integral += (weight * c1 * sin(angle)) / (c1 * cos(angle) - this.speed(angle, family));
      }
      return { density: outer.density * exp((integral * turn) / (3 * FAN_POINTS)) };
    }
    const [c, s, outerC, outerS] = [cos(heading), sin(heading), cos(outer.heading), sin(outer.heading)],
      rise = (speed: number): number => (speed - c1 * outerC) / (speed - c1 * c);
    const shock = bisect(c1 * c, family * (10 + 10 / Math.sqrt(this.concentration)), (speed) => {
      const ratio = rise(speed),
        [own, other] = [ratio * (speed - c2 * c), speed - c2 * outerC],
        x = own * c - other * outerC - (ratio - 1) / this.concentration,
        y = own * s - other * outerS;
      return y * (ratio * c + outerC) - x * (ratio * s + outerS);
    });
    return { density: outer.density * rise(shock), shock };
  }

  /** `inner` is the speed of the wave's edge next to the middle state. */
  private wave(
    outer: FlockState,
    heading: number,
    family: number,
  ): { inner: number; at(ratio: number): FlockState } | undefined {
    const { density, shock } = this.behind(outer, heading, family),
      speeds = Array.from({ length: FAN_POINTS + 1 }, (_, j) =>
        this.speed(outer.heading + (j * (heading - outer.heading)) / FAN_POINTS, family),
      );
    const direction = shock === undefined ? -family : family;
    if (speeds.some((speed, j) => direction * (speed - speeds[j - 1]!) < -1e-9)) return undefined;
    const [front, inner] = [shock ?? speeds[0]!, shock ?? speeds[FAN_POINTS]!];
    return {
      inner,
      at: (ratio) => {
        if (family * (ratio - front) >= 0) return outer;
        if (family * (ratio - inner) <= 0) return { density, heading };
        const own = bisect(outer.heading, heading, (angle) => family * (this.speed(angle, family) - ratio));
        return { density: this.behind(outer, own, family).density, heading: own };
      },
    };
  }
}
