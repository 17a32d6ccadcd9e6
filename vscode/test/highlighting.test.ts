import assert from "node:assert/strict";
import * as fs from "node:fs";
import { test } from "node:test";
import { loadWASM, OnigScanner, OnigString } from "vscode-oniguruma";
import { parseRawGrammar, Registry } from "vscode-textmate";

const file = "syntaxes/while.tmLanguage.json";
const registry = new Registry({
  onigLib: loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"))).then(() => ({
    createOnigScanner: (patterns) => new OnigScanner(patterns),
    createOnigString: (text) => new OnigString(text),
  })),
  loadGrammar: () => Promise.resolve(parseRawGrammar(fs.readFileSync(file, "utf8"), file)),
});

/** Marks each highlighted piece of a line with the start of its scope. */
async function highlight(line: string): Promise<string> {
  const grammar = (await registry.loadGrammar("source.while")) ?? assert.fail();
  const pieces = grammar.tokenizeLine(line, null).tokens.map(({ startIndex, endIndex, scopes }) => {
    const text = line.slice(startIndex, endIndex);
    return scopes.length > 1 ? `[${scopes.at(-1)?.split(".")[0] ?? ""} ${text}]` : text;
  });
  return pieces.join("");
}

test("names, numbers, operators and comments are highlighted", async () => {
  assert.equal(await highlight("step é1′≤.5;"), "[keyword step] [variable é1′][keyword ≤][constant .5];");
  assert.equal(await highlight("int whileé // if"), "[storage int] [variable whileé] [comment // if]");
  assert.equal(await highlight("/* if */x"), "[comment /*][comment  if ][comment */][variable x]");
  assert.equal(await highlight("// lariat: decreases n"), "[comment // ][storage lariat: decreases][comment  n]");
});

test("every word that the grammar reserves is highlighted", async () => {
  const { reserved } = JSON.parse(fs.readFileSync("../grammar/src/grammar.json", "utf8")) as {
    reserved: { global: { value: string }[] };
  };
  assert.ok(reserved.global.length > 0);
  for (const { value } of reserved.global) {
    assert.match(await highlight(value), /^\[(keyword|storage|constant) \w+\]$/);
  }
});
