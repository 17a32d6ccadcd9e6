import type { ChildProcess } from "node:child_process";
import * as vscode from "vscode";
import { CloseAction, ErrorAction, type InitializeParams, LanguageClient } from "vscode-languageclient/node";

/** The documents that the server judges. Other schemes hold old versions, such as a diff's left side. */
export const documentSelector = ["while", "c", "go"].flatMap((language) =>
  ["file", "untitled"].map((scheme) => ({ language, scheme })),
);

/** C may include these, so the server needs their unsaved text, whatever language VS Code takes them for. */
const headers = { scheme: "file", pattern: "**/*.{h,inc,def}" };

/** A connection to one server process. It leaves restarts, and telling the user, to its owner. */
export class Client extends LanguageClient {
  constructor(child: ChildProcess, log: vscode.LogOutputChannel) {
    super("lariat", "Lariat", () => Promise.resolve(child), {
      documentSelector: [...documentSelector, headers],
      outputChannel: log,
      // No setting can overrule this distrust, so the server is restarted when trust is granted.
      initializationOptions: () => ({
        ...vscode.workspace.getConfiguration().get<object>("lariat"),
        trusted: vscode.workspace.isTrusted,
      }),
      initializationFailedHandler: () => false,
      errorHandler: {
        error: () => ({ action: ErrorAction.Continue }),
        closed: () => ({ action: CloseAction.DoNotRestart, message: "The connection to the server has closed." }),
      },
    });
  }

  override error(message: string, data?: unknown): void {
    super.error(message, data, false);
  }

  protected override fillInitializeParams(params: InitializeParams): void {
    super.fillInitializeParams(params);
    params.capabilities.experimental = { lariatStatus: true };
  }
}
