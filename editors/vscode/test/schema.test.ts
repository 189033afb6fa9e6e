// `cargo test` keeps every message that the adapter sent it. Here they meet the schema.

import * as assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";
import { test } from "node:test";

import { TARGET } from "./project";
import { faultOf, type Message } from "./schema";

test("every message of the Rust tests fits the schema", (context) => {
  const folder = path.join(TARGET, "tmp/dap-messages");
  let count = 0;
  for (const file of fs.readdirSync(folder)) {
    for (const line of fs.readFileSync(path.join(folder, file), "utf8").split("\n").filter(Boolean)) {
      assert.equal(faultOf(JSON.parse(line) as Message), undefined, `${file}: ${line.slice(0, 500)}`);
      count += 1;
    }
  }
  assert.ok(count > 500, `only ${count} messages were found; run cargo test first`);
  context.diagnostic(`${count} messages`);
});

test("a wrong message is caught", () => {
  const stopped = { seq: 1, type: "event", event: "stopped", body: {} };
  assert.match(faultOf(stopped) ?? "", /reason/);
  assert.match(faultOf({ ...stopped, event: "halted" }) ?? "", /no HaltedEvent/);
});
