import { createInterface } from "node:readline/promises";

import * as client from "openid-client";

const { PLANDAY_ISSUER: issuer, PLANDAY_API_URL: api } = process.env;
const { PLANDAY_CLIENT_ID: appId, PLANDAY_REDIRECT_URI: redirectUrl } = process.env;

async function visit(url) {
  const lines = createInterface({ input: process.stdin });
  console.log(url.href);
  const callback = await lines.question("");
  lines.close();
  return new URL(callback);
}

// The recipe begins.
const options = { execute: [client.allowInsecureRequests] }; // Only for the sandbox, which speaks plain http.
const config = await client.discovery(new URL(issuer), appId, undefined, undefined, options);
const verifier = client.randomPKCECodeVerifier();
const url = client.buildAuthorizationUrl(config, {
  redirect_uri: redirectUrl,
  scope: "openid offline_access department:read",
  code_challenge: await client.calculatePKCECodeChallenge(verifier),
  code_challenge_method: "S256",
});
const callback = await visit(url); // Send the user there, and take the address that they come back to.
let tokens = await client.authorizationCodeGrant(config, callback, { pkceCodeVerifier: verifier });

tokens = await client.refreshTokenGrant(config, tokens.refresh_token); // Save a new refresh_token if one comes.
const reply = await fetch(`${api}/hr/v1.0/departments`, {
  headers: { Authorization: `Bearer ${tokens.access_token}`, "X-ClientId": appId },
});
// The recipe ends.

console.log(await reply.text());
process.exitCode = reply.ok ? 0 : 1;
