"""Uses the client alone. It answers each line of "ISSUER,API,APP_ID VERB ARGUMENT" with one line."""

from __future__ import annotations

import json
import sys
from functools import lru_cache

from planday import App, Outage, OutcomeUnknown, PlandayError, ReconnectNeeded

KEY = "customer"


class MemoryStore:
    def __init__(self) -> None:
        self.tokens: dict[str, str | None] = {}

    def load(self, key: str) -> str | None:
        return self.tokens.get(key)

    def save(self, key: str, token: str | None) -> None:
        self.tokens[key] = token


@lru_cache
def app_for(environment: str) -> App:
    issuer, api_url, client_id = environment.split(",")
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


def run(app: App, verb: str, argument: str) -> object:
    portal = app.portal(KEY)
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
    if verb == "count":
        return len(portal.list(argument))
    if verb == "search":
        return len(portal.list("/search", {"name": [argument], "Limit": 5000, "to": None}))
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
    environment, verb, argument = line.rstrip("\n").split(" ", 2)
    try:
        result = run(app_for(environment), verb, argument)
        print("ok", result if isinstance(result, str) else json.dumps(result), flush=True)
    except PlandayError as error:
        print(kind_of(error), error.status, json.dumps(error.body, separators=(",", ":")), error, flush=True)
