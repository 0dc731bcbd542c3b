import { run } from "spume";
import { loadCase } from "spume/node";
import { colourMap, linePlot, solve, x } from "../drawing.js";

/** About `most` of the parcels, without the order in which they were made. */
function dots(across, up, most = 900) {
  const kept = [...across.keys()].filter((i) => Math.abs(1e4 * Math.sin(i)) % 1 < most / across.length);
  return { x: kept.map((i) => across[i]), y: kept.map((i) => up[i]), style: "points" };
}

async function axisymmetric(id, name) {
  const set = { parameters: { rays: 24, period: 0.01 }, "mesh.y": [0, 0.6], "mesh.cells": [40, 24], "time.dt": 0.005 },
    { grid, fields, particles } = await solve(id, set);
  return [
    colourMap({ title: `temperature: ${name}`, grid, values: fields.gas_temperature, labels: ["x", "radius"] }),
    linePlot({ title: "its drops", xLabel: "x", yLabel: "radius", series: [dots(particles.x, particles.y, 1400)] }),
  ];
}

async function pipes() {
  const results = [];
  for (const angle of [0.6, 1.3])
    results.push([`${angle} rad`, await solve("thick-gentle-pipe", { "parameters.angle": angle })]);
  return [
    ["average_volume_fraction", "volume fraction of the drops"],
    ["average_velocity_x", "their velocity (m/s)"],
    ["average_gas_pressure", "pressure (Pa)"],
  ].map(([name, yLabel]) =>
    linePlot({
      xLabel: "x (m)",
      yLabel,
      series: results.map(([label, own]) => ({ label, x: x(own), y: own.fields[name] })),
    }),
  );
}

async function breakup() {
  const { history } = await solve("jet-still-gas"),
    { particles } = await solve("jet-transport"),
    millimetres = (values) => Array.from(values, (value) => 1e3 * value);
  const radii = [
    ["largest", "max_diameter"],
    ["Sauter", "d32"],
  ].map(([label, name]) => ({ label, x: history.time, y: history[name].map((diameter) => 500 * diameter) }));
  return [
    linePlot({ title: "100 drops at 50 m/s", xLabel: "t (s)", yLabel: "radius (mm)", series: radii }),
    linePlot({
      title: "their number",
      xLabel: "t (s)",
      yLabel: "drops",
      series: [{ x: history.time, y: history.drops }],
    }),
    linePlot({
      title: "0.1 ms after a start at 400 m/s",
      xLabel: "x (mm)",
      yLabel: "y (mm)",
      series: [dots(millimetres(particles.x), millimetres(particles.y))],
    }),
  ];
}

async function slab() {
  const snapshots = [],
    { history } = await run(loadCase("slab-shock-tube", { full: true }), {
      onSnapshot: (own) => void snapshots.push(own),
    }),
    over = (name, yLabel) => linePlot({ xLabel: "t (s)", yLabel, series: [{ x: history.time, y: history[name] }] }),
    series = [0, 1, 3].map((k) => ({
      label: `t = ${snapshots[k].time}`,
      x: x(snapshots[k]),
      y: snapshots[k].fields.density,
    }));
  return [
    over("slab_position", "position of the slab (m)"),
    over("slab_velocity", "its velocity (m/s)"),
    linePlot({ xLabel: "x (m)", yLabel: "density (kg/m³)", series }),
  ];
}

export default {
  "axisymmetric-spray": async () => [
    ...(await axisymmetric("axisym-cone", "a cone")),
    ...(await axisymmetric("axisym-ring", "a ring")),
  ],
  "pipe-spray": pipes,
  breakup,
  "rigid-slab": slab,
};
