const worker = new Worker("worker.js", { type: "module" });
const waiting = [];

worker.onmessage = ({ data: { result, error } }) => {
  const { resolve, reject } = waiting.shift();
  return error ? reject(new Error(error)) : resolve(result);
};

/** Runs one of the worker's functions. It answers in the order of the calls. */
export function ask(name, ...given) {
  worker.postMessage({ name, given });
  return new Promise((resolve, reject) => waiting.push({ resolve, reject }));
}

export const byId = (id) => document.getElementById(id);

/** Shows `{ text, tone }` from `work` in a status line, or its failure. */
export async function report(id, work) {
  const line = byId(id);
  line.className = "result";
  line.textContent = "Working…";
  const { text, tone = "" } = await work().catch((error) => ({
    text: `Refused: ${error.message}.`,
    tone: "bad",
  }));
  line.className = `result ${tone}`;
  line.textContent = text;
}
