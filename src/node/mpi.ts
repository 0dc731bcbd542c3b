// The ranks of a run under `mpirun`, through Open MPI's C library.
import { writeSync } from "node:fs";
import { SpumeError, messageOf } from "../runtime/errors.js";
import { NOBODY, type Ranks } from "../runtime/ranks.js";

const LIBRARIES = ["libmpi.so.40", "libmpi.40.dylib"];
/** Open MPI's values of MPI_PROC_NULL and MPI_THREAD_FUNNELED. */
const NO_RANK = -2,
  MAIN_THREAD_ONLY = 1;
/** Ranks that fail alike do so on leaving the same exchange, so they are never this far apart. */
const PATIENCE_MILLISECONDS = 4000;

type Call = (...values: unknown[]) => number;

interface Library {
  func(signature: string): Call;
  symbol(name: string): unknown;
}

async function loadLibrary(): Promise<Library> {
  const koffi = await import("koffi").catch(() => {
    throw new SpumeError("invalid-argument", "--mpi needs the optional package koffi: npm install koffi");
  });
  let reason = "";
  for (const name of process.env.SPUME_MPI_LIBRARY ? [process.env.SPUME_MPI_LIBRARY] : LIBRARIES) {
    try {
      // Open MPI's plug-ins look for its symbols in the whole process.
      const library = koffi.load(name, { global: true });
      library.symbol("ompi_mpi_comm_world");
      return library as Library;
    } catch (error) {
      reason ||= messageOf(error);
    }
  }
  throw new SpumeError(
    "invalid-argument",
    `--mpi needs Open MPI, version 3 or later (Debian: apt install openmpi-bin). Install it, or give the path of its libmpi in SPUME_MPI_LIBRARY. (${reason})`,
  );
}

function ranksOf(library: Library): Ranks {
  const call = (name: string, parameters: string): Call =>
    library.func(`int MPI_${name}(${parameters.replaceAll("*", "void *")})`);
  const world = library.symbol("ompi_mpi_comm_world"),
    byte = library.symbol("ompi_mpi_byte"),
    answer = new Int32Array(1),
    handle = new BigUint64Array(1);
  const ask = (name: string): number => (call(name, "*, *")(world, answer), answer[0]!),
    gather = call("Allgather", "*, int, *, *, int, *, *"),
    broadcast = call("Bcast", "*, int, *, int, *"),
    pass = call("Sendrecv", "*, int, *, int, int, *, int, *, int, int, *, *"),
    rankOf = (rank: number): number => (rank === NOBODY ? NO_RANK : rank);
  // Failures meet on a communicator of their own, where no exchange that is under way can be taken for them.
  call("Comm_dup", "*, *")(world, handle);
  const failures = handle[0]!;

  const ranks: Ranks = {
    own: ask("Comm_rank"),
    count: ask("Comm_size"),
    gather: (mine, all) => void gather(mine, mine.byteLength, byte, all, mine.byteLength, byte, world),
    broadcast: (from, data) => void broadcast(data, data.byteLength, byte, from, world),
    pass: (sent, to, received, from) =>
      void pass(
        sent,
        sent.byteLength,
        byte,
        rankOf(to),
        0,
        received,
        received.byteLength,
        byte,
        rankOf(from),
        0,
        world,
        null,
      ),
    abort(message) {
      writeSync(2, `spume: Rank ${ranks.own} failed: ${message}\n`);
      call("Abort", "*, int")(world, 1);
      return process.exit(1);
    },
    fail(message) {
      const test = call("Test", "*, *, *"),
        deadline = performance.now() + PATIENCE_MILLISECONDS;
      call("Ibarrier", "uintptr_t, *")(failures, handle);
      do test(handle, answer, null);
      while (answer[0] === 0 && performance.now() < deadline);
      if (answer[0] === 0) ranks.abort(message);
    },
  };
  return ranks;
}

/** Does `work` on each rank; a lone process gets no ranks. If all fail alike, only the first throws. */
export async function withRanks(work: (ranks?: Ranks) => Promise<void>): Promise<void> {
  const library = await loadLibrary();
  library.func("int MPI_Init_thread(void *, void *, int, void *)")(null, null, MAIN_THREAD_ONLY, new Int32Array(1));
  const ranks = ranksOf(library);
  try {
    if (ranks.count === 1 && Number(process.env.PMI_SIZE ?? process.env.SLURM_STEP_NUM_TASKS) > 1)
      throw new SpumeError(
        "invalid-argument",
        "The processes cannot find each other. Start them with Open MPI's mpirun.",
      );
    await work(ranks.count > 1 ? ranks : undefined);
  } catch (error) {
    ranks.fail(messageOf(error));
    if (ranks.own === 0) throw error;
  } finally {
    library.func("int MPI_Finalize()")();
  }
}
