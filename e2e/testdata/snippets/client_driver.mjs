// Uses the client alone. It answers each line of "ISSUER,API,APP_ID VERB ARGUMENT" with one line.
import { createInterface } from "node:readline";
import { App, Outage, OutcomeUnknown, PlandayError, ReconnectNeeded } from "./planday.mjs";

const key = "customer";
/** @type {Map<string, ReturnType<typeof newEnvironment>>} */
const environments = new Map();

/** @param {string} name */
function newEnvironment(name) {
  const [issuer, apiUrl, clientId] = name.split(",");
  /** @type {Map<string, string | null>} */
  const tokens = new Map();
  const app = new App({
    clientId,
    redirectUri: "http://localhost:8765/callback",
    scope: "openid offline_access employee:read department:create",
    authorizeUrl: `${issuer}/connect/authorize`,
    tokenUrl: `${issuer}/connect/token`,
    revokeUrl: `${issuer}/connect/revocation`,
    apiUrl,
    store: { load: async (key) => tokens.get(key), save: async (key, token) => tokens.set(key, token) },
  });
  return { app, tokens };
}

/** @param {ReturnType<typeof newEnvironment>} environment @param {string} verb @param {string} argument */
async function run({ app, tokens }, verb, argument) {
  const portal = app.portal(key);
  if (verb === "link") return app.authorizeLink(argument);
  if (verb === "connect") await portal.connect(argument);
  if (verb === "refresh") await portal.refresh();
  if (verb === "disconnect") await portal.disconnect();
  if (verb === "get") return portal.get(argument);
  if (verb === "get-params") return portal.get("/echo", new URLSearchParams({ name: argument }));
  if (verb === "count") return (await portal.list(argument)).length;
  if (verb === "search") return (await portal.list("/search", { name: argument, Limit: 5000, to: undefined })).length;
  if (verb === "post") return portal.request("post", argument, { name: "Test bakery" });
  return tokens.get(key) ?? "";
}

/** @param {PlandayError} error */
function kindOf(error) {
  const kinds = { outage: Outage, unknown: OutcomeUnknown, reconnect: ReconnectNeeded };
  return Object.entries(kinds).find(([, Type]) => error instanceof Type)?.[0] ?? "error";
}

for await (const line of createInterface({ input: process.stdin })) {
  const [name, verb, ...words] = line.split(" ");
  const environment = environments.get(name) ?? newEnvironment(name);
  environments.set(name, environment);
  try {
    const result = await run(environment, verb, words.join(" "));
    console.log(`ok ${typeof result === "string" ? result.trim() : JSON.stringify(result)}`);
  } catch (error) {
    if (!(error instanceof PlandayError)) throw error;
    console.log(`${kindOf(error)} ${error.status} ${JSON.stringify(error.body ?? null)} ${error.message}`);
  }
}
