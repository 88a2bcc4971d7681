import os
import secrets

from authlib.integrations.requests_client import OAuth2Session

issuer, api = os.environ["PLANDAY_ISSUER"], os.environ["PLANDAY_API_URL"]
app_id, redirect_url = os.environ["PLANDAY_CLIENT_ID"], os.environ["PLANDAY_REDIRECT_URI"]

# The recipe begins.
client = OAuth2Session(app_id, redirect_uri=redirect_url, code_challenge_method="S256",
                       scope="openid offline_access department:read")
verifier = secrets.token_urlsafe(32)
url, state = client.create_authorization_url(f"{issuer}/connect/authorize", code_verifier=verifier)
callback = input(url + "\n")  # Send the user there, and take the address that they come back to.
client.fetch_token(f"{issuer}/connect/token", authorization_response=callback, state=state, code_verifier=verifier)

token = client.refresh_token(f"{issuer}/connect/token")  # Save token["refresh_token"] each time.
reply = client.get(f"{api}/hr/v1.0/departments", headers={"X-ClientId": app_id})
# The recipe ends.

reply.raise_for_status()
print(reply.text)
