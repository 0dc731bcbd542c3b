// A thread of the library in a browser. The build embeds it as text.
import { type Briefing, serve } from "../runtime/crew.js";

onmessage = ({ data }: MessageEvent<Briefing>) => serve(data, () => postMessage("serving"));
