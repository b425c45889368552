// Reads one file in a process of its own, and prints how that ended and the memory that it took.
import { inspectInput } from "../../../src/input/index.js";

const outcome = await inspectInput(process.argv[2]).then(() => "read", String);
console.log(JSON.stringify({ outcome, peakMiB: process.resourceUsage().maxRSS / 1024 }));
