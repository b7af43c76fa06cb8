// A released name or flag stays for good. So a line of these snapshots may be added, never removed.

import { readFileSync } from "node:fs";
import ts from "typescript";
import { expect, test } from "vitest";
import { buildProgram } from "../../src/cli/program.js";

const entries = Object.entries(JSON.parse(readFileSync("package.json", "utf8")).exports)
  .filter(([, file]) => file.endsWith(".js"))
  .map(([path, file]) => ({
    name: path.replace(".", "rankcode"),
    types: file.replace(/js$/, "d.ts"),
  }));

/** The public members of a type that the package itself declares, and the values of a choice. */
function membersOf(type) {
  if (type.isUnion() && type.types.every((part) => part.isStringLiteral()))
    return type.types.map(({ value }) => `"${value}"`);
  const isOurs = (node) =>
    !node.getSourceFile().fileName.includes("node_modules") &&
    !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Private) &&
    !(node.name && (ts.isPrivateIdentifier(node.name) || ts.isComputedPropertyName(node.name)));
  return type
    .getProperties()
    .filter(({ declarations }) => declarations?.some(isOurs))
    .map(({ name }) => name);
}

test("the exported names and their members are those of the snapshot", async () => {
  const program = ts.createProgram(
    entries.map(({ types }) => types),
    { module: ts.ModuleKind.NodeNext, strict: true, types: [] },
  );
  const checker = program.getTypeChecker();
  const lines = entries.flatMap(({ name, types }) => {
    const exported = checker.getExportsOfModule(
      checker.getSymbolAtLocation(program.getSourceFile(types)),
    );
    return exported.map((alias) => {
      const symbol = checker.getAliasedSymbol(alias);
      const statics = membersOf(checker.getTypeOfSymbol(symbol)).map(
        (member) => `static ${member}`,
      );
      const members = [...membersOf(checker.getDeclaredTypeOfSymbol(symbol)), ...statics].sort();
      return `${name} ${alias.name}${members.length > 0 ? `: ${members.join(", ")}` : ""}\n`;
    });
  });
  await expect(lines.sort().join("")).toMatchFileSnapshot("exports.txt");
});

function flagsOf(command, path) {
  const usage = `${path} ${command.name()}`.trim();
  return [
    ...command.registeredArguments.map(
      (argument) => `${usage} <${argument.name()}${argument.variadic ? "..." : ""}>\n`,
    ),
    ...command.options.map(
      ({ flags, argChoices = [] }) => `${[usage, flags, ...argChoices].join(" ")}\n`,
    ),
    ...command.commands.flatMap((verb) => flagsOf(verb, usage)),
  ];
}

test("the verbs and flags are those of the snapshot", async () => {
  await expect(flagsOf(buildProgram({}), "").join("")).toMatchFileSnapshot("flags.txt");
});
