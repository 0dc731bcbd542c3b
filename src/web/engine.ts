// The worker behind a view: it holds one simulation, and steps it on request. Its own threads run this script too.
import type { Fields } from "../mesh/fields.js";
import { LiveSimulation } from "../run/simulation.js";
import { type Briefing, serve } from "../runtime/crew.js";
import { SpumeError, messageOf } from "../runtime/errors.js";
import {
  type Advance,
  type Frame,
  PARTICLES,
  type Reply,
  type Request,
  type Requests,
  type Setup,
  WORKER_NAME,
} from "./protocol.js";
import { offerThreads } from "./workers.js";

const MOST_PARTICLES = 60_000;

let simulation: LiveSimulation | undefined;
let charts: string[] = [];
let seconds = 0;
/** Falls to false once the exact solution is missing, or takes too long for every frame. */
let exactIsCheap = true;

async function load({ input, options }: Requests["load"][0]): Promise<Setup> {
  simulation?.dispose();
  simulation = undefined;
  simulation = await LiveSimulation.create(input, options);
  seconds = 0;
  exactIsCheap = true;
  if (simulation.hasTrends) simulation.record(true);
  charts = simulation.charts().map(({ name }) => name);
  const { config, method, grid, quantities, runtime, resolved } = simulation;
  return {
    title: config.title,
    method,
    methodName: (resolved.config.method as { name: string } | undefined)?.name ?? "",
    methods: resolved.solver.methods,
    end: config.time.end,
    grid,
    quantities,
    iterates: simulation.iterates,
    hasParticles: simulation.particles !== undefined,
    charts,
    threads: runtime.threads,
    kernels: runtime.variant,
  };
}

function thinned(particles: Fields): Fields {
  const count = particles.x!.length,
    kept = Math.min(count, MOST_PARTICLES);
  const thin = (values: Float64Array): Float64Array =>
    Float64Array.from({ length: kept }, (_, i) => values[Math.floor((i * count) / kept)]!);
  return Object.fromEntries(Object.entries(particles).map(([name, values]) => [name, thin(values)]));
}

function advance({ until, lands, milliseconds, field }: Advance): Frame {
  if (!simulation) throw new SpumeError("invalid-argument", "No case is loaded.");
  const { end } = simulation.config.time,
    target = Math.min(until, end),
    start = performance.now();
  while (simulation.time < target && performance.now() - start < milliseconds) {
    simulation.stepTowards(lands ? target : end);
    if (simulation.hasTrends) simulation.record(simulation.time === end);
  }
  const stepped = performance.now();
  seconds += (stepped - start) / 1000;

  const sent = [field, "density", ...(simulation.quantities.find(({ name }) => name === field)?.arrows ?? [])];
  const wanted = (all: Fields): Fields =>
    Object.fromEntries(
      Object.keys(all)
        .filter((name) => field === true || sent.includes(name))
        .map((name) => [name, all[name]!]),
    );
  const { time, steps, diagnostics, warnings } = simulation,
    exact = exactIsCheap || time >= end ? simulation.exact() : undefined;
  if (time > 0) exactIsCheap &&= exact !== undefined && performance.now() - stepped < 30;
  const particles = field === PARTICLES ? simulation.particles : undefined;
  return {
    time,
    steps,
    diagnostics,
    warnings,
    seconds,
    grid: simulation.grid.simplices && simulation.grid,
    fields: wanted(simulation.fields),
    exact: exact && wanted(exact),
    particles: particles && thinned(particles),
    chart: charts.includes(String(field)) ? simulation.charts().find(({ name }) => name === field) : undefined,
    tables: field === true ? simulation.tables : undefined,
    surface: field === true ? simulation.surface : undefined,
    boundaries: field === true ? simulation.boundaries : undefined,
  };
}

async function answer(request: Request): Promise<Reply> {
  try {
    return { value: request.kind === "load" ? await load(request.body) : advance(request.body) };
  } catch (error) {
    const { code = "run-failed", path } = error instanceof SpumeError ? error : {};
    return { error: { code, message: messageOf(error), path } };
  }
}

offerThreads(() => new Worker(location.href, { name: WORKER_NAME, type: "module" }));
let last: Promise<void> = Promise.resolve();
onmessage = ({ data }: MessageEvent<Request | Briefing>) => {
  if ("control" in data) serve(data, () => postMessage("serving"));
  else last = last.then(async () => postMessage(await answer(data)));
};
postMessage("listening");
