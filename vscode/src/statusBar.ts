import * as vscode from "vscode";
import { type Status, summarise, type Summary } from "./status";

/** How long a count may outlast an edit. The server's next one normally comes sooner, so nothing flickers. */
const graceMs = 400;

/** Shows the verdicts of the active document's loops. */
export class StatusBar implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem("status", vscode.StatusBarAlignment.Left);
  private readonly statuses = new Map<string, Status>();
  private readonly listeners: vscode.Disposable;
  private server: "running" | "stopped" = "running";

  constructor() {
    this.item.name = "Lariat";
    const render = this.render.bind(this);
    this.listeners = vscode.Disposable.from(
      vscode.window.onDidChangeActiveTextEditor(render),
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (this.statuses.has(document.uri.toString())) {
          setTimeout(render, graceMs);
        }
      }),
      vscode.workspace.onDidCloseTextDocument((document) => {
        this.statuses.delete(document.uri.toString());
        render();
      }),
    );
  }

  report(uri: vscode.Uri, status: Status): void {
    this.statuses.set(uri.toString(), status);
    this.render();
  }

  /** Forgets what an earlier server said. */
  reset(server: "running" | "stopped"): void {
    this.server = server;
    this.statuses.clear();
    this.render();
  }

  dispose(): void {
    this.listeners.dispose();
    this.item.dispose();
  }

  private render(): void {
    const stopped = { text: "$(warning) Lariat stopped", tooltip: "Restart the server", command: "lariat.restartServer" };
    const summary = this.server === "stopped" ? stopped : this.summary();
    if (summary) {
      Object.assign(this.item, summary);
      this.item.show();
    } else {
      this.item.hide();
    }
  }

  private summary(): Summary | undefined {
    const document = vscode.window.activeTextEditor?.document;
    const status = document && this.statuses.get(document.uri.toString());
    if (status && status.loops > 0 && status.version !== document.version) {
      return { text: "$(edit) Loops edited", tooltip: "Lariat has not read the latest edit yet", command: "lariat.checkFile" };
    }
    return status && summarise(status);
  }
}
