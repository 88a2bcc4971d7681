"""Uses the client alone. It answers each line of "SETTINGS VERB ARGUMENT" with one line. See clientApp."""

from __future__ import annotations

import json
import os
import sys
from functools import lru_cache

from planday import App, Outage, OutcomeUnknown, PlandayError, Portal, ReconnectNeeded, from_env

KEY = "customer"


class MemoryStore:
    def __init__(self) -> None:
        self.tokens: dict[str, str | None] = {}

    def load(self, key: str) -> str | None:
        return self.tokens.get(key)

    def save(self, key: str, token: str | None) -> None:
        self.tokens[key] = token


@lru_cache
def app_for(settings: str) -> App:
    kind, issuer, api_url, client_id, _ = settings.split(",")
    if kind != "full":
        return App(client_id=client_id, store=MemoryStore(), token_url=issuer and f"{issuer}/connect/token")
    return App(
        client_id=client_id,
        redirect_uri="http://localhost:8765/callback",
        scope="openid offline_access employee:read department:create",
        authorize_url=f"{issuer}/connect/authorize",
        token_url=f"{issuer}/connect/token",
        revoke_url=f"{issuer}/connect/revocation",
        api_url=api_url,
        store=MemoryStore(),
    )


def portal_for(settings: str) -> Portal:
    kind, *values = settings.split(",")
    if kind != "env":
        return app_for(settings).portal(KEY)
    os.environ.update(zip(["PLANDAY_ISSUER", "PLANDAY_API_URL", "PLANDAY_CLIENT_ID", "PLANDAY_REFRESH_TOKEN"], values))
    return from_env()


def run(settings: str, verb: str, argument: str) -> object:
    app = app_for(settings)
    portal = portal_for(settings)
    if verb == "link":
        return app.authorize_link(argument)
    if verb == "connect":
        portal.connect(argument)
    if verb == "refresh":
        portal.refresh()
    if verb == "disconnect":
        portal.disconnect()
    if verb == "get":
        return portal.get(argument)
    if verb == "list":
        return portal.list(argument)
    if verb == "search":
        return portal.list("/search", {"name": [argument], "Limit": 5000, "to": None})
    if verb == "post":
        return json.loads(portal.request("post", argument, {"name": "Test bakery"}))
    return app.store.load(KEY) or ""


def kind_of(error: PlandayError) -> str:
    if isinstance(error, Outage):
        return "outage"
    if isinstance(error, OutcomeUnknown):
        return "unknown"
    if isinstance(error, ReconnectNeeded):
        return "reconnect"
    return "error"


for line in sys.stdin:
    settings, verb, argument = line.rstrip("\n").split(" ", 2)
    try:
        result = run(settings, verb, argument)
        print("ok", result if isinstance(result, str) else json.dumps(result), flush=True)
    except PlandayError as error:
        print(kind_of(error), error.status, json.dumps(error.body, separators=(",", ":")), error, flush=True)
