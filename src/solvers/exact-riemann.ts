// The exact solution of the Riemann problem between two stiffened gases, p = (gamma - 1) rho e - gamma p_inf.
// In the pressure P = p + p_inf each behaves as an ideal gas, so the ideal gas's wave curves hold.
import { pow } from "../runtime/math.js";

export interface GasState {
  /** 0 is vacuum. */
  density: number;
  velocity: number;
  pressure: number;
}

export interface RiemannSide extends GasState {
  gamma: number;
  /** The stiffening pressure p_inf; 0, an ideal gas, by default. */
  stiffening?: number;
}

/** One side's outer wave, and the state between it and the contact, or the edge of vacuum. */
export interface RiemannWave extends GasState {
  /** The speeds of a fan's first and last characteristic. For a shock both are its own. */
  head: number;
  tail: number;
}

export interface RiemannSolution {
  /** Missing for a side that is vacuum. Their velocities differ only if vacuum opens between them. */
  left?: RiemannWave;
  right?: RiemannWave;
  /** The state at x/t = `speed`, and whose material it is. Vacuum has no side, and holds zeros. */
  at(speed: number): GasState & { side?: "left" | "right" };
}

/** One side, with the `sign` of the direction in which its wave runs through it. */
class WaveCurve {
  readonly stiffening: number;
  private readonly pressure: number;
  private readonly sound: number;

  constructor(
    private readonly side: RiemannSide,
    private readonly sign: number,
  ) {
    this.stiffening = side.stiffening ?? 0;
    this.pressure = side.pressure + this.stiffening;
    this.sound = Math.sqrt((side.gamma * this.pressure) / side.density);
    if (!(side.gamma > 1 && side.density > 0 && Number.isFinite(this.sound + side.velocity + side.density)))
      throw new RangeError(`Not the state of a gas: ${JSON.stringify(side)}`);
  }

  /** The state behind the wave that leads to this pressure. */
  waveTo(pressure: number): RiemannWave {
    const { density, velocity, gamma } = this.side,
      { sign, sound } = this,
      behind = pressure + this.stiffening;
    if (behind > this.pressure) {
      const mean = ((gamma + 1) * behind + (gamma - 1) * this.pressure) / 2,
        massFlux = Math.sqrt(density) * Math.sqrt(mean),
        speed = velocity + (sign * massFlux) / density;
      return {
        density: density * (mean / (((gamma - 1) * behind + (gamma + 1) * this.pressure) / 2)),
        velocity: velocity + (sign * (behind - this.pressure)) / massFlux,
        pressure,
        head: speed,
        tail: speed,
      };
    }
    const ratio = behind === this.pressure ? 1 : behind / this.pressure,
      lastSound = sound * pow(ratio, (gamma - 1) / (2 * gamma)),
      last = velocity + (2 * sign * (lastSound - sound)) / (gamma - 1);
    return {
      density: density * pow(ratio, 1 / gamma),
      velocity: last,
      pressure,
      head: velocity + sign * sound,
      tail: last + sign * lastSound,
    };
  }

  at(speed: number, wave: RiemannWave): GasState {
    const { side, sign } = this,
      { gamma } = side;
    const { density, velocity, pressure } = sign * (speed - wave.head) >= 0 ? side : wave;
    if (sign * (speed - wave.head) >= 0 || sign * (speed - wave.tail) <= 0) return { density, velocity, pressure };
    const sound = Math.max(0, (2 * this.sound + (gamma - 1) * sign * (speed - side.velocity)) / (gamma + 1));
    return {
      density: side.density * pow(sound / this.sound, 2 / (gamma - 1)),
      velocity: speed - sign * sound,
      pressure: this.pressure * pow(sound / this.sound, (2 * gamma) / (gamma - 1)) - this.stiffening,
    };
  }
}

/**
 * The pressure at which the two sides move alike or, if they part even then, the lowest that both can bear. Bisection
 * needs no guess, and no derivative, which is infinite at zero pressure.
 */
function starPressure(left: WaveCurve, right: WaveCurve): number {
  const least = 0 - Math.min(left.stiffening, right.stiffening),
    closes = (excess: number): boolean => left.waveTo(least + excess).velocity > right.waveTo(least + excess).velocity;
  if (!closes(0)) return least;
  let low = 0,
    high = 1;
  while (closes(high)) high *= 4;
  for (let middle = high / 2; low < middle && middle < high; middle = (low + high) / 2) {
    if (closes(middle)) low = middle;
    else high = middle;
  }
  return least + high;
}

/** Either side may be vacuum, or have no pressure. A surface that faces vacuum from the start is at zero pressure. */
export function exactRiemann(leftSide: RiemannSide, rightSide: RiemannSide): RiemannSolution {
  const first = leftSide.density === 0 ? undefined : new WaveCurve(leftSide, -1),
    second = rightSide.density === 0 ? undefined : new WaveCurve(rightSide, 1);
  const pressure = first && second ? starPressure(first, second) : 0,
    left = first?.waveTo(pressure),
    right = second?.waveTo(pressure);
  const touch = first && second && pressure > -Math.min(first.stiffening, second.stiffening);
  if (touch) left!.velocity = right!.velocity = (left!.velocity + right!.velocity) / 2;
  return {
    left,
    right,
    at(speed) {
      if (left && speed < left.velocity) return { ...first!.at(speed, left), side: "left" };
      if (right && speed >= right.velocity) return { ...second!.at(speed, right), side: "right" };
      return { density: 0, velocity: 0, pressure: 0 };
    },
  };
}
