// The npm package oidc-provider on loopback, with the clients given as JSON. It prints its issuer when ready.
import { generateKeyPairSync } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import Provider from "oidc-provider";

const server = createServer().listen(0, "127.0.0.1");
await once(server, "listening");
const issuer = `http://127.0.0.1:${server.address().port}`;

const provider = new Provider(issuer, {
  clients: JSON.parse(process.argv[2]),
  jwks: { keys: [generateKeyPairSync("rsa", { modulusLength: 2048 }).privateKey.export({ format: "jwk" })] },
  cookies: { keys: ["only for tests"] },
  claims: { profile: ["preferred_username", "given_name", "family_name"], email: ["email"] },
  features: { devInteractions: { enabled: false }, claimsParameter: { enabled: true }, jwtUserinfo: { enabled: true } },
  findAccount: (_, sub) => ({
    accountId: sub,
    claims: () => ({
      sub,
      preferred_username: sub,
      given_name: "New",
      family_name: "Comer",
      email: `${sub}@lab.example`,
    }),
  }),
  // A laboratory asks for no consent to its own application.
  async loadExistingGrant({ oidc }) {
    const grant = new provider.Grant({ clientId: oidc.client.clientId, accountId: oidc.session.accountId });
    grant.addOIDCScope("openid profile email");
    await grant.save();
    return grant;
  },
});

const answer = provider.callback();
server.on("request", (request, response) => {
  const { pathname, searchParams: form } = new URL(request.url, issuer);
  if (!pathname.startsWith("/interaction/")) return answer(request, response);
  if (request.method === "GET") return response.end("Sign in");
  const login = { accountId: form.get("account"), ts: Math.floor(Date.now() / 1000) - Number(form.get("ago")) };
  const refusal = { error: "access_denied", error_description: "The account is closed." };
  return provider.interactionFinished(request, response, login.accountId ? { login } : refusal);
});
console.log(`issuer ${issuer}`);
