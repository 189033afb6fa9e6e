// Starts pidbg's two servers for VS Code. All that is known of a language is in them.

import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

import { findPidbg, SETTING } from "./binary";

const DEBUG_TYPE = "pidbg";
/** C is left to the extensions that know all of it. */
const SERVED_LANGUAGES = ["imp", "pi", "l2", "ezl"];
const DEBUGGED_LANGUAGES = [...SERVED_LANGUAGES, "c"];
/** The adapter's only thread. */
const THREAD = 1;

let languageClient: LanguageClient | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  context.subscriptions.push(
    vscode.debug.registerDebugConfigurationProvider(DEBUG_TYPE, { resolveDebugConfiguration }),
    vscode.debug.registerDebugAdapterDescriptorFactory(DEBUG_TYPE, { createDebugAdapterDescriptor }),
    vscode.debug.onDidStartDebugSession(showVariables),
    vscode.commands.registerCommand("pidbg.debugFile", debugFile),
    vscode.commands.registerCommand("pidbg.ruleForward", () => stepOneRule("next")),
    vscode.commands.registerCommand("pidbg.ruleBack", () => stepOneRule("stepBack")),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration(SETTING)) {
        await restartLanguageServer();
      }
    }),
  );
  await restartLanguageServer();
}

export async function deactivate(): Promise<void> {
  const client = languageClient;
  languageClient = undefined;
  if (client?.isRunning()) {
    await client.dispose();
  }
}

async function restartLanguageServer(): Promise<void> {
  await deactivate();
  const command = findPidbg();
  if (command === undefined) {
    return;
  }
  const documentSelector = SERVED_LANGUAGES.map((language) => ({ language }));
  languageClient = new LanguageClient("pidbg", { command, args: ["lsp"] }, { documentSelector });
  // The client shows a failure itself, and debugging may work without it.
  await languageClient.start().catch(() => undefined);
}

/** F5 with no launch.json gives an empty configuration. Returning none gives up quietly. */
function resolveDebugConfiguration(
  _folder: vscode.WorkspaceFolder | undefined,
  configuration: vscode.DebugConfiguration,
): vscode.DebugConfiguration | undefined {
  if (findPidbg() === undefined) {
    return undefined;
  }
  if (configuration.request) {
    return configuration;
  }
  const launch = launchOf(vscode.window.activeTextEditor?.document);
  return launch && { ...configuration, ...launch };
}

function launchOf(document: vscode.TextDocument | undefined): vscode.DebugConfiguration | undefined {
  if (document === undefined || !DEBUGGED_LANGUAGES.includes(document.languageId)) {
    void vscode.window.showErrorMessage("Open an Imp, π, L2, EZL or C program to debug it with pidbg.");
    return undefined;
  }
  if (document.isUntitled) {
    void vscode.window.showErrorMessage("Save the program to debug it.");
    return undefined;
  }
  return {
    type: DEBUG_TYPE,
    request: "launch",
    name: "pidbg",
    program: document.uri.fsPath,
    // The user may have chosen a language that the file's extension does not name.
    lang: isClaimed(document.fileName) ? undefined : document.languageId,
    internalConsoleOptions: "openOnSessionStart",
  };
}

function isClaimed(fileName: string): boolean {
  return /\.(imp2?|pi|l[12]|ezl|mpp|c)$/i.test(fileName);
}

function createDebugAdapterDescriptor(): vscode.DebugAdapterDescriptor | undefined {
  const command = findPidbg();
  return command === undefined ? undefined : new vscode.DebugAdapterExecutable(command, ["dap"]);
}

async function debugFile(uri?: vscode.Uri): Promise<void> {
  const document = uri ? await vscode.workspace.openTextDocument(uri) : vscode.window.activeTextEditor?.document;
  const launch = launchOf(document);
  if (document && launch) {
    await vscode.debug.startDebugging(vscode.workspace.getWorkspaceFolder(document.uri), launch);
  }
}

/** VS Code opens this view only at a breakpoint, but a run also stops at a read and at its end. */
async function showVariables(session: vscode.DebugSession): Promise<void> {
  const isWanted = vscode.workspace.getConfiguration("debug").get("openDebug") === "openOnDebugBreak";
  if (session.type === DEBUG_TYPE && !session.configuration.noDebug && isWanted) {
    await vscode.commands.executeCommand("workbench.debug.action.focusVariablesView", { preserveFocus: true });
  }
}

/** VS Code's own buttons send no granularity. */
async function stepOneRule(request: "next" | "stepBack"): Promise<void> {
  const session = vscode.debug.activeDebugSession;
  if (session?.type === DEBUG_TYPE) {
    await session.customRequest(request, { threadId: THREAD, granularity: "instruction" });
  }
}
