# A partner's code, written for the release's Python client, meets the one that is printed now.
for language in go node python; do
  check 0 $language planday-connect snippet $language --client
done
check 2 no-client planday-connect snippet curl --client

sandbox --token cafe-token --fault rotation
stdout_of python >planday.py
cat >partner.py <<'END'
import json, os
from planday import App, PlandayError, ReconnectNeeded

class Store(dict):
    load = dict.get
    save = dict.__setitem__

url = os.environ["PLANDAY_ISSUER"]
app = App(
    client_id=os.environ["PLANDAY_CLIENT_ID"], redirect_uri="https://example.com/back", scope="openid offline_access",
    authorize_url=f"{url}/connect/authorize", token_url=f"{url}/connect/token",
    revoke_url=f"{url}/connect/revocation", api_url=url, store=Store(cafe="cafe-token"),
)
portal = app.portal("cafe")
seen = {
    "link": app.authorize_link("a-state"),
    "refresh": json.loads(portal.refresh())["token_type"],
    "get": portal.get("/hr/v1.0/departments", {"limit": 1}),
    "list": [row["id"] for row in portal.list("/hr/v1.0/employees", {"limit": 40})],
    "request": json.loads(portal.request("POST", "/hr/v1.0/departments", {"name": "Terrace"})),
}
try:
    portal.get("/hr/v1.0/departments/999")
except PlandayError as error:
    seen["refusal"] = error.status
portal.disconnect()
try:
    portal.refresh()
except ReconnectNeeded:
    seen["ended"] = True
print(json.dumps(seen))
END
check 0 partner python3 partner.py
