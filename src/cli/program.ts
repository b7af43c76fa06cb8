// The verbs and their flags. Each verb's code is loaded when it runs, which keeps --help quick.

import { Command, Option } from "commander";
import manifest from "../../package.json" with { type: "json" };
import { byteRange, byteSize, collect, wholeNumber } from "./arguments.js";
import { printable } from "./terminal.js";

export interface Session {
  readonly signal: AbortSignal;
  json: boolean;
  exitCode: number;
}

export interface CommonOptions {
  readonly json?: boolean;
  readonly signal: AbortSignal;
}

/** Takes the verb's argument, if it has one, and its flags. Returns the exit code. */
type Handler = (argument: never, options: never) => Promise<number>;

const SOURCES = ["<source...>", "shards, folders, or s3://bucket/prefix"] as const;
const SET = ["--set <id>", "only the set whose id starts with this"] as const;
const FORCE = ["--force", "replace files that exist"] as const;
const OUTPUT = ["-o, --output <file>", "where to write; the default is standard output"] as const;
const PASSPHRASE_FILE = [
  "--passphrase-file <file>",
  "read the passphrase from the first line of this file",
] as const;
const PARAMETER_SETS = ["lowms-61", "lowms-79", "lowms-107"];

const OVERVIEW = `
Examples:
  rankcode split photo.raw -o disk1 -o disk2 -o disk3 -o disk4
  rankcode join disk1 disk2 disk3 disk4 -o restored.raw
  rankcode encrypt -r me.key.pub notes.txt | rankcode split - -o shards --name notes.age

Exit codes: 0 done or healthy, 1 unrecoverable or failed, 2 wrong usage,
3 damaged but recoverable (from verify).`;

export function buildProgram(session: Session): Command {
  const program = new Command("rankcode")
    .description("Rank-metric storage and encryption on Gabidulin codes.")
    .version(manifest.version)
    .exitOverride()
    .showHelpAfterError("Add --help for usage and examples.")
    .configureOutput({
      outputError: (text, write) => write(text.split("\n").map(printable).join("\n")),
    })
    .addHelpText("after", OVERVIEW);

  const verb = (
    parent: Command,
    name: string,
    summary: string,
    examples: string[],
    load: () => Promise<Handler>,
  ): Command => {
    const command = parent.command(name).description(summary).option("--json", "report as JSON");
    const lines = examples.map((example) => `  rankcode ${example}`);
    return command.addHelpText("after", ["\nExamples:", ...lines].join("\n")).action(async () => {
      const options = { ...command.opts<{ json?: boolean }>(), signal: session.signal };
      session.json = options.json === true;
      session.exitCode = await (await load())(command.processedArgs[0] as never, options as never);
    });
  };
  const storage = (): Promise<typeof import("./storage.js")> => import("./storage.js");
  const crypto = (): Promise<typeof import("./crypto.js")> => import("./crypto.js");
  const kat = (): Promise<typeof import("./kat.js")> => import("./kat.js");

  verb(
    program,
    "split",
    "split a file into shards",
    [
      "split photo.raw -o shards",
      "split photo.raw -k 4 -p 2 -o disk1 -o disk2 -o s3://bucket/photos",
    ],
    async () => (await storage()).splitCommand,
  )
    .argument("<file>", "the file, or - for standard input")
    .requiredOption(
      "-o, --output <dir>",
      "a folder or s3://bucket/prefix; repeat it to deal the shards across several",
      collect,
    )
    .option("-k, --data <count>", "data shards", wholeNumber, 10)
    .option("-p, --parity <count>", "parity shards", wholeNumber, 4)
    .option("--name <name>", "the name to store; the default is the file's")
    .option(
      "--stripe-size <size>",
      "data per stripe; the default is 32MiB, or less with much parity",
      byteSize,
    )
    .option("--seed <text>", "make the shards reproducible")
    .option(...FORCE);

  verb(
    program,
    "join",
    "get a file back from its shards",
    ["join shards", "join disk1 disk2 -o - | tar x", "join s3://bucket/logs --range 4096-8191"],
    async () => (await storage()).joinCommand,
  )
    .argument(...SOURCES)
    .option(
      "-o, --output <file>",
      "a file, or - for standard output; the default is the stored name, or - with --range",
    )
    .option(...FORCE)
    .option(...SET)
    .option("--expect <digest>", "fail unless the set has this digest, which split printed")
    .option("--range <start-end>", "only these bytes, inclusive, as in HTTP", byteRange)
    .option("--salvage", "write what can be recovered, with zeros for the rest, and still exit 1");

  verb(
    program,
    "verify",
    "check every shard and map the damage",
    ["verify shards", "verify disk1 disk2 --json"],
    async () => (await storage()).verifyCommand,
  )
    .argument(...SOURCES)
    .option(...SET);

  verb(
    program,
    "repair",
    "restore damaged and missing shards",
    ["repair disk1 disk2 disk3 new-disk"],
    async () => (await storage()).repairCommand,
  )
    .argument(...SOURCES)
    .option(...SET);

  verb(
    program,
    "inspect",
    "describe a shard, a key or an encrypted file",
    ["inspect shards/photo.raw.03.shard", "inspect me.key.pub"],
    async () => (await import("./inspect.js")).inspectCommand,
  ).argument("<file>", "a file, or s3://bucket/key for a shard");

  verb(
    program,
    "keygen",
    "make a hybrid key pair: KEY and KEY.pub",
    ["keygen -o me.key", "keygen -o me.key --passphrase"],
    async () => (await crypto()).keygenCommand,
  )
    .requiredOption("-o, --output <key>", "the secret key's file")
    .addOption(
      new Option("--params <set>", "the rank-metric part")
        .choices(PARAMETER_SETS)
        .default("lowms-61"),
    )
    .option("--passphrase", "ask for a passphrase and lock the secret key with it")
    .option(...PASSPHRASE_FILE)
    .option(...FORCE);

  verb(
    program,
    "encrypt",
    "encrypt to LowMS and X-Wing together, in the age format",
    ["encrypt -r me.key.pub -r you.key.pub notes.txt -o notes.age"],
    async () => (await crypto()).encryptCommand,
  )
    .argument("[file]", "the file, or - for standard input", "-")
    .requiredOption(
      "-r, --recipient <key.pub>",
      "a public key's file; repeat it for more, which may also be age1… recipients",
      collect,
    )
    .option(...OUTPUT)
    .option(...FORCE);

  verb(
    program,
    "decrypt",
    "decrypt a file",
    ["decrypt -i me.key notes.age -o notes.txt", "join shards -o - | rankcode decrypt -i me.key"],
    async () => (await crypto()).decryptCommand,
  )
    .argument("[file]", "the file, or - for standard input", "-")
    .requiredOption(
      "-i, --identity <key>",
      "a secret key's file; repeat it to try several",
      collect,
    )
    .option(...OUTPUT)
    .option(...PASSPHRASE_FILE)
    .option(...FORCE);

  const answers = program.command("kat").description("check or write known-answer vectors");
  verb(
    answers,
    "check",
    "check known-answer files with every decoder that applies",
    ["kat check vectors/sagemath.json vectors/kem.json"],
    async () => (await kat()).checkCommand,
  ).argument("<file...>", "JSON files, or - for standard input");

  verb(
    answers,
    "generate",
    "write seeded known answers for a code or for the KEMs",
    [
      'kat generate --seed demo --field "GF(3^7)" -n 7 -k 3',
      "kat generate --seed demo --params all -o kem.json",
    ],
    async () => (await kat()).generateCommand,
  )
    .requiredOption("--seed <text>", "the same seed gives the same file")
    .option(
      "--field <field>",
      'GF(2^m), GF(q^m), Q(zeta_p), or a field\'s JSON; the default is "GF(2^16)"',
    )
    .option("--twist <number>", "which generator θ is", wholeNumber)
    .option("-n, --length <n>", "the code's length; the default is m", wholeNumber)
    .option(
      "-k, --dimension <k>",
      "the code's dimension; the default is half its length",
      wholeNumber,
    )
    .option("--order <count>", "the number of interleaved words", wholeNumber)
    .addOption(
      new Option("--params <set>", "write KEM and hybrid cases instead")
        .choices([...PARAMETER_SETS, "all"])
        .conflicts(["field", "twist", "length", "dimension", "order"]),
    )
    .option(...OUTPUT)
    .option(...FORCE);

  return program;
}
