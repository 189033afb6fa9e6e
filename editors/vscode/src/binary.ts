// Finds the pidbg program.

import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";

export const SETTING = "pidbg.path";

/** Tells the user what to do if there is none. */
export function findPidbg(): string | undefined {
  const chosen = vscode.workspace.getConfiguration().get<string>(SETTING) ?? "";
  const found = candidates(chosen.trim()).find(isExecutable);
  if (found === undefined) {
    void complain(
      chosen === ""
        ? `pidbg was not found. Install it as its docs/install.md says, or set ${SETTING}.`
        : `${SETTING} is "${chosen}", but there is no such program.`,
    );
  }
  return found;
}

function candidates(chosen: string): string[] {
  const name = (chosen || "pidbg").replace(/^~(?=[/\\])/, () => os.homedir());
  const names = process.platform === "win32" ? [name, `${name}.exe`] : [name];
  if (path.basename(name) !== name) {
    const folder = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath ?? os.homedir();
    return names.map((it) => path.resolve(folder, it));
  }
  // An editor that is started from the desktop often lacks the shell's PATH.
  const cargo = path.join(process.env.CARGO_HOME ?? path.join(os.homedir(), ".cargo"), "bin");
  const pip = path.join(os.homedir(), ".local", "bin");
  const folders = [...(process.env.PATH ?? "").split(path.delimiter), cargo, pip].filter(path.isAbsolute);
  return folders.flatMap((folder) => names.map((it) => path.join(folder, it)));
}

function isExecutable(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}

async function complain(message: string): Promise<void> {
  if (await vscode.window.showErrorMessage(message, "Open Settings")) {
    await vscode.commands.executeCommand("workbench.action.openSettings", SETTING);
  }
}
