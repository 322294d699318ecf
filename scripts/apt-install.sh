#!/bin/sh
# Installs Debian or Ubuntu packages quietly. Needs root.
set -eu
export DEBIAN_FRONTEND=noninteractive
echo "Installing $*"
apt-get update -qq
apt-get install -y -qq --no-install-recommends "$@" >/dev/null
