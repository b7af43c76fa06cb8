import { ask, byId, report } from "./tools.js";

function on(id, line, work) {
  byId(id).onclick = () => report(line, work);
}

on("keygen", "encryption-result", async () => {
  const fingerprint = await ask("makeKey");
  byId("encrypt").disabled = false;
  return { text: `Made a key for LowMS and X-Wing together, with the fingerprint ${fingerprint}.` };
});

on("encrypt", "encryption-result", async () => {
  const { size, start } = await ask("seal", byId("message").value);
  byId("decrypt").disabled = false;
  return { text: `Encrypted into ${size} bytes:\n${start}…` };
});

on("decrypt", "encryption-result", async () => ({
  text: `Decrypted: ${await ask("open")}`,
  tone: "good",
}));

for (const scheme of ["gpt", "loidreau"]) {
  on(`attack-${scheme}`, "attack-result", async () => {
    const { dimensions, broken, milliseconds } = await ask("attack", scheme);
    const verdict = broken
      ? `Broken in ${Math.round(milliseconds)} ms: a key made from the public key alone decrypted a message.`
      : "The attack failed: the mask makes the code grow like a random one. A newer attack breaks it too.";
    return { text: `${verdict}\nDimensions: ${dimensions.join(", ")}`, tone: broken ? "bad" : "" };
  });
}
