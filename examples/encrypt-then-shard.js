// Shards hide nothing, so encrypt first. All four steps stream.

import { text } from "node:stream/consumers";
import { decrypt, encrypt, keygen } from "rankcode/crypto";
import { join, MemoryStore, split } from "rankcode/storage";

const { publicKey, secretKey } = keygen();
const diary = new Blob(["Dear diary, today I lost a whole disk.\n".repeat(10_000)]);
const disks = Array.from({ length: 4 }, () => new MemoryStore());

const { digest } = await split(await encrypt(diary.stream(), publicKey), { stores: disks });
console.log(`Encrypted to ${publicKey.fingerprint}, and spread over ${disks.length} disks.`);

const pipe = new TransformStream();
const [, restored] = await Promise.all([
  join(disks.slice(1), { expect: digest, output: pipe.writable }),
  decrypt(pipe.readable, secretKey).then(text),
]);
console.log(`Without the first disk: ${restored.split("\n")[0]}`);
console.log(`Identical: ${restored === (await diary.text())}`);
