import assert from "node:assert/strict";
import { test } from "node:test";
import { type Status, summarise } from "../src/status";

const none = { loops: 0, terminating: 0, nonterminating: 0, unknown: 0, ignored: 0, pending: 0, stale: 0, errors: 0 };
const summary = (counts: Partial<Status>) => summarise({ uri: "", version: 1, ...none, ...counts });

test("the status bar shows a tick only when every loop is settled", () => {
  const cases: [Partial<Status>, string | undefined][] = [
    [{}, undefined],
    [{ errors: 1 }, "$(circle-slash) Loops not checked"],
    [{ loops: 2, terminating: 1, ignored: 1 }, "$(check) Loops: 1 proved"],
    [{ loops: 2, ignored: 2 }, "$(check) 2 loops ignored"],
    [{ loops: 1, terminating: 1, inactive: 2 }, "$(check) Loops: 1 proved"],
    [{ inactive: 1 }, "$(check) 1 loop inactive"],
    [{ loops: 4, terminating: 3, unknown: 1 }, "$(info) Loops: 3 proved, 1 undecided"],
    [{ loops: 2, terminating: 1, unknown: 1, conditional: 1 }, "$(info) Loops: 1 proved, 1 conditional"],
    [{ loops: 3, unknown: 3, conditional: 2 }, "$(info) Loops: 2 conditional, 1 undecided"],
    [{ loops: 2, unknown: 1, conditional: 1, stale: 1 }, "$(edit) Loops: 1 conditional, save to check 1"],
    [{ loops: 3, nonterminating: 3, runaways: 1, intended: 1 }, "$(warning) Loops: 1 hang, 1 runaway, 1 endless on purpose"],
    [{ loops: 1, nonterminating: 1, intended: 1 }, "$(check) Loops: 1 endless on purpose"],
    [{ loops: 2, nonterminating: 1, unknown: 1 }, "$(warning) Loops: 1 hang, 1 undecided"],
    [{ loops: 2, terminating: 1, pending: 1 }, "$(sync~spin) Loops: 1 proved, checking 1"],
    [{ loops: 2, terminating: 1, stale: 1 }, "$(edit) Loops: 1 proved, save to check 1"],
  ];
  for (const [counts, text] of cases) {
    assert.equal(summary(counts)?.text, text);
  }
  assert.equal(summary({ loops: 3, terminating: 2, unknown: 1 })?.tooltip, "Lariat: 2 terminating, 1 not proved");
  assert.equal(summary({ loops: 3, unknown: 3, conditional: 2 })?.tooltip, "Lariat: 2 conditional, 1 not proved");
  assert.equal(summary({ loops: 1, terminating: 1, inactive: 2 })?.tooltip, "Lariat: 1 terminating, 2 inactive");
});
