import * as vscode from "vscode";
import type { Range } from "vscode-languageclient";
import type { Server } from "./server";

/** An entry of the server's answer to `lariat.loops`, which is sorted by group. */
interface Loop {
  range: Range;
  group: string;
  code: string;
  detail: string;
}

/** Keeps a `$(` in the user's code from being drawn as an icon. */
const plain = (text: string): string => text.replaceAll("$(", "\\$(");

/** Lists a document's loops by verdict, and goes to the chosen one. */
export async function listLoops(server: Server, document: vscode.TextDocument): Promise<void> {
  const loops = (await server.execute("lariat.loops", document)) as Loop[];
  const items = loops.flatMap((loop, index): (vscode.QuickPickItem & { loop?: Loop })[] => [
    ...(loop.group === loops[index - 1]?.group ? [] : [{ label: loop.group, kind: vscode.QuickPickItemKind.Separator }]),
    { label: `${loop.range.start.line + 1}: ${plain(loop.code)}`, description: plain(loop.detail), loop },
  ]);
  const placeHolder = loops.length > 0 ? "Go to a loop" : "This file has no loops";
  const start = (await vscode.window.showQuickPick(items, { placeHolder, matchOnDescription: true }))?.loop?.range.start;
  if (start) {
    const selection = new vscode.Range(start.line, start.character, start.line, start.character);
    await vscode.window.showTextDocument(document, { selection });
  }
}
