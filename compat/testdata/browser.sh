#!/bin/sh
# Stands in for a browser. The sandbox approves at once, for the portal in $PORTAL or else its first.
exec curl --silent --location --cookie '' --output /dev/null "$1${PORTAL:+&portal=$PORTAL}"
