// A worker thread's entry. The build embeds it as text, so that bundling Spume needs no asset path.
import { parentPort, workerData } from "node:worker_threads";
import { type Briefing, serve } from "../runtime/crew.js";

serve(workerData as Briefing, () => parentPort!.postMessage("ready"));
