// Drives real VS Code, served by code-server on loopback and shown in headless Chromium.

import assert from "node:assert/strict";
import { type ChildProcess, execFile, spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { type Browser, chromium, type Page } from "playwright-core";

// npm runs the tests in vscode/.
export const root = path.resolve("..");
const codeServer = path.join(root, ".cache/bin/code-server");

/** Long enough for a busy machine. Only a failure waits this long. */
const patienceMs = 90_000;

const userSettings = {
  "breadcrumbs.enabled": false,
  "chat.disableAIFeatures": true,
  "editor.fontSize": 15,
  "editor.hover.above": false,
  "editor.minimap.enabled": false,
  "editor.occurrencesHighlight": "off",
  "editor.quickSuggestions": { other: "off" },
  "editor.scrollBeyondLastLine": false,
  "editor.stickyScroll.enabled": false,
  "extensions.ignoreRecommendations": true,
  "files.autoSave": "off",
  "git.enabled": false,
  "lariat.timeout": "30s",
  "security.workspace.trust.startupPrompt": "never",
  "workbench.activityBar.location": "hidden",
  "workbench.colorTheme": "Dark Modern",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.startupEditor": "none",
};

/** Retries until the assertions in `check` hold. */
export async function eventually<T>(check: () => T | Promise<T>): Promise<T> {
  const deadline = Date.now() + patienceMs;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) {
        throw error;
      }
      await sleep(200);
    }
  }
}

export const selectors = {
  hint: '.view-line span[class*="dyn-rule-"]',
  code: ".editor-instance .view-lines",
  hover: ".monaco-hover:visible",
  log: ".output-view .view-lines",
  problems: ".markers-panel",
  statusBar: '[id="lariat.lariat.status"]:visible',
  message: ".notification-list-item-message",
  activeTab: ".editor-group-container.active .tab.active",
};

/** A window on a scratch folder, with the packaged extension installed. */
export class Editor {
  private readonly home = fs.mkdtempSync(path.join(os.tmpdir(), "lariat-vscode-"));
  readonly folder = path.join(this.home, "my prögrams", "loops");
  private server?: ChildProcess;
  private browser?: Browser;
  page!: Page;

  async launch({ trusted }: { trusted: boolean }): Promise<void> {
    const data = path.join(this.home, "data");
    fs.mkdirSync(path.join(data, "User"), { recursive: true });
    fs.writeFileSync(path.join(data, "User/settings.json"), JSON.stringify(userSettings));
    const env = { PATH: process.env.PATH, TEST_PATH: process.env.PATH, HOME: this.home, TMPDIR: this.home, EXTENSIONS_GALLERY: "{}" };
    // VS Code takes its extensions' PATH from a login shell, which may reset it and so lose the go command.
    fs.writeFileSync(path.join(this.home, ".profile"), 'export PATH="$TEST_PATH"\n');
    const common = ["--user-data-dir", data, "--extensions-dir", path.join(this.home, "extensions")];
    await promisify(execFile)(codeServer, [...common, "--install-extension", path.join(root, "dist/lariat.vsix")], { env });

    const flags = "--bind-addr 127.0.0.1:0 --auth none --disable-telemetry --disable-update-check --disable-proxy";
    const trust = trusted ? ["--disable-workspace-trust"] : [];
    // In a process group of its own, it can be ended along with all that it starts.
    this.server = spawn(codeServer, [...common, ...flags.split(" "), ...trust], { env, detached: true });
    let log = "";
    for (const stream of [this.server.stdout, this.server.stderr]) {
      stream?.on("data", (chunk: Buffer) => (log += chunk.toString()));
    }
    process.once("exit", () => {
      this.killServer();
    });
    for (const signal of ["SIGINT", "SIGTERM"]) {
      process.once(signal, () => process.exit(1));
    }
    const address = await eventually(() => /http:\/\/127\.0\.0\.1:\d+\//.exec(log)?.[0] ?? assert.fail(log));

    this.browser = await chromium.launch({
      executablePath: onPath("chromium"),
      args: ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
    });
    this.page = await this.browser.newPage({ viewport: { width: 900, height: 610 }, deviceScaleFactor: 1.5 });
    this.page.setDefaultTimeout(patienceMs);
    await this.page.goto(`${address}?folder=${encodeURIComponent(this.folder)}`);
    await this.page.locator(".explorer-folders-view .monaco-list-row").first().waitFor();
  }

  async close(): Promise<void> {
    await this.browser?.close();
    const exited = this.server?.exitCode === null ? once(this.server, "exit") : undefined;
    this.killServer();
    await exited;
    fs.rmSync(this.home, { recursive: true, force: true, maxRetries: 5 });
  }

  private killServer(): void {
    if (this.server?.pid !== undefined && this.server.exitCode === null && this.server.signalCode === null) {
      process.kill(-this.server.pid, "SIGKILL");
    }
  }

  write(name: string, text: string): string {
    const file = path.join(this.folder, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, text, { mode: 0o700 });
    return file;
  }

  read(name: string): string {
    return fs.readFileSync(path.join(this.folder, name), "utf8");
  }

  /** Replaces the workspace's settings. */
  configure(settings: Record<string, unknown>): void {
    this.write(".vscode/settings.json", JSON.stringify(settings));
  }

  /** The text of everything that matches, an element a line. */
  async text(selector: string): Promise<string> {
    const texts = await this.page.locator(selector).allInnerTexts();
    return texts.map((text) => text.replaceAll("\u00a0", " ").trim()).filter(Boolean).join("\n");
  }

  async sees(selector: string, pattern: RegExp): Promise<void> {
    await eventually(async () => {
      assert.match(await this.text(selector), pattern);
    });
  }

  /** Types in the quick input and chooses the entry with the given text. */
  private async pick(query: string, entry: string): Promise<void> {
    await eventually(async () => {
      await this.page.keyboard.press("Escape");
      await this.page.keyboard.press("F1");
      await this.page.locator(".quick-input-box input").fill(query, { timeout: 5000 });
      await this.page.locator(".quick-input-list .monaco-list-row.focused", { hasText: entry }).waitFor({ timeout: 5000 });
    });
    await this.page.keyboard.press("Enter");
  }

  async run(command: string): Promise<void> {
    await this.pick(`>${command}`, command);
  }

  async open(name: string): Promise<void> {
    await this.pick(name, name);
    await this.page.locator(`.monaco-editor.focused[data-uri$="${name}"]`).waitFor();
  }

  async goTo(line: number, column: number): Promise<void> {
    await this.pick(`:${line}:${column}`, `line ${line}`);
    await this.sees('[id="status.editor.selection"]', new RegExp(`Ln ${line}, Col ${column}\\b`));
  }

  async replaceLine(line: number, text: string): Promise<void> {
    await this.goTo(line, 1);
    await this.page.keyboard.press("Shift+End");
    await this.page.keyboard.insertText(text);
  }

  async save(): Promise<void> {
    await this.page.keyboard.press("Control+S");
    await this.page.locator(`${selectors.activeTab}:not(.dirty)`).waitFor();
  }

  async hover(line: number, column: number, pattern: RegExp): Promise<void> {
    await this.goTo(line, column);
    // A hover that opens before the result has come is not renewed.
    await eventually(async () => {
      await this.run("Show or Focus Hover");
      await this.page.locator(selectors.hover).filter({ hasText: /\S/ }).first().waitFor({ timeout: 3000 });
      assert.match(await this.text(selectors.hover), pattern);
    });
  }

  async applyAction(line: number, title: string): Promise<void> {
    await this.goTo(line, 1);
    const row = this.page.locator(".action-widget .monaco-list-row").getByText(title, { exact: true });
    await eventually(async () => {
      await this.page.keyboard.press("Escape");
      await this.page.keyboard.press("Control+.");
      // The menu ignores the mouse until it has moved.
      await row.click({ force: true, timeout: 5000 });
      await row.waitFor({ state: "hidden", timeout: 5000 });
    });
  }
}

function onPath(program: string): string {
  const candidates = (process.env.PATH ?? "").split(path.delimiter).map((folder) => path.join(folder, program));
  return candidates.find((file) => fs.existsSync(file)) ?? assert.fail(`${program} is not on the PATH`);
}
