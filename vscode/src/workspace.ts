import * as vscode from "vscode";
import { ExecuteCommandRequest, WorkDoneProgress } from "vscode-languageclient/node";
import type { Server } from "./server";
import { counted } from "./status";

/** The server's answer to `lariat.checkFolders`. */
interface Tally {
  files: number;
  loops: number;
  hangs: number;
  unread: number;
}

const workDoneToken = "lariat-workspace";

/** Checks every file of the workspace. The server publishes the hangs as diagnostics. */
export async function checkWorkspace(server: Server): Promise<void> {
  const client = await server.client();
  const options = { location: vscode.ProgressLocation.Notification, title: "Lariat", cancellable: true };
  const tally = await vscode.window.withProgress(options, async (progress, cancellation) => {
    let shown = 0;
    const listener = client.onProgress(WorkDoneProgress.type, workDoneToken, (report) => {
      if (report.kind === "report") {
        const { message, percentage = shown } = report;
        progress.report({ message, increment: percentage - shown });
        shown = percentage;
      }
    });
    try {
      const params = { command: "lariat.checkFolders", workDoneToken };
      return (await client.sendRequest(ExecuteCommandRequest.type, params, cancellation)) as Tally;
    } catch (error) {
      if (cancellation.isCancellationRequested) {
        return undefined;
      }
      throw error;
    } finally {
      listener.dispose();
    }
  });
  if (tally) {
    const found = `${counted(tally.hangs, "hang")} among ${counted(tally.loops, "loop")} in ${counted(tally.files - tally.unread, "file")}`;
    const unread = tally.unread > 0 ? ` The log names ${counted(tally.unread, "file")} that it could not read.` : "";
    void vscode.window.showInformationMessage(`Lariat found ${found}.${unread}`);
    if (tally.hangs > 0) {
      await vscode.commands.executeCommand("workbench.panel.markers.view.focus");
    }
  }
}
