// Serves oidc-provider on Planday's paths, with one public client, and prints its address.
// Everything that concerns the protocol is the package's own; this file only stands in for the user.
import { generateKeyPairSync } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import Provider from "oidc-provider";

const server = createServer().listen(0, "127.0.0.1");
await once(server, "listening");
const issuer = `http://127.0.0.1:${server.address().port}`;
console.log(issuer);

const { privateKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
const provider = new Provider(issuer, {
  clients: [{
    client_id: process.env.PLANDAY_CLIENT_ID,
    redirect_uris: [process.env.PLANDAY_REDIRECT_URI],
    token_endpoint_auth_method: "none",
    grant_types: ["authorization_code", "refresh_token"],
  }],
  routes: {
    authorization: "/connect/authorize",
    token: "/connect/token",
    revocation: "/connect/revocation",
    jwks: "/.well-known/openid-configuration/jwks",
  },
  scopes: ["openid", "offline_access", "employee:read"],
  jwks: { keys: [privateKey.export({ format: "jwk" })] },
  cookies: { keys: ["for this test only"] },
  features: { devInteractions: { enabled: false }, revocation: { enabled: true } },
  findAccount: (_, sub) => ({ accountId: sub, claims: () => ({ sub }) }),
  pkce: { required: () => false }, // So that --minimal can be tried. A challenge that is sent is still enforced.
  // The package ignores offline_access without prompt=consent, which Planday does not ask for.
  issueRefreshToken: () => true,
  rotateRefreshToken: true,
});

const handle = provider.callback();
server.on("request", async (request, response) => {
  if (!request.url.startsWith("/interaction/")) return handle(request, response);
  const { params } = await provider.interactionDetails(request, response);
  const grant = new provider.Grant({ accountId: "sample-user", clientId: params.client_id });
  grant.addOIDCScope(params.scope);
  const consent = { grantId: await grant.save() };
  await provider.interactionFinished(request, response, { login: { accountId: "sample-user" }, consent });
});
