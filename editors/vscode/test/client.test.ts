// Drives the adapter with the client that VS Code's team tests adapters with.

import * as assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";
import type { Readable, Writable } from "node:stream";
import { afterEach, beforeEach, test } from "node:test";
import { DebugClient } from "@vscode/debugadapter-testsupport";

import { EXTENSION, PIDBG, sample } from "./project";
import { faultOf, type Message } from "./schema";

/** Keeps the bytes that it is sent. */
class RecordingClient extends DebugClient {
  private readonly chunks: Buffer[] = [];

  protected override connect(readable: Readable, writable: Writable): void {
    readable.on("data", (chunk: Buffer) => this.chunks.push(chunk));
    super.connect(readable, writable);
  }

  messages(): Message[] {
    const texts = Buffer.concat(this.chunks).toString().split(/Content-Length: \d+\r\n\r\n/);
    return texts.slice(1).map((text) => JSON.parse(text) as Message);
  }
}

const thread = { threadId: 1 };
const factorial = sample("factorial.imp");
let client: RecordingClient;

beforeEach(async () => {
  client = new RecordingClient(PIDBG, "dap", "pidbg");
  client.defaultTimeout = 60_000;
  await client.start();
});

afterEach(async () => {
  await client.stop();
  assert.ok(client.messages().length > 0);
  assert.deepEqual(client.messages().map(faultOf).filter(Boolean), []);
});

async function stops(request: Promise<unknown>, reason: string, line: number): Promise<void> {
  await Promise.all([request, client.assertStoppedLocation(reason, { line })]);
}

async function variables(): Promise<string[]> {
  const [frame] = (await client.stackTraceRequest(thread)).body.stackFrames;
  const [scope] = (await client.scopesRequest({ frameId: frame?.id ?? 0 })).body.scopes;
  const { body } = await client.variablesRequest({ variablesReference: scope?.variablesReference ?? 0 });
  return body.variables.map(({ name, value }) => `${name} = ${value}`);
}

test("a breakpoint is met going forward and going back", async () => {
  await client.hitBreakpoint({ program: factorial }, { path: factorial, line: 4 });
  assert.deepEqual(await variables(), ["z = 1", "y = 4"]);
  await stops(client.continueRequest(thread), "breakpoint", 4);
  await stops(client.nextRequest(thread), "step", 5);
  assert.deepEqual(await variables(), ["z = 12", "y = 3"]);
  await stops(client.stepBackRequest(thread), "breakpoint", 4);
  assert.deepEqual(await variables(), ["z = 4", "y = 3"]);
  await stops(client.reverseContinueRequest(thread), "breakpoint", 4);
  assert.deepEqual(await variables(), ["z = 1", "y = 4"]);
});

test("a run without debugging prints and terminates", async () => {
  await Promise.all([
    client.configurationSequence(),
    client.launch({ program: sample("sum.l2"), input: "4", noDebug: true }),
    client.assertOutput("stdout", "10\n"),
    client.waitForEvent("terminated"),
  ]);
});

test("a stuck state is an exception", async () => {
  const launched = client.launch({ program: sample("dangling.imp") });
  await stops(Promise.all([client.configurationSequence(), launched]), "exception", 7);
  assert.equal((await client.exceptionInfoRequest(thread)).body.exceptionId, "stuck");
});

test("a missing program fails the launch", async () => {
  await assert.rejects(client.launch({ program: sample("missing.imp") }), /there is no such file/);
});

const manifest = JSON.parse(fs.readFileSync(path.join(EXTENSION, "package.json"), "utf8")) as {
  contributes: { languages: { extensions: string[] }[] };
};
const claimed = manifest.contributes.languages.flatMap((language) => language.extensions);

for (const name of fs.readdirSync(sample(""))) {
  test(`${name} has a language, and every scope of it opens`, async () => {
    assert.equal(claimed.includes(path.extname(name)), path.extname(name) !== ".c");
    const launched = client.launch({ program: sample(name), stopOnEntry: true, input: "3 0" });
    await Promise.all([client.configurationSequence(), launched, client.waitForEvent("stopped")]);
    await Promise.all([client.stepInRequest(thread), client.waitForEvent("stopped")]);
    const [frame] = (await client.stackTraceRequest(thread)).body.stackFrames;
    const { scopes } = (await client.scopesRequest({ frameId: frame?.id ?? 0 })).body;
    assert.ok(scopes.length > 2);
    for (const { variablesReference, namedVariables, indexedVariables } of scopes) {
      const { body } = await client.variablesRequest({ variablesReference });
      assert.equal(body.variables.length, namedVariables ?? indexedVariables);
    }
  });
}
