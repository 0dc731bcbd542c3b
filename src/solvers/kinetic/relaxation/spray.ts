// The options of the relaxation method, as the kernels see them: see assembly/relaxation/spray.ts.
import { ExpressionError, type Program, compileExpression } from "../../../case/expression.js";
import { RelaxationMode } from "../../../generated/solvers.js";
import { MomentSet } from "../../../moments/moment-set.js";
import { caseError } from "../../../runtime/errors.js";
import type { Runtime, SharedBlock } from "../../../runtime/runtime.js";
import { NEGLIGIBLE } from "../node-closure.js";
import type { Problem } from "../problem.js";
import type { MethodConfig } from "../schema.js";

export type RelaxationConfig = Extract<MethodConfig, { name: "relaxation" }>;

/** The floor on the speed of sound, over the largest speed that the data and the forces can give. */
const LEAST_SOUND = 1e-5;
/** In cells below this share of the largest density, sound is no faster than this multiple of the same speed. */
const THIN = 1e-6,
  THIN_SOUND = 3;
/** Rows of scratch that any of the kernels needs, beside the stack of a program. */
const KERNEL_ROWS = 60;

function lawProgram({ config }: Problem, key: string, text: string | undefined): Program | undefined {
  if (text === undefined) return undefined;
  const constants = new Map(Object.entries(config.parameters ?? {}));
  try {
    return compileExpression(text, { variables: ["density", "energy"], timed: false, constants });
  } catch (error) {
    if (!(error instanceof ExpressionError)) throw error;
    const problem = error.message.replace("must be a constant", "is a function of density and energy");
    throw caseError(["method", "equation_of_state", key], problem);
  }
}

function modeOf(method: RelaxationConfig, { config }: Problem): keyof typeof RelaxationMode {
  const { flux, mode = flux === "bouchut" ? "pgd" : "hybrid" } = method;
  if (flux === "bouchut" && mode !== "pgd")
    throw caseError(["method", "flux"], `bouchut has no pressure, so it needs the mode pgd, not ${mode}`);
  for (const key of ["equation_of_state", "agitation"] as const) {
    if (method[key] && mode === "pgd")
      throw caseError(["method", key], "the mode pgd has no pressure; use hybrid or ggd, with the flux suliciu");
  }
  if (method.agitation && !config.drag)
    throw caseError(["method", "agitation"], "it acts at the rate of the drag, and the case has no drag");
  return mode;
}

export class Spray {
  readonly mode: keyof typeof RelaxationMode;
  /** By default that of a Maxwellian in the case's components, whose pressure is its density times its temperature. */
  readonly gamma: number;
  /** 1, each u_i, and each u_i^2: what populations are summed in, and fields derived from. */
  readonly set: MomentSet;
  readonly block: SharedBlock<"RelaxedSpray">;
  readonly scratchRows: number;

  constructor(
    runtime: Runtime,
    problem: Problem,
    readonly method: RelaxationConfig,
  ) {
    const { components, collisions } = problem,
      axes = Array.from({ length: components }, (_, axis) => axis),
      powers = (k: number): number[][] => axes.map((axis) => axes.map((other) => (other === axis ? k : 0)));
    this.mode = modeOf(method, problem);
    this.gamma = method.gamma ?? (components + 2) / components;
    this.set = new MomentSet([axes.map(() => 0), ...powers(1), ...powers(2)]);
    const pressure = lawProgram(problem, "pressure", method.equation_of_state?.pressure),
      sound = lawProgram(problem, "sound_speed", method.equation_of_state?.sound_speed);
    this.scratchRows = KERNEL_ROWS + Math.max(...[pressure, sound, collisions?.time].map((own) => own?.depth ?? 0));
    this.block = runtime.block("RelaxedSpray", {
      gamma: this.gamma,
      pressure: pressure ? runtime.doubles(pressure.code).pointer : 0,
      sound: sound ? runtime.doubles(sound.code).pointer : 0,
      mode: RelaxationMode[this.mode],
      components,
      leastSound: 0,
      leastEnergy: 0,
      vacuum: 0,
      thinDensity: 0,
      thinEnergy: 0,
    });
  }

  /** Sets the thresholds, from the largest density and speed that there can be. */
  scaleTo(density: number, speed: number): void {
    const { gamma, block, method } = this,
      { values } = block,
      energyAt = (sound: number): number => (sound * sound) / (gamma * (gamma - 1));
    values.leastSound = method.min_sound_speed ?? Math.max(LEAST_SOUND * speed, 1e-100);
    values.leastEnergy = energyAt(values.leastSound);
    values.vacuum = NEGLIGIBLE * density;
    values.thinDensity = method.cool_thin_cells ? THIN * density : 0;
    values.thinEnergy = energyAt(THIN_SOUND * speed);
    block.write();
  }
}
