// Loaded into the command before it starts. FAULT names what befalls its second write to a file:
// a signal, or an error code such as ENOSPC.

import { open } from "node:fs/promises";
import { setTimeout } from "node:timers/promises";

const { FAULT } = process.env;
const handle = await open(process.execPath);
const prototype = Object.getPrototypeOf(handle);
await handle.close();

const { writev } = prototype;
let writes = 0;
prototype.writev = async function (...given) {
  if (++writes === 2) {
    if (!FAULT.startsWith("SIG")) throw Object.assign(new Error(FAULT), { code: FAULT });
    process.kill(process.pid, FAULT);
    await setTimeout(100);
  }
  return writev.apply(this, given);
};
