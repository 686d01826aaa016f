#!/bin/sh
# Follows the conventions of the official Redis image; docs/containers.md lists them.
set -eu
case ${1:--} in -* | *.conf) set -- redis-server "$@" ;; esac

case $1 in
redis-server | redis-sentinel)
    if [ "$(id -u)" = 0 ]; then
        # A read-only mount cannot be taken over, and need not be.
        find . ! -user redis -exec chown --no-dereference redis:redis {} + || true
        exec setpriv --reuid redis --regid redis --clear-groups "$0" "$@"
    fi
    # Data files are for their owner alone, unless the user has chosen a mask.
    [ "$(umask)" != 0022 ] || umask 0077
    ;;
esac
exec "$@"
