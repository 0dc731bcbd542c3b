import { spawnSync } from "node:child_process";
import { CLI } from "./command.js";

export const hasMpi = spawnSync("mpirun", ["--version"]).status === 0;

/** Shared memory and loopback alone, with more ranks than cores, which give way while they wait. */
export const MPIRUN = [
  "--allow-run-as-root --oversubscribe --bind-to none --mca mpi_yield_when_idle 1",
  "--mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo",
].flatMap((flags) => flags.split(" "));

export const mpirun = (ranks: number, args: string[], cwd: string) =>
  spawnSync("mpirun", [...MPIRUN, "-n", `${ranks}`, process.execPath, CLI, ...args], {
    cwd,
    encoding: "utf8",
    timeout: 100_000,
  });
