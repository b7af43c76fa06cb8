import { ask, byId, report } from "./tools.js";

const form = byId("decode-form");
const HUES = { codeword: 215, error: 5, sorted: 5, received: 275 };

/** Zero is blank. Other values differ in lightness. */
function draw(id, columns) {
  const canvas = Object.assign(byId(id), { width: columns.length, height: columns[0].length });
  const context = canvas.getContext("2d");
  for (const [x, column] of columns.entries()) {
    for (const [y, value] of column.entries()) {
      context.fillStyle = `hsl(${HUES[id]} 62% ${46 + ((Math.abs(value - 1) * 19) % 36)}%)`;
      if (value !== 0) context.fillRect(x, y, 1, 1);
    }
  }
}

function sortedTranspose(lines) {
  const sorted = lines.toSorted((a, b) => `${b}`.localeCompare(`${a}`));
  return lines[0].map((_, i) => sorted.map((line) => line[i]));
}

async function decode() {
  const { matrices, radius, outcome, milliseconds } = await ask(
    "decode",
    Object.fromEntries(new FormData(form)),
  );
  for (const [id, columns] of Object.entries(matrices)) draw(id, columns);
  draw("sorted", sortedTranspose(sortedTranspose(matrices.error)));
  const entries = matrices.error.flat();
  const density = `The error changes ${entries.filter(Boolean).length} of ${entries.length} coordinates, and the radius is ${radius}.`;
  const verdict = {
    decoded: `Decoded in ${milliseconds.toFixed(1)} ms: the message is back.`,
    other: "Decoded to another codeword, which lies closer to the received word.",
    failed: "Not decoded: no codeword lies within the radius.",
  }[outcome];
  return { text: `${verdict} ${density}`, tone: outcome === "decoded" ? "good" : "bad" };
}

form.onsubmit = (event) => {
  event.preventDefault();
  report("decoding-result", decode);
};

ask("choices").then(({ fields, decoders }) => {
  const { field, decoder, n, k, rank } = form.elements;
  field.append(...fields.map(({ name }) => new Option(name)));
  decoder.append(...decoders.map((name) => new Option(name)));
  field.onchange = () => {
    const { m } = fields[field.selectedIndex];
    [n.value, k.value, rank.value] = [m, (m - 1) >> 1, 2];
    form.requestSubmit();
  };
  form.requestSubmit();
});
