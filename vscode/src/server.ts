import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import * as path from "node:path";
import * as vscode from "vscode";
import { ExecuteCommandRequest } from "vscode-languageclient/node";
import { Client } from "./client";
import type { Status } from "./status";
import type { StatusBar } from "./statusBar";

/** A server that crashes this often in this time is left stopped. */
const crashLimit = 3;
const crashWindowMs = 3 * 60_000;
const startTimeoutMs = 30_000;

interface Session {
  child: ChildProcess;
  client: Client;
}

/** Runs the language server, and restarts it when it crashes. */
export class Server {
  private session?: Session;
  private crashes: number[] = [];
  /** Starts and stops take turns, so that there is never a second server. */
  private lastTurn = Promise.resolve();

  constructor(
    private readonly extensionPath: string,
    private readonly log: vscode.LogOutputChannel,
    private readonly statusBar: StatusBar,
  ) {}

  restart(): Promise<void> {
    this.crashes = [];
    return this.replace();
  }

  stop(): Promise<void> {
    if (this.session?.client.isRunning() === false) {
      this.end(this.session); // so as not to wait for a start that hangs
    }
    return this.inTurn(() => this.shutDown());
  }

  /** The connection, once any start is over. */
  async client(): Promise<Client> {
    await this.lastTurn;
    const client = this.session?.client;
    if (!client) {
      throw new Error('The server is not running. Run "Lariat: Restart Server".');
    }
    return client;
  }

  /** Runs one of the server's own commands. */
  async execute(command: string, document: vscode.TextDocument): Promise<unknown> {
    const client = await this.client();
    const uri = client.code2ProtocolConverter.asUri(document.uri);
    return client.sendRequest(ExecuteCommandRequest.type, { command, arguments: [uri] });
  }

  private inTurn(step: () => Promise<void>): Promise<void> {
    return (this.lastTurn = this.lastTurn.then(step));
  }

  private replace(): Promise<void> {
    void this.stop();
    return this.inTurn(() => this.start());
  }

  private async start(): Promise<void> {
    const chosen = vscode.workspace.getConfiguration("lariat").get<string>("serverPath", "");
    const command = chosen || path.join(this.extensionPath, "bin", process.platform === "win32" ? "lariat.exe" : "lariat");
    let session: Session | undefined;
    this.statusBar.reset("running");
    try {
      const child = spawn(command, ["lsp", "--stdio"], { cwd: this.workingFolder() });
      await once(child, "spawn");
      session = this.session = { child, client: new Client(child, this.log) };
      await this.connect(session);
      this.log.info(`Started ${command} as process ${String(child.pid)}.`);
    } catch (error) {
      if (session && session !== this.session) {
        return; // stopped on purpose
      }
      if (session && this.crashes.length > 0) {
        this.recover(session); // it has started before, so this is one more crash
        return;
      }
      if (session) {
        this.end(session);
      }
      const remedy = chosen
        ? 'Correct the setting "lariat.serverPath", or clear it to use the built-in server.'
        : 'Install the extension built for this platform, or set "lariat.serverPath".';
      const cause = (error as NodeJS.ErrnoException).code === "ENOENT" ? "no such file" : (error as Error).message;
      void this.giveUp(`Lariat could not start its server: ${cause} (${command}). ${remedy}`);
    }
  }

  /** Relative paths in the settings start here, so an untrusted workspace must not supply it. */
  private workingFolder(): string {
    const folder = vscode.workspace.workspaceFolders?.[0]?.uri;
    return vscode.workspace.isTrusted && folder?.scheme === "file" ? folder.fsPath : this.extensionPath;
  }

  private async connect(session: Session): Promise<void> {
    const { child, client } = session;
    client.onNotification("lariat/status", (status: Status) => {
      if (session === this.session) {
        this.statusBar.report(client.protocol2CodeConverter.asUri(status.uri), status);
      }
    });
    const exited = once(child, "exit");
    const timer = setTimeout(() => child.kill("SIGKILL"), startTimeoutMs);
    try {
      await Promise.race([client.start(), exited.then(() => Promise.reject(new Error("it exited")))]);
    } catch (error) {
      throw new Error("it did not answer as a language server", { cause: error });
    } finally {
      clearTimeout(timer);
    }
    void exited.then(() => {
      this.recover(session);
    });
  }

  private recover(session: Session): void {
    if (session !== this.session) {
      return;
    }
    this.end(session);
    this.log.error(`The server ended with ${String(session.child.signalCode ?? session.child.exitCode)}.`);
    const now = Date.now();
    this.crashes = [...this.crashes.filter((time) => now - time < crashWindowMs), now];
    if (this.crashes.length < crashLimit) {
      this.log.info("Restarting it.");
      void this.replace();
    } else {
      void this.giveUp("Lariat's server keeps crashing. See the log for the cause, then restart it.");
    }
  }

  private async shutDown(): Promise<void> {
    const session = this.session;
    this.session = undefined;
    if (session) {
      await session.client.stop().catch((error: unknown) => {
        this.log.warn("The server did not shut down in order.", error);
      });
      this.end(session);
    }
  }

  private end(session: Session): void {
    this.session = undefined;
    session.child.kill("SIGKILL");
  }

  private async giveUp(message: string): Promise<void> {
    this.log.error(message);
    this.statusBar.reset("stopped");
    const choice = await vscode.window.showErrorMessage(message, "Restart", "Open Settings", "Show Log");
    if (choice === "Restart") {
      await this.restart();
    } else if (choice === "Open Settings") {
      await vscode.commands.executeCommand("workbench.action.openSettings", "lariat.serverPath");
    } else if (choice === "Show Log") {
      this.log.show();
    }
  }
}
