// `gas.turbulence`: a frozen, solenoidal field in the plane, periodic over the mesh. It is a sum of Fourier modes
//
//     sqrt(E(k)/k) (k_y, -k_x)/k cos(k.x + phase),
//     E = k^(-5/3) [k L/sqrt((k L)^2 + c_L)]^(5/3 + p_0) exp(-beta [((k l)^4 + c_eta^4)^(1/4) - c_eta]),
//
// which is Pope's model spectrum, with the constants of Chalons et al. (2017, section 6.2).
import { ExpressionError, type Program, compileExpression } from "../case/expression.js";
import { Field } from "../case/field.js";
import { type Infer, type Values, block, optional, text, withDefault } from "../case/schema.js";
import { Operation } from "../generated/solvers.js";
import type { Grid } from "../mesh/grid.js";
import { type Path, caseError } from "../runtime/errors.js";
import { cos, exp, pow, sin } from "../runtime/math.js";
import { scrambled } from "../runtime/scramble.js";
import { property } from "./drag.js";

const P_0 = 4,
  C_L = 0.013,
  C_ETA = 0.105,
  BETA = 5.2;
const MAX_WAVES = 20_000;
const TURN = 2 * Math.PI;

export function turbulenceSchema(values: Values) {
  const size = optional(property(values));
  return block({
    speed: size,
    time: size,
    length: size,
    dissipation_length: size,
    modes: withDefault(values.number({ whole: true, least: 1, most: 100 }), 6),
    seed: optional(values.number({ whole: true, least: 0, most: 0xffffffff })),
    phase: optional(text),
    entrainment: withDefault(values.number({ least: 0, most: 1 }), 0),
  });
}

type TurbulenceConfig = Infer<ReturnType<typeof turbulenceSchema>>;

/** `velocity` cos(a X + b Y + phase), where X and Y go once round over the mesh. */
interface Wave {
  a: number;
  b: number;
  phase: number;
  velocity: number[];
}

function spectrum(k: number, large: number, small: number): number {
  const kl = k * large,
    square = k * small * k * small;
  const cutoff = Math.sqrt(Math.sqrt(square * square + C_ETA * C_ETA * C_ETA * C_ETA)) - C_ETA;
  return pow(k, -5 / 3) * pow(kl / Math.sqrt(kl * kl + C_L), 5 / 3 + P_0) * exp(-BETA * cutoff);
}

/** A mode's phase depends on nothing else, so more modes add detail to the same field. */
function randomPhase(seed: number, a: number, b: number): number {
  return TURN * scrambled(seed, a, b);
}

function givenPhase(formula: string, constants: Map<string, number>, path: Path): number {
  try {
    const phase = compileExpression(formula, { variables: [], timed: false, constants }).constant!;
    if (Number.isFinite(phase)) return phase;
  } catch (error) {
    throw error instanceof ExpressionError ? caseError(path, error.message) : error;
  }
  throw caseError(path, `is not finite for a = ${constants.get("a")} and b = ${constants.get("b")}`);
}

/** Wave numbers are in units of 1 over the shorter side, so that no scale overflows. */
function wavesOf(config: TurbulenceConfig, sides: number[], parameters: Record<string, number>, path: Path): Wave[] {
  const side = Math.min(...sides),
    [width, height] = sides.map((own) => own / side) as [number, number];
  const { speed, time, modes, seed, phase, length = 0.03 * side, dissipation_length: small = length / 2 } = config;
  if ((speed === undefined) === (time === undefined))
    throw caseError(path, "give its strength as one of speed (the rms velocity) and time (1 over the rms vorticity)");
  if (seed !== undefined && phase !== undefined)
    throw caseError([...path, "seed"], "with phase given, nothing is random");
  const count = Math.round((Math.PI / 2) * modes * modes * width * height);
  if (count > MAX_WAVES)
    throw caseError([...path, "modes"], `on this mesh that gives about ${count} waves, and the most is ${MAX_WAVES}`);

  const waves: Wave[] = [],
    top = Math.floor(modes * height),
    constants = new Map(Object.entries(parameters));
  let squares = 0;
  for (let a = 0; a <= modes * width; a++) {
    for (let b = a === 0 ? 1 : -top; b <= top; b++) {
      const x = a / width,
        y = b / height,
        n = Math.sqrt(x * x + y * y),
        k = TURN * n;
      if (n > modes) continue;
      const amplitude = Math.sqrt(spectrum(k, length / side, small / side) / k),
        measure = speed === undefined ? amplitude * k : amplitude;
      squares += (measure * measure) / 2;
      waves.push({
        a,
        b,
        phase:
          phase === undefined
            ? randomPhase(seed ?? 1, a, b)
            : givenPhase(phase, constants.set("a", a).set("b", b), [...path, "phase"]),
        velocity: [(amplitude * y) / n, (-amplitude * x) / n],
      });
    }
  }
  const scale = (speed === undefined ? side / time! : speed * Math.SQRT2) / Math.sqrt(squares);
  if (!Number.isFinite(scale))
    throw caseError(path, "at these lengths the spectrum has no energy in any wave that fits the mesh");
  return waves.map((wave) => ({ ...wave, velocity: wave.velocity.map((own) => scale * own) }));
}

/** One component's table for `sumWaves` in assembly/expression/waves.ts. */
function tableOf(waves: Wave[], component: number, share: number): number[] {
  const columns: number[][] = [];
  for (const { a, b, phase, velocity } of waves) {
    const column = (columns[a] ??= []),
      first = 4 * Math.abs(b),
      sign = Math.sign(b);
    const even = share * velocity[component]! * cos(phase),
      odd = share * velocity[component]! * sin(phase);
    while (column.length < first + 4) column.push(0);
    for (const [i, term] of [even, -sign * odd, -odd, -sign * even].entries()) column[first + i]! += term;
  }
  return [columns.length, columns[0]!.length / 4, ...columns.flatMap((column) => [column.length / 4, ...column])];
}

/** A field and a Fourier series, as one program. So particles see the series at their own places, as they do an expression. */
class WavyField extends Field {
  constructor(
    private readonly base: Field,
    private readonly angles: Field[],
    private readonly table: number[],
  ) {
    super("0");
  }

  override programFor(axes: readonly number[], point: readonly number[]): Program {
    // The constructor of `Field` asks before there are any parts.
    if (!this.table) return super.programFor(axes, point);
    const parts = [this.base, ...this.angles].map((field) => field.programFor(axes, point));
    const steps = parts.flatMap(({ code }, row) =>
      code.slice(1).map((entry, i) => (i % 3 === 1 ? entry + row : entry)),
    );
    steps.push(Operation.waves, 1, steps.length + 7, Operation.add, 0, 0);
    const depth = Math.max(parts[0]!.depth, 8 + 2 * this.table[1]!);
    return { code: [steps.length / 3, ...steps].concat(this.table), depth, usesTime: this.usesTime };
  }

  override get constant(): undefined {
    return undefined;
  }

  override get usesTime(): boolean {
    return this.base.usesTime;
  }
}

export interface Turbulence {
  /** A field, plus a share of one component of the turbulent velocity. */
  addedTo(field: Field, component: number, share: number): Field;
}

export function turbulenceOf(
  config: TurbulenceConfig,
  grid: Grid,
  parameters: Record<string, number> = {},
  path: Path,
): Turbulence {
  if (grid.cells.length < 2)
    throw caseError(path, "it needs a mesh with x and y, since on a line no solenoidal field varies");
  const sides = [0, 1].map((axis) => grid.max[axis]! - grid.min[axis]!),
    waves = wavesOf(config, sides, parameters, path);
  const angle = (axis: number, position: number): number => (TURN / sides[axis]!) * (position - grid.min[axis]!);
  const angles = sides.map((side, axis) => new Field(`${TURN / side} * (${"xy"[axis]} - ${grid.min[axis]})`));
  return {
    addedTo(field, component, share) {
      const { source } = field;
      if (component > 1 || share === 0) return field;
      if (typeof source !== "function") return new WavyField(field, angles, tableOf(waves, component, share));
      return new Field((x, y, z, t) =>
        waves.reduce(
          (sum, { a, b, phase, velocity }) =>
            sum + share * velocity[component]! * cos(a * angle(0, x) + b * angle(1, y) + phase),
          Number(source(x, y, z, t)),
        ),
      );
    },
  };
}
