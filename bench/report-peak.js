// Loaded into a command to report its peak resident memory in KiB. On Linux, maxRSS would start from
// the parent's size, so the kernel's own mark is read instead.

import { existsSync, readFileSync, writeSync } from "node:fs";

process.on("exit", () => {
  const status = existsSync("/proc/self/status") ? readFileSync("/proc/self/status", "utf8") : "";
  writeSync(2, `peak ${/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS}\n`);
});
