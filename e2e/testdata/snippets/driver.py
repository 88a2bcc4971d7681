"""Uses the snippet as a module. It answers each line of "KEY VERB ARGUMENT" with one line."""

import json
import sys
from concurrent.futures import ThreadPoolExecutor

from planday import Outage, ReconnectNeeded, connection


def run(key, verb, *arguments):
    try:
        return "ok " + json.dumps(getattr(connection(key), verb)(*arguments))
    except ReconnectNeeded as error:
        return f"reconnect {error}"
    except Outage as error:
        return f"outage {error}"
    except Exception as error:
        return f"error {error}"


for line in sys.stdin:
    key, verb, *arguments = line.split()
    if verb == "crowd":
        with ThreadPoolExecutor(8) as pool:
            calls = [pool.submit(run, key, "get", *arguments) for _ in range(8)]
        print(" | ".join({call.result() for call in calls}), flush=True)
    else:
        print(run(key, verb, *arguments), flush=True)
