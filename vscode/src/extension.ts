import * as vscode from "vscode";
import { registerCommands } from "./commands";
import { Server } from "./server";
import { StatusBar } from "./statusBar";
import { checkUntitledDocuments } from "./untitled";

let server: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel("Lariat", { log: true });
  const statusBar = new StatusBar();
  server = new Server(context.extensionPath, log, statusBar);
  context.subscriptions.push(
    log,
    statusBar,
    ...registerCommands(context.extensionUri, server, log),
    checkUntitledDocuments(server),
    vscode.workspace.onDidGrantWorkspaceTrust(() => server?.restart()),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("lariat.serverPath")) {
        await server?.restart();
      }
    }),
  );
  void server.restart();
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
