// Installs pidbg.vsix in the real VS Code, and uses it as a student would, in a browser.
// It needs `chromium` on PATH, and CODE_SERVER: the folder that install-code-server.sh filled.
// Any arguments are the names of the scenes to play.

import * as assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";
import { chromium, type Page } from "playwright-core";

import { EXTENSION, PIDBG, sample } from "./project";

const PICTURES = path.join(EXTENSION, "out/pictures");
const SAMPLES = ["factorial.imp", "dangling.imp", "sum.l2", "map.l2", "list.c"];
const DEBUG_BUTTON = '.editor-actions [aria-label^="Debug with pidbg"]';
const SETTINGS = {
  "telemetry.telemetryLevel": "off",
  "update.mode": "none",
  "extensions.autoCheckUpdates": false,
  "extensions.autoUpdate": false,
  "workbench.enableExperiments": false,
  "workbench.startupEditor": "none",
  "workbench.colorTheme": "Default Dark Modern",
  "editor.minimap.enabled": false,
  "editor.fontSize": 16,
  "editor.fontFamily": "DejaVu Sans Mono",
  "files.autoSave": "off",
};

/** One window of VS Code. */
class Editor {
  constructor(readonly page: Page) {}

  async sees(selector: string, text: string | RegExp = ""): Promise<void> {
    await this.page.locator(selector).filter({ hasText: text }).first().waitFor();
  }

  async picture(name: string): Promise<void> {
    await this.page.waitForTimeout(500);
    await this.page.screenshot({ path: path.join(PICTURES, `${name}.png`) });
    console.log(`ok ${name}`);
  }

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) {
      await this.page.keyboard.press(key);
    }
  }

  async open(name: string): Promise<void> {
    if (!(await this.page.locator(".explorer-folders-view").isVisible())) {
      await this.page.locator(".activitybar .codicon-explorer-view-icon").click();
      // The icon's tip would cover the first file.
      await this.page.mouse.move(700, 400);
    }
    await this.page.locator(".explorer-item").getByText(name, { exact: true }).dblclick();
    await this.sees(".tab.active", name);
    await this.sees(DEBUG_BUTTON);
    await this.page.locator(".editor-instance .view-lines").click();
  }

  async goTo(place: string): Promise<void> {
    await this.press("Control+G");
    await this.page.locator(".quick-input-box input").fill(`:${place}`);
    await this.press("Enter");
  }

  async clickTool(name: string): Promise<void> {
    await this.page.locator(`.debug-toolbar [aria-label^="${name}"]`).click();
  }

  /** Waits for a stop with that description, and for those variables. */
  async stopsAt(description: RegExp, variables: Record<string, string> = {}): Promise<void> {
    await this.sees(".call-stack-state-message", description);
    // The description comes first. Until the frame has come too, VS Code ignores the keys that step.
    await this.sees(".debug-call-stack .stack-frame");
    await this.sees('.debug-toolbar [aria-label^="Step Over"]:not(.disabled)');
    for (const [name, value] of Object.entries(variables)) {
      await this.page.locator(`.debug-variables [aria-label="${name}, value ${value}"]`).first().waitFor();
    }
  }

  async typeInConsole(line: string): Promise<void> {
    await this.page.locator(".repl-input-wrapper").click();
    await this.page.keyboard.insertText(line);
    await this.press("Enter");
  }

  async stopDebugging(): Promise<void> {
    await this.clickTool("Stop");
    await this.page.locator(".debug-toolbar").waitFor({ state: "hidden" });
  }
}

async function seeAnError(editor: Editor): Promise<void> {
  await editor.open("factorial.imp");
  // A keyword has an element of its own once the semantic tokens have come.
  await editor.sees(".view-line span span", /^while$/);
  await editor.goTo("4:15");
  await editor.page.keyboard.insertText(")");
  await editor.sees(".squiggly-error");
  await editor.press("Control+K", "Control+I");
  await editor.sees(".monaco-hover", "`)`");
  await editor.picture("error");
  await editor.press("Escape", "Backspace", "Control+S");
  await editor.page.locator(".squiggly-error").waitFor({ state: "detached" });
  await editor.press("Control+K", "Control+I");
  await editor.sees(".monaco-hover", "variable y");
  await editor.press("Escape", "F12");
  await editor.sees(".statusbar", "Ln 2, Col 20");
}

async function stepBothWays(editor: Editor): Promise<void> {
  await editor.goTo("4");
  await editor.press("F9");
  await editor.sees(".codicon-debug-breakpoint");
  await editor.press("F5");
  await editor.stopsAt(/Step 22: line 4/i, { z: "1", y: "4" });
  await editor.picture("breakpoint");
  await editor.press("F5");
  await editor.stopsAt(/Step 43: line 4/i, { z: "4", y: "3" });
  await editor.press("F10");
  await editor.stopsAt(/Step 49/i, { z: "12" });
  await editor.clickTool("Step Back");
  await editor.stopsAt(/Step 43/i, { z: "4" });
  await editor.clickTool("Reverse");
  await editor.stopsAt(/Step 22/i, { z: "1", y: "4" });
  await editor.picture("reversed");
  await editor.press("Alt+.");
  await editor.stopsAt(/Step 23/i);
  await editor.press("Alt+,");
  await editor.stopsAt(/Step 22/i);

  await editor.typeInConsole("goto end");
  await editor.stopsAt(/finished/i, { z: "24" });
  await editor.press("Alt+F5");
  await editor.stopsAt(/Step 85/i, { y: "1" });
  await editor.press("Alt+F10");
  await editor.stopsAt(/Step 7\d/i);
  await editor.typeInConsole("why z");
  await editor.stopsAt(/Step 69: #ASSIGN/i, { z: "12" });
  await editor.page.locator(".pane-header", { hasText: /^watch/i }).click();
  for (const scope of ["Control", "Values"]) {
    await editor.page.locator(".debug-variables .scope", { hasText: scope }).click();
  }
  await editor.picture("why");
  await editor.stopDebugging();
}

async function giveInput(editor: Editor): Promise<void> {
  await editor.open("sum.l2");
  await editor.press("F5");
  await editor.stopsAt(/waiting for input/i);
  await editor.typeInConsole("4");
  await editor.stopsAt(/finished/i);
  await editor.sees(".repl .value", /^10\s*$/);
  await editor.picture("input");
  await editor.stopDebugging();
}

async function getStuck(editor: Editor): Promise<void> {
  await editor.open("dangling.imp");
  await editor.press("F5");
  await editor.sees(".exception-widget", "stuck");
  await editor.picture("stuck");
  await editor.stopDebugging();
}

async function changeAList(editor: Editor): Promise<void> {
  await editor.open("list.c");
  await editor.goTo("21");
  await editor.press("F9");
  await editor.page.locator(DEBUG_BUTTON).click();
  await editor.stopsAt(/line 21/i);
  for (const name of [/^head/, /^→/, /^key/]) {
    await editor.page.locator(".debug-variables .expression .name", { hasText: name }).first().click();
  }
  await editor.press("F2");
  await editor.page.locator(".debug-variables input:visible").fill("7");
  await editor.press("Enter");
  await editor.stopsAt(/line 21/i, { key: "7" });
  await editor.picture("list");
  await editor.typeInConsole("goto end");
  await editor.sees(".repl .value", /^7\s/);
  await editor.stopDebugging();
}

async function enterAFunction(editor: Editor): Promise<void> {
  await editor.open("map.l2");
  await editor.press("F5");
  await editor.stopsAt(/finished/i);
  await editor.typeInConsole("goto 12");
  await editor.stopsAt(/Step 12/i);
  await editor.sees(".debug-call-stack .stack-frame", "map");
  await editor.picture("function");
  await editor.stopDebugging();
}

function writeSettings(folder: string, settings: object): void {
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(path.join(folder, "settings.json"), JSON.stringify(settings));
}

async function main(): Promise<void> {
  assert.ok(process.env.CODE_SERVER, "set CODE_SERVER to the folder that install-code-server.sh filled");
  const home = fs.mkdtempSync(path.join(os.tmpdir(), "pidbg-trial-"));
  const folder = path.join(home, "samples");
  for (const name of SAMPLES) {
    fs.cpSync(sample(name), path.join(folder, name));
  }
  writeSettings(path.join(home, "data/User"), SETTINGS);
  writeSettings(path.join(home, "data/Machine"), { "pidbg.path": PIDBG });

  const codeServer = [
    path.join(process.env.CODE_SERVER, "node_modules/code-server/out/node/entry.js"),
    `--user-data-dir=${home}/data`,
    `--extensions-dir=${home}/extensions`,
    `--config=${home}/config.yaml`,
  ];
  const env = { ...process.env, HOME: home, EXTENSIONS_GALLERY: "{}" };
  execFileSync("node", [...codeServer, "--install-extension", path.join(EXTENSION, "pidbg.vsix")], { env });
  const flags = ["--disable-telemetry", "--disable-update-check", "--disable-workspace-trust", "--disable-proxy"];
  const server = spawn("node", [...codeServer, ...flags, "--auth=none", "--bind-addr=127.0.0.1:0"], {
    env,
    detached: true,
    stdio: ["ignore", "pipe", "inherit"],
  });
  try {
    const address = await new Promise<string>((resolve, reject) => {
      server.on("exit", () => reject(new Error("code-server stopped")));
      server.stdout.on("data", (text: Buffer) => {
        const found = /http:\/\/127\.0\.0\.1:\d+/.exec(text.toString());
        if (found) {
          resolve(found[0]);
        }
      });
    });
    await useInBrowser(address, folder);
  } finally {
    if (server.pid !== undefined && server.exitCode === null) {
      process.kill(-server.pid);
      await once(server, "exit");
    }
    fs.rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  }
}

async function useInBrowser(address: string, folder: string): Promise<void> {
  const executablePath = execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
  const editor = new Editor(await browser.newPage({ viewport: { width: 1200, height: 760 }, locale: "en-US" }));
  try {
    editor.page.setDefaultTimeout(60_000);
    await editor.page.route((url) => url.origin !== address, (route) => route.abort());
    await editor.page.goto(`${address}/?folder=${folder}`);
    await editor.sees(".explorer-item", "factorial.imp");
    const wanted = process.argv.slice(2);
    for (const scene of [seeAnError, stepBothWays, giveInput, getStuck, changeAList, enterAFunction]) {
      if (wanted.length === 0 || wanted.includes(scene.name)) {
        await scene(editor);
      }
    }
  } catch (error) {
    await editor.page.screenshot({ path: path.join(PICTURES, "failure.png") });
    throw error;
  } finally {
    await browser.close();
  }
}

void main();
