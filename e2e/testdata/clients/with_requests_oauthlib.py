import os

from requests_oauthlib import OAuth2Session

issuer, api = os.environ["PLANDAY_ISSUER"], os.environ["PLANDAY_API_URL"]
app_id, redirect_url = os.environ["PLANDAY_CLIENT_ID"], os.environ["PLANDAY_REDIRECT_URI"]

client = OAuth2Session(app_id, redirect_uri=redirect_url, scope=["openid", "offline_access", "department:read"])
url, _ = client.authorization_url(f"{issuer}/connect/authorize")
callback = input(url + "\n")
client.fetch_token(f"{issuer}/connect/token", authorization_response=callback)

# The library names the app in a Basic header at the exchange, and on a refresh only if it is told to.
client.refresh_token(f"{issuer}/connect/token", client_id=app_id)
reply = client.get(f"{api}/hr/v1.0/departments", headers={"X-ClientId": app_id})
reply.raise_for_status()
print(reply.text)
