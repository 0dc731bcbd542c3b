// Which part of a sweep is this process's.
import { availableParallelism } from "node:os";
import { badArgument, checkKeys, wholeNumber } from "../../moments/arguments.js";

/** Of the runs in their order, those whose place leaves the remainder `index` when divided by `count`. */
export interface Shard {
  /** From 0 or from 1: `count` stands for 0. */
  index: number;
  count: number;
}

const WHOLE: Shard = { index: 0, count: 1 };
/** The variables with the rank and the number of ranks: Open MPI's, MPICH's, and those of Slurm's srun. */
const LAUNCHERS = [
  ["OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"],
  ["PMI_RANK", "PMI_SIZE"],
  ["SLURM_PROCID", "SLURM_STEP_NUM_TASKS"],
] as const;

export function checkedShard(shard: Shard = WHOLE): Shard {
  checkKeys("The shard", shard, ["index", "count"]);
  const count = wholeNumber("The number of shards", shard.count, 1, 1e6);
  return { index: wholeNumber("The shard's index", shard.index, 0, count) % count, count };
}

type Variables = Record<string, string | undefined>;

function taskOfArray(env: Variables): Shard {
  if (env.SLURM_ARRAY_TASK_ID === undefined) return WHOLE;
  const [id, first, last, step, count] = ["ID", "MIN", "MAX", "STEP", "COUNT"].map((name) =>
      Number(env[`SLURM_ARRAY_TASK_${name}`]),
    ),
    [start, stride] = [first || 0, step || 1],
    task = { index: (id! - start) / stride, count: count || (last! - start) / stride + 1 };
  if (!(task.index >= 0 && task.index <= task.count) || (last! - start) / stride >= task.count)
    throw badArgument("The tasks of this Slurm array are not evenly numbered. Give each its --shard.");
  return checkedShard(task);
}

/** A shard for each rank of each task of a job array. */
export function shardOfJob(env: Variables = process.env): Shard {
  const task = taskOfArray(env),
    names = LAUNCHERS.find((pair) => pair.every((name) => env[name] !== undefined)),
    rank = checkedShard(names && { index: Number(env[names[0]]), count: Number(env[names[1]]) });
  return { index: task.index * rank.count + rank.index, count: task.count * rank.count };
}

/** The cores that are this process's, where mpirun has put several on one machine. */
export function ownCores(): number {
  const { env } = process,
    neighbours = env.OMPI_MCA_orte_bound_at_launch ? 1 : Number(env.OMPI_COMM_WORLD_LOCAL_SIZE ?? env.MPI_LOCALNRANKS);
  return availableParallelism() / (neighbours || 1);
}
