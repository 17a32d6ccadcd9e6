import * as path from "node:path";
import * as vscode from "vscode";
import { documentSelector } from "./client";
import { listLoops } from "./loops";
import type { Server } from "./server";
import { checkWorkspace } from "./workspace";

const obligationsScheme = "lariat-obligations";

const examples = [
  { label: "While language", description: "from a counter to phases", file: "tour.while", language: "while" },
  { label: "C", description: "a binary search, a list walk and a hang", file: "tour.c", language: "c" },
];

export function registerCommands(home: vscode.Uri, server: Server, log: vscode.OutputChannel): vscode.Disposable[] {
  const scripts = new Scripts();
  return [
    vscode.workspace.registerTextDocumentContentProvider(obligationsScheme, scripts),
    command("lariat.checkFile", () => server.execute("lariat.check", activeDocument())),
    command("lariat.checkWorkspace", () => checkWorkspace(server)),
    command("lariat.listLoops", () => listLoops(server, activeDocument())),
    command("lariat.showObligations", async () => {
      const source = activeDocument();
      const script = await server.execute("lariat.obligations", source);
      await scripts.show(`${path.posix.basename(source.uri.path)}.smt2`, String(script));
    }),
    command("lariat.openExample", () => openExample(home)),
    command("lariat.restartServer", () => server.restart()),
    vscode.commands.registerCommand("lariat.showLog", () => {
      log.show();
    }),
  ];
}

/** Registers a command whose failure is a plain message, not VS Code's dialog about a broken command. */
function command(id: string, run: () => Promise<unknown>): vscode.Disposable {
  return vscode.commands.registerCommand(id, async () => {
    try {
      await run();
    } catch (error) {
      void vscode.window.showWarningMessage(`Lariat: ${(error as Error).message}`);
    }
  });
}

function activeDocument(): vscode.TextDocument {
  const document = vscode.window.activeTextEditor?.document;
  if (!document || vscode.languages.match(documentSelector, document) === 0) {
    throw new Error("Open a C, Go or while file first.");
  }
  return document;
}

/** Opens a copy, so that the example can be edited freely. */
async function openExample(home: vscode.Uri): Promise<void> {
  const example = await vscode.window.showQuickPick(examples, { placeHolder: "Choose an example" });
  if (example) {
    const bytes = await vscode.workspace.fs.readFile(vscode.Uri.joinPath(home, "examples", example.file));
    const content = new TextDecoder().decode(bytes);
    await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ language: example.language, content }));
  }
}

/** Shows SMT-LIB scripts as read-only documents. */
class Scripts implements vscode.TextDocumentContentProvider {
  private latest = "";
  private count = 0;

  async show(name: string, script: string): Promise<void> {
    this.latest = script;
    // VS Code asks once for each address, so each script gets a new one.
    const uri = vscode.Uri.from({ scheme: obligationsScheme, path: `/${name}`, query: String(++this.count) });
    await vscode.window.showTextDocument(uri, { viewColumn: vscode.ViewColumn.Beside, preview: true });
  }

  provideTextDocumentContent(uri: vscode.Uri): string {
    return uri.query === String(this.count) ? this.latest : '; Run "Lariat: Show Proof Obligations" again.';
  }
}
