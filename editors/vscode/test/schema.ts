// The Debug Adapter Protocol's own schema, which `npm run schema` takes from debugpy.

import * as fs from "node:fs";
import * as path from "node:path";
import Ajv from "ajv-draft-04";

import { EXTENSION } from "./project";

export interface Message {
  type: string;
  event?: string;
  command?: string;
  success?: boolean;
  body?: unknown;
}

const FILE = "out/debugpy/debugpy/_vendored/pydevd/_pydevd_bundle/_debug_adapter/debugProtocol.json";

const ajv = new Ajv({ strict: false, validateFormats: false });
ajv.addSchema(JSON.parse(fs.readFileSync(path.join(EXTENSION, FILE), "utf8")), "dap");

function definitionOf(message: Message): string {
  if (message.success === false) {
    return "ErrorResponse";
  }
  const name = message.event ?? message.command ?? "";
  return name.charAt(0).toUpperCase() + name.slice(1) + (message.type === "event" ? "Event" : "Response");
}

/** Why the message breaks the schema, if it does. */
export function faultOf(message: Message): string | undefined {
  const definition = definitionOf(message);
  const validate = ajv.getSchema(`dap#/definitions/${definition}`);
  if (validate === undefined) {
    return `the protocol has no ${definition}`;
  }
  return validate(message) ? undefined : `${definition}: ${ajv.errorsText(validate.errors)}`;
}
