// Uses the client alone. It answers each line of "SETTINGS VERB ARGUMENT" with one line. See clientApp.
import { createInterface } from "node:readline";
import { App, Outage, OutcomeUnknown, PlandayError, ReconnectNeeded, fromEnv } from "./planday.mjs";

const key = "customer";
/** @type {Map<string, ReturnType<typeof newEnvironment>>} */
const environments = new Map();

/** @param {string} settings */
function newEnvironment(settings) {
  const [kind, issuer, apiUrl, clientId] = settings.split(",");
  /** @type {Map<string, string | null>} */
  const tokens = new Map();
  /** @type {import("./planday.mjs").TokenStore} */
  const store = { load: async (key) => tokens.get(key), save: async (key, token) => tokens.set(key, token) };
  const least = { clientId, store, tokenUrl: issuer && `${issuer}/connect/token` };
  const full = {
    ...least,
    redirectUri: "http://localhost:8765/callback",
    scope: "openid offline_access employee:read department:create",
    authorizeUrl: `${issuer}/connect/authorize`,
    revokeUrl: `${issuer}/connect/revocation`,
    apiUrl,
  };
  return { app: new App(kind === "full" ? full : least), tokens };
}

/** @param {string} settings */
function portalFromVariables(settings) {
  const [, PLANDAY_ISSUER, PLANDAY_API_URL, PLANDAY_CLIENT_ID, PLANDAY_REFRESH_TOKEN] = settings.split(",");
  Object.assign(process.env, { PLANDAY_ISSUER, PLANDAY_API_URL, PLANDAY_CLIENT_ID, PLANDAY_REFRESH_TOKEN });
  return fromEnv();
}

/** @param {string} settings @param {string} verb @param {string} argument */
async function run(settings, verb, argument) {
  const { app, tokens } = environments.get(settings) ?? newEnvironment(settings);
  environments.set(settings, { app, tokens });
  const portal = settings.startsWith("env,") ? portalFromVariables(settings) : app.portal(key);
  if (verb === "link") return app.authorizeLink(argument);
  if (verb === "connect") await portal.connect(argument);
  if (verb === "refresh") await portal.refresh();
  if (verb === "disconnect") await portal.disconnect();
  if (verb === "get") return portal.get(argument);
  if (verb === "get-params") return portal.get("/echo", new URLSearchParams({ name: argument }));
  if (verb === "list") return portal.list(argument);
  if (verb === "search") return portal.list("/search", { name: argument, Limit: 5000, to: undefined });
  if (verb === "post") return portal.request("post", argument, { name: "Test bakery" });
  return tokens.get(key) ?? "";
}

/** @param {PlandayError} error */
function kindOf(error) {
  const kinds = { outage: Outage, unknown: OutcomeUnknown, reconnect: ReconnectNeeded };
  return Object.entries(kinds).find(([, Type]) => error instanceof Type)?.[0] ?? "error";
}

for await (const line of createInterface({ input: process.stdin })) {
  const [settings, verb, ...words] = line.split(" ");
  try {
    const result = await run(settings, verb, words.join(" "));
    console.log(`ok ${typeof result === "string" ? result.trim() : JSON.stringify(result)}`);
  } catch (error) {
    if (!(error instanceof PlandayError)) throw error;
    console.log(`${kindOf(error)} ${error.status} ${JSON.stringify(error.body ?? null)} ${error.message}`);
  }
}
