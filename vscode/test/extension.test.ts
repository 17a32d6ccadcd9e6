import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";
import { after, before, describe, it } from "node:test";
import { Editor, eventually, root, selectors } from "./editor";

const { activeTab, code, hint, message, problems, statusBar } = selectors;
const screenshots = path.join(root, "dist/screenshots");
const counter = "assume k >= 1;\nwhile (i < n) {\n  i := i + k;\n}\n";
const countdown = "void f(unsigned n) {\n  while (n > 0) { n /= 2; }\n  while (n >= 0) { n--; }\n}\n";
const halving = "void f(int n) {\n  do { n /= 2; } while (n > 0);\n}\n";
const goModule = {
  "go.mod": "module example.test/m\n\ngo 1.24\n",
  "unit/unit.go": "package unit\n\nconst Step = 2\n",
  "loops.go": `package m

import "example.test/m/unit"

func Imports(a []int, x int) {
\tfor range a {
\t}
\tfor x > 0 {
\t\tx /= unit.Step
\t}
}

func Stuck(n uint) {
\tfor n >= 0 {
\t\tn--
\t}
}
`,
};

/** A script that notes each run's process id in NAME.pids, then becomes the program. */
const recorder = (program: string) => `#!/bin/sh\necho $$ >>"$0.pids"\nexec '${program}' "$@"\n`;
const builtServer = path.join(root, "bin/lariat");

/** Sets up one window for a suite. Its `step` is a test that leaves a screenshot if it fails. */
function window(options: { trusted: boolean }, files: Record<string, string>) {
  let editor: Editor;
  before(async () => {
    editor = new Editor();
    for (const [name, text] of Object.entries(files)) {
      editor.write(name, text);
    }
    await editor.launch(options);
  });
  after(() => editor.close());
  return function step(name: string, body: (editor: Editor) => Promise<void>) {
    it(name, async () => {
      try {
        await body(editor);
      } catch (error) {
        await editor.page.screenshot({ path: path.join(screenshots, `failed: ${name}.png`) });
        throw error;
      }
    });
  };
}

describe("the packaged extension", () => {
  const step = window(
    { trusted: true },
    {
      ".vscode/settings.json": "{}",
      "tour.while": fs.readFileSync("examples/tour.while", "utf8"),
      "tour.c": fs.readFileSync("examples/tour.c", "utf8"),
      "checkout.c": halving,
      "unclosed.c": "void f(int n) {\n  while (n > 0) {\n    n /= 2;\n}\n",
      // It sorts first, so that the short Problems panel shows it.
      "0-never-opened.c": "void f(int x) { while (x > 0) {} }\n",
      "counter.while": counter,
      "edited.while": counter,
      "plain.while": counter,
      "countdown.c": countdown,
      "list.c": "struct node { struct node *next; };\nvoid walk(struct node *n) {\n  while (n) n = n->next;\n}\n",
      "vec.h": "struct vec { unsigned len; };\n",
      "walk.c": '#include "vec.h"\nvoid walk(struct vec *v) {\n  for (unsigned i = 0; i < v->len; i++) {}\n}\n',
      server: recorder(builtServer),
      ...goModule,
    },
  );

  step("explains the example's loops", async (editor) => {
    await editor.open("tour.while");
    await editor.run("View: Toggle Primary Side Bar Visibility");
    await editor.sees(statusBar, /1 hang, 3 proved/);
    await editor.sees(hint, /decreases n - i\ndecreases lex\(a, b\)\nnever ends .*\ndecreases \w+\(.*q\)/);
    await editor.run("Notifications: Clear All Notifications");
    await editor.hover(17, 3, /Terminates: decreases \w+\(.*q\)/);
  });

  step("shows a proof, a condition and a hang in C, and lists them", async (editor) => {
    await editor.run("View: Close All Editors");
    await editor.open("tour.c");
    await editor.sees(hint, /^decreases high - low\nends if the next chain from job ends\nnever ends when size = 1, data\[0\] = 0$/);
    await editor.sees(statusBar, /1 hang, 1 proved, 1 conditional/);
    await editor.page.setViewportSize({ width: 900, height: 880 });
    await editor.hover(26, 5, /Does not terminate/);
    await editor.page.screenshot({ path: path.join(screenshots, "vscode.png") });
    await editor.page.keyboard.press("Escape");
    await editor.page.setViewportSize({ width: 900, height: 610 });

    await editor.page.locator(statusBar).click();
    await editor.sees(".quick-input-list", /26: for.*hangs.*18: for.*conditional.*6: while.*proved/s);
    await editor.page.screenshot({ path: path.join(screenshots, "loops.png") });
    await editor.page.locator(".quick-input-list .monaco-list-row", { hasText: "18: for" }).click();
    await editor.sees('[id="status.editor.selection"]', /Ln 18, Col 3/);
  });

  step("judges a file again when it changes on disk", async (editor) => {
    await editor.open("checkout.c");
    await editor.sees(hint, /^decreases n$/);
    await editor.hover(2, 19, /Terminates/);
    editor.write("checkout.c", halving.replace("/= 2", "*= 1"));
    await editor.sees(hint, /^never ends/);
  });

  step("gives no advice on a loop in a function that lacks a brace", async (editor) => {
    await editor.open("unclosed.c");
    await editor.hover(2, 5, /Not analysed.*missing brace/s);
    assert.doesNotMatch(await editor.text(selectors.hover), /ignore/);
    await editor.sees(hint, /^$/);
  });

  step("lists the hangs of the whole workspace", async (editor) => {
    await editor.run("Lariat: Check the Workspace for Hangs");
    await editor.sees(message, /found \d+ hangs among \d+ loops in \d+ files/);
    await editor.sees(problems, /never-opened\.c.*never ends when x = 1/s);
    await editor.page.screenshot({ path: path.join(screenshots, "workspace.png") });
    await editor.run("Notifications: Clear All Notifications");
    await editor.run("View: Toggle Panel Visibility");
  });

  step("proves a loop, writes the proof down, and sees it break", async (editor) => {
    await editor.open("counter.while");
    await editor.sees(hint, /^decreases n - i$/);
    await editor.sees(statusBar, /Loops: 1 proved$/);
    await editor.hover(2, 3, /Terminates: decreases n - i.*k >= 1/s);

    await editor.applyAction(2, "Insert termination comments");
    await editor.sees(code, /lariat: decreases n - i/);
    await editor.hover(4, 3, /Terminates: decreases n - i/);
    await editor.sees(hint, /^decreases n - i$/);
    await editor.save();
    assert.match(editor.read("counter.while"), /^assume k >= 1;\n\/\/ lariat: decreases n - i\n.*while/s);
    await editor.sees(statusBar, /Loops: 1 proved$/);

    await editor.replaceLine(1, "assume k >= 0;");
    await editor.sees(statusBar, /Loops: save to check 1/);
    await editor.sees(hint, /^$/);
    await editor.save();
    await editor.sees(hint, /never ends when .*k = 0/);
    await editor.page.locator(".monaco-editor .squiggly-error").first().waitFor({ state: "attached" });
    await editor.run("Problems: Focus on Problems View");
    // The list draws only the rows that fit.
    await editor.run("View: Toggle Maximized Panel");
    await editor.sees(problems, /counter\.while.*never ends when .*k = 0/is);
    await editor.run("View: Toggle Maximized Panel");
    await editor.run("View: Toggle Panel Visibility");
  });

  step("does the same in C", async (editor) => {
    await editor.open("countdown.c");
    await editor.sees(hint, /decreases n\n.*never ends/);
    await editor.sees(statusBar, /1 hang, 1 proved/);
    await editor.hover(2, 5, /Terminates: decreases n/);
    await editor.page.locator(".monaco-editor .squiggly-error").first().waitFor({ state: "attached" });
    await editor.applyAction(3, "Ignore this loop");
    await editor.sees(code, /lariat: ignore/);
    await editor.save();
    assert.match(editor.read("countdown.c"), /\n {2}\/\/ lariat: ignore\n {2}while \(n >= 0\)/);
    await editor.sees(statusBar, /Loops: 1 proved$/);
  });

  step("does the same in a Go module, but is quiet about a range", async (editor) => {
    await editor.open("loops.go");
    await editor.sees(hint, /^decreases x\nnever ends[^\n]*$/);
    await editor.sees(statusBar, /1 hang, 2 proved/);
    await editor.page.locator(".monaco-editor .squiggly-error").first().waitFor({ state: "attached" });
    await editor.hover(6, 6, /Terminates/);
    await editor.applyAction(8, "Insert termination comments");
    await editor.sees(code, /lariat: decreases x/);
    await editor.save();
    assert.match(editor.read("loops.go"), /\n\t\/\/ lariat: decreases x\n\tfor x > 0/);
  });

  step("offers an outline for the while language alone", async (editor) => {
    const outline = async (name: string, pattern: RegExp) => {
      await editor.open(name);
      await editor.run("Go to Symbol in Editor...");
      await editor.sees(".quick-input-list", pattern);
    };
    await outline("plain.while", /while \(i < n\)/);
    await outline("loops.go", /does not provide symbol information/);
  });

  step("gives the condition under which a list walk ends", async (editor) => {
    await editor.open("list.c");
    await editor.sees(hint, /^ends if the next chain from n ends$/);
    await editor.sees(statusBar, /Loops: 1 conditional$/);
    await editor.hover(3, 5, /Terminates conditionally: decreases length\(n\).*the next chain from n ends/s);
  });

  step("saving a header that widens a field turns a loop in another open file from proved to never ending", async (editor) => {
    editor.configure({ "lariat.hintsFor": "proved" });
    await editor.open("walk.c");
    await editor.sees(hint, /^decreases v->len - i$/);
    await editor.run("View: New Editor Group Below");
    await editor.open("vec.h");
    await editor.sees('[id="status.editor.mode"]', /C\+\+/);
    await editor.replaceLine(1, "struct vec { unsigned long len; };");
    await editor.sees(hint, /^$/);
    await editor.save();
    await editor.sees(hint, /^never ends/);
    await editor.page.locator(".monaco-editor .squiggly-error").first().waitFor({ state: "attached" });
    await editor.page.screenshot({ path: path.join(screenshots, "header.png") });
    await editor.page.keyboard.press("Control+1");
    await editor.sees(statusBar, /Loops: 1 hang$/);

    editor.configure({ "lariat.hintsFor": "proved", "lariat.c.flags": ["-m32"] });
    await editor.sees(hint, /^decreases v->len - i$/);
    editor.configure({});
    await editor.run("View: Join All Editor Groups");
  });

  step("withdraws results from broken text, and checks unsaved text on request", async (editor) => {
    await editor.open("edited.while");
    await editor.sees(hint, /decreases n - i/);
    await editor.replaceLine(1, "assume k >= ;");
    await editor.sees(statusBar, /Loops not checked/);
    await editor.sees(hint, /^$/);
    await editor.replaceLine(1, "assume k >= 2;");
    await editor.sees(statusBar, /save to check 1/);
    await editor.run("Lariat: Check This File");
    await editor.sees(statusBar, /Loops: 1 proved$/);
    assert.equal(editor.read("edited.while"), counter);
  });

  step("shows proof obligations", async (editor) => {
    await editor.open("plain.while");
    await editor.run("Lariat: Show Proof Obligations");
    await editor.sees(activeTab, /plain\.while\s*\.smt2/);
    await editor.sees(code, /set-logic.*loop at 2:1: terminates.*assert/s);
    await editor.run("View: Join All Editor Groups");
  });

  step("opens an example, which is checked without being saved", async (editor) => {
    await editor.run("Lariat: Open an Example");
    await editor.page.locator(".quick-input-list .monaco-list-row", { hasText: "binary search" }).click();
    await editor.sees(code, /int find/);
    await editor.sees(statusBar, /1 hang, 1 proved/);
    await editor.replaceLine(26, "  for (size_t at = 0; at < size; at++)");
    await editor.sees(statusBar, /Loops: 2 proved/);
  });

  step("follows a change of settings", async (editor) => {
    await editor.open("plain.while");
    await editor.sees(hint, /decreases n - i/);
    editor.configure({ "lariat.inlayHints": false });
    await editor.sees(hint, /^$/);
    editor.configure({});
    await editor.sees(hint, /decreases n - i/);
  });

  step("says what to do about a server that does not start", async (editor) => {
    await editor.open("plain.while");
    editor.configure({ "lariat.serverPath": "./absent" });
    await editor.sees(message, /could not start its server: no such file \(\.\/absent\)\. Correct the setting/);
    await editor.sees(statusBar, /Lariat stopped/);
    await editor.sees(hint, /^$/);
    editor.configure({ "lariat.serverPath": editor.write("not-a-server", "#!/bin/sh\necho hello\n") });
    await editor.sees(message, /did not answer as a language server/);
    editor.configure({});
    await editor.sees(statusBar, /Loops: 1 proved$/);
    await editor.run("Notifications: Clear All Notifications");
  });

  step("restarts a crashed server, but not for ever", async (editor) => {
    const running = (count: number) =>
      eventually(async () => {
        const pids = editor.read("server.pids").trim().split("\n").map(Number);
        assert.equal(pids.length, count);
        assert.deepEqual(pids.filter((pid) => fs.existsSync(`/proc/${pid}`)), pids.slice(-1));
        assert.match(await editor.text(statusBar), /Loops: 1 proved$/);
        return pids.at(-1) ?? assert.fail();
      });
    await editor.open("plain.while");
    editor.configure({ "lariat.serverPath": "./server" });
    for (const count of [1, 2, 3]) {
      process.kill(await running(count), "SIGKILL");
    }
    await editor.sees(message, /keeps crashing/);
    await editor.sees(hint, /^$/);
    await editor.page.locator(statusBar).click();
    await running(4);
    await editor.run("Lariat: Restart Server");
    await running(5);
    await editor.sees(hint, /^decreases n - i$/);
  });

  step("has a log that tells of the crash, and of the flags, headers and solver in use", async (editor) => {
    editor.configure({ "lariat.serverPath": "./server", "lariat.c.flags": ["-DLOGGED"] });
    await editor.open("walk.c");
    await editor.run("Lariat: Show Log");
    await editor.page.setViewportSize({ width: 2400, height: 2400 });
    await editor.run("View: Toggle Maximized Panel");
    await editor.sees(selectors.log, /ended with SIGKILL.*Restarting it.*Z3 is \/.*-DLOGGED.*vec\.h/s);
    assert.doesNotMatch(await editor.text(selectors.log), /will not be restarted/);
  });
});

describe("an untrusted workspace", () => {
  // With this pool, the loop needs Z3.
  const settings = { "lariat.serverPath": "./server", "lariat.z3Path": "./solver", "lariat.templates": "affine, 2-piece", "lariat.trusted": true };
  const step = window(
    { trusted: false },
    {
      ".vscode/settings.json": JSON.stringify(settings),
      "pieces.while": "while (p > 0 && q > 0 && p != q) {\n  if (q < p) { q := q - 1; p := *; } else { p := p - 1; q := *; }\n}\n",
      server: recorder(builtServer),
      solver: recorder("z3"),
      ...goModule,
    },
  );

  step("judges only the Go that needs no import, whatever its settings say", async (editor) => {
    await editor.open("loops.go");
    await editor.sees(statusBar, /Loops: .*undecided/);
    await editor.sees(hint, /^$/);
    await editor.hover(3, 8, /not trusted/);
  });

  step("chooses the server and the solver only once it is trusted", async (editor) => {
    const ran = () => fs.readdirSync(editor.folder).filter((name) => name.endsWith(".pids"));
    await editor.open("pieces.while");
    await editor.sees(hint, /decreases pieces/);
    assert.deepEqual(ran(), []);

    await editor.run("Workspaces: Manage Workspace Trust");
    await editor.page.locator(".workspace-trust-editor .monaco-button", { hasText: /^Trust/ }).first().click();
    await eventually(() => {
      assert.deepEqual(ran(), ["server.pids", "solver.pids"]);
    });
  });

  step("reads Go's imports once it is trusted", async (editor) => {
    await editor.page.keyboard.press("Escape");
    await editor.open("loops.go");
    await editor.sees(hint, /^decreases x$/);
  });
});
