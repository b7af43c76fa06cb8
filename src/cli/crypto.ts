import { MAX_KEY_FILE_BYTES } from "../crypto/armor.js";
import { decrypt, encrypt } from "../crypto/files.js";
import { keygen, PublicKey, SecretKey } from "../crypto/keys.js";
import type { ParameterSet } from "../crypto/lowms.js";
import { hasCode, RankcodeError } from "../errors.js";
import type { StoreWriter } from "../storage/store.js";
import { EXIT } from "./exit.js";
import { about, type Input, openInput, readStart, statOf, streamOf } from "./input.js";
import { finish, openOutput, refuseTerminal } from "./output.js";
import { type PassphraseFlags, readPassphrase } from "./passphrase.js";
import type { CommonOptions } from "./program.js";
import { print, printJson, reserveStdout, withProgress } from "./terminal.js";

interface Flags extends CommonOptions, PassphraseFlags {
  readonly output?: string;
  readonly force?: boolean;
}

/** Output is written in batches of about this size. */
const BATCH_BYTES = 2 ** 20;

export async function keygenCommand(
  _: undefined,
  flags: Flags & { output: string; params: ParameterSet; passphrase?: boolean },
): Promise<number> {
  const { output, params, force, signal } = flags;
  if (output === "-")
    throw new RankcodeError("invalid-argument", "keygen writes two files, so -o needs a file name");
  const { publicKey, secretKey } = keygen({ params });
  const writers: StoreWriter[] = [];
  const inputs = [statOf(flags.passphraseFile ?? "")];
  // The secret key is committed first, so that no public key ever exists without it.
  await finish(
    () => writers[1],
    signal,
    () =>
      finish(
        () => writers[0],
        signal,
        async () => {
          writers.push(await openOutput(output, { force, signal, inputs, mode: 0o600 }));
          writers.push(await openOutput(`${output}.pub`, { force, signal, inputs }));
          const locked = flags.passphrase || flags.passphraseFile !== undefined;
          const passphrase = locked
            ? await readPassphrase(["Passphrase: ", "Passphrase again: "], flags)
            : undefined;
          const texts = [await secretKey.toArmor({ passphrase }), publicKey.toArmor()];
          for (const [i, text] of texts.entries())
            await writers[i].write([new TextEncoder().encode(text)]);
        },
      ),
  );
  const { fingerprint } = publicKey;
  if (flags.json) printJson({ secretKey: output, publicKey: `${output}.pub`, params, fingerprint });
  else
    print(
      `Wrote the secret key ${output} and the public key ${output}.pub (${params} + X-Wing)`,
      `Fingerprint: ${fingerprint}`,
    );
  return EXIT.done;
}

/** Streams a file through `transform` into the output. `keys` are the other files that were read. */
async function pipe(
  label: string,
  file: string,
  keys: readonly string[],
  flags: Flags,
  transform: (input: Input) => Promise<ReadableStream<Uint8Array>>,
): Promise<number> {
  const { output = "-", force, signal, passphraseFile = "" } = flags;
  const input = await openInput(file, "pipe it from tar");
  const inputs = [input.stats, ...[...keys, passphraseFile].map(statOf)];
  let writer: StoreWriter | undefined;
  let bytes = 0;
  await finish(
    () => writer,
    signal,
    async () => {
      const sink = await openOutput(output, { force, signal, inputs });
      writer = sink;
      const stream = await transform(input);
      await withProgress(label, async (onProgress) => {
        let [batch, flushed]: [Uint8Array[], number] = [[], 0];
        for await (const chunk of stream) {
          batch.push(chunk);
          bytes += chunk.length;
          if (bytes - flushed < BATCH_BYTES) continue;
          await sink.write(batch);
          [batch, flushed] = [[], bytes];
          onProgress({ bytes, total: input.size });
        }
        await sink.write(batch);
      });
    },
  );
  if (flags.json) printJson({ output, size: bytes });
  return EXIT.done;
}

function refuseKeyAsArgument(paths: readonly string[], file: string): void {
  if (paths.some((path) => /AGE-SECRET-KEY-|BEGIN RANKCODE/i.test(path))) {
    throw new RankcodeError(
      "invalid-argument",
      "give the path of a key's file, not the key itself",
    );
  }
  if (file === "-" && paths.includes("-")) {
    throw new RankcodeError(
      "invalid-argument",
      "standard input cannot carry both a key and the data",
    );
  }
}

export async function encryptCommand(
  file: string,
  flags: Flags & { recipient: string[] },
): Promise<number> {
  const { recipient: paths, output = "-", signal } = flags;
  if (output === "-") reserveStdout();
  if (output === "-" && process.stdout.isTTY) throw refuseTerminal();
  refuseKeyAsArgument(paths, file);
  const recipients: (PublicKey | string)[] = [];
  for (const path of paths) {
    if (/^age1[0-9a-z]{50,}$/.test(path)) recipients.push(path);
    else
      recipients.push(
        await about(path, async () => PublicKey.parse(await readStart(path, MAX_KEY_FILE_BYTES))),
      );
  }
  return pipe("Encrypting", file, paths, flags, (input) =>
    encrypt(streamOf(input), recipients, { size: input.size, signal }),
  );
}

async function loadSecretKey(path: string, flags: Flags): Promise<SecretKey> {
  const text = await readStart(path, MAX_KEY_FILE_BYTES);
  return SecretKey.parse(text).catch(async (error: unknown) => {
    if (!hasCode(error, "passphrase-required")) throw error;
    return SecretKey.parse(text, {
      passphrase: await readPassphrase([`Passphrase for ${path}: `], flags),
    });
  });
}

export async function decryptCommand(
  file: string,
  flags: Flags & { identity: string[] },
): Promise<number> {
  const { identity: paths, output = "-", signal } = flags;
  if (output === "-") reserveStdout();
  refuseKeyAsArgument([...paths, flags.passphraseFile ?? ""], file);
  const keys: SecretKey[] = [];
  for (const path of paths) keys.push(await about(path, () => loadSecretKey(path, flags)));
  return pipe("Decrypting", file, paths, flags, (input) =>
    decrypt(streamOf(input), keys, { signal }),
  );
}
