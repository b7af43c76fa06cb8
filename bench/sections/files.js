import { Decrypter, Encrypter, generateIdentity, identityToRecipient } from "age-encryption";
import { decrypt, encrypt, keygen } from "../../dist/crypto.js";
import { against, digits, once, race, table } from "../measure.js";
import { command, MIB, makeFile, noise, program, remove } from "../scratch.js";

const { publicKey, secretKey } = keygen();
const identity = await generateIdentity();
const [encrypter, decrypter] = [new Encrypter(), new Decrypter()];
encrypter.addRecipient(await identityToRecipient(identity));
decrypter.addIdentity(identity);

const data = noise(64 * MIB, "file");
const [ours, theirs] = [await encrypt(data, publicKey), await encrypter.encrypt(data)];

function piping(bytes, transform) {
  return once(async () => {
    const chunks = Array.from({ length: Math.ceil(bytes.length / MIB) }, (_, i) =>
      bytes.subarray(i * MIB, (i + 1) * MIB),
    );
    await (await transform(ReadableStream.from(chunks))).pipeTo(new WritableStream());
  });
}

const rows = [];
for (const [name, own, peer] of [
  [
    "encrypt",
    piping(data, (stream) => encrypt(stream, publicKey)),
    piping(data, (stream) => encrypter.encrypt(stream)),
  ],
  [
    "decrypt",
    piping(ours, (stream) => decrypt(stream, secretKey)),
    piping(theirs, (stream) => decrypter.decrypt(stream)),
  ],
]) {
  const times = await race({ own, peer }, 11);
  rows.push([
    `${name} 64 MiB (${digits(data.length / times.own / 1e3)} MB/s), to age-encryption with X25519`,
    ...against(times.own / times.peer, "×", { most: 1.1 }),
  ]);
}

makeFile("file", 1024);
await command("keygen -o key")();
for (const line of ["encrypt -r key.pub file -o sealed", "decrypt -i key sealed -o opened"]) {
  const task = command(line);
  await task();
  rows.push([
    `peak memory of ${line.split(" ")[0]} on 1 GiB`,
    ...against(task.peak, " MiB", { most: 256 }),
  ]);
}
await program("cmp", "file", "opened")();
remove("file", "sealed", "opened", "key", "key.pub");
table("File encryption", ["work", "figure", "target"], rows);
