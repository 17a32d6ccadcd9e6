import * as vscode from "vscode";
import { documentSelector } from "./client";
import type { Server } from "./server";

const pauseMs = 400;

/** Checks an untitled document whenever typing pauses, since no save will come. */
export function checkUntitledDocuments(server: Server): vscode.Disposable {
  let timer: NodeJS.Timeout | undefined;
  return vscode.workspace.onDidChangeTextDocument(({ document }) => {
    if (document.isUntitled && vscode.languages.match(documentSelector, document) > 0) {
      clearTimeout(timer);
      // This fails if the document has been closed or the server has stopped, and the user knows of both.
      timer = setTimeout(() => void server.execute("lariat.check", document).catch(() => undefined), pauseMs);
    }
  });
}
