import { ask, byId, report } from "./tools.js";

const [K, PARITY, ROWS] = [10, 4, 15];
const count = (length) => Array.from({ length }, (_, i) => i);
const SHARDS = count(K + PARITY);

const toggles = { shards: [], rows: [] };
const cells = [];
let sprays = 0;
let type = "";

function addToggle(line, kind, index, label) {
  const button = Object.assign(document.createElement("button"), {
    className: "toggle",
    textContent: index,
    title: label,
    ariaLabel: label,
    ariaPressed: "false",
  });
  button.onclick = () => {
    button.ariaPressed = button.ariaPressed === "false";
    act(refresh);
  };
  line.appendChild(document.createElement("th")).append(button);
  toggles[kind].push(button);
}

function pressed(kind) {
  return toggles[kind].flatMap((button, i) => (button.ariaPressed === "true" ? [i] : []));
}

function showImage(id, bytes) {
  const image = byId(id);
  URL.revokeObjectURL(image.src);
  image.hidden = true;
  image.onload = () => image.removeAttribute("hidden");
  if (bytes && type.startsWith("image/"))
    image.src = URL.createObjectURL(new Blob([bytes], { type }));
  else image.removeAttribute("src");
}

function describeMargin(margin, worst) {
  if (worst.length > PARITY)
    return "Margin: none. Checksums cannot mend this, so the code must find the errors itself.";
  return margin === 0
    ? "Margin: none, but all of this can be mended."
    : `Margin: ${margin} more ${margin === 1 ? "shard or row" : "shards or rows"} can be lost.`;
}

/** The cells in one of the states, on the diagonal that has the most of them. */
function worstDiagonal(...states) {
  const diagonals = count(ROWS).map((d) =>
    SHARDS.map((shard) => cells[(d + shard) % ROWS][shard]).filter(({ className }) =>
      states.includes(className),
    ),
  );
  return diagonals.reduce((worst, next) => (next.length > worst.length ? next : worst));
}

async function refresh() {
  const damage = { shards: pressed("shards"), rows: pressed("rows"), sprays };
  const { margin, failing, remains } = await ask("damage", damage);
  for (const [row, line] of cells.entries()) {
    for (const [shard, cell] of line.entries()) {
      const lost = damage.shards.includes(shard) || damage.rows.includes(row);
      const role = shard < K ? "data" : "parity";
      cell.className = lost ? "lost" : failing[shard]?.includes(row) ? "rotten" : role;
      cell.ariaLabel = cell.className;
    }
  }
  byId("margin-meter").value = margin;
  byId("margin").textContent = describeMargin(margin, worstDiagonal("lost", "rotten"));
  showImage("remains", remains);
  showImage("recovered", undefined);
  return { text: "" };
}

async function recover() {
  await refresh();
  const { data, identical, refusal } = await ask("recover");
  showImage("recovered", data);
  if (identical)
    return { text: `Recovered: all ${data.length} bytes equal the original.`, tone: "good" };
  const lost = worstDiagonal("lost");
  for (const cell of lost) cell.classList.add("culprit");
  const reason =
    lost.length > PARITY
      ? `The marked diagonal has lost ${lost.length} cells, and its parity can rebuild only ${PARITY}.`
      : `Losses take ${lost.length} of each diagonal's ${PARITY} checks, and locating a rotten byte takes two more.`;
  return { text: `Not recovered. ${reason}\nThe library says: ${refusal}.`, tone: "bad" };
}

function reset() {
  for (const button of [...toggles.shards, ...toggles.rows]) button.ariaPressed = "false";
  sprays = 0;
  return refresh();
}

async function load(given) {
  const file = await ask("load", given);
  type = file.type;
  byId("file-name").textContent = file.name;
  byId("file-size").textContent = `${file.size} bytes, in shards of ${file.shardSize}`;
  return reset();
}

let queue = Promise.resolve();
function act(step) {
  queue = queue.then(() => report("storage-result", step));
}

const head = byId("grid").insertRow();
head.insertCell();
for (const shard of SHARDS) addToggle(head, "shards", shard, `Destroy shard ${shard}`);
for (const row of count(ROWS)) {
  const line = byId("grid").insertRow();
  addToggle(line, "rows", row, `Wipe row ${row}`);
  cells.push(SHARDS.map(() => line.insertCell()));
}

byId("rot").onclick = () => {
  sprays++;
  act(refresh);
};
byId("reset").onclick = () => act(reset);
byId("recover").onclick = () => act(recover);
byId("picture").onclick = () => act(() => load());
byId("file").onchange = ({ target }) => {
  const [file] = target.files;
  target.value = "";
  if (file) act(() => load(file));
};
document.ondragover = (event) => event.preventDefault();
document.ondrop = (event) => {
  event.preventDefault();
  const [file] = event.dataTransfer.files;
  if (file) act(() => load(file));
};
act(() => load());
