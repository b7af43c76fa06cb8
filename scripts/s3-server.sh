#!/bin/bash
# An S3 server on loopback for the tests and benchmarks: OpenStack Swift with its S3 API.
#
#   s3-server.sh install       unpacks Debian's packages under $S3_HOME; nothing goes system-wide
#   s3-server.sh start PORT    an empty store on PORT, which also takes the next four ports
#   s3-server.sh stop PORT
#
# It needs Debian 12 with current apt lists, /usr/bin/python3, curl, and a file system with user
# xattrs. The access key is "test:tester" and the secret is "testing".
set -euo pipefail

home=${S3_HOME:-${TMPDIR:-/tmp}/rankcode-s3}
root=$home/root
port=${2:-}
run=$home/run-$port
user=$(id -un)
export PYTHONPATH=$root/usr/lib/python3/dist-packages EVENTLET_NO_GREENDNS=yes

install() {
  [ ! -f "$home/installed" ] || return 0
  mkdir -p "$home/debs" "$root"
  cd "$home/debs"
  local lacking
  lacking=$(apt-get -s install --no-install-recommends python3-swift memcached | awk '/^Inst /{print $2}')
  printf '%s\n' swift swift-{proxy,account,container,object} python3-swift memcached $lacking |
    sort -u | xargs apt-get -qq -o APT::Sandbox::User="$user" download
  for package in *.deb; do dpkg-deb -x "$package" "$root"; done
  touch "$home/installed"
}

defaults() {
  cat <<END
[DEFAULT]
bind_ip = 127.0.0.1
bind_port = $1
workers = 0
user = $user
swift_dir = $run/etc
devices = $run/node
mount_check = false
log_level = WARNING
END
}

configure() {
  printf '[swift-hash]\nswift_hash_path_suffix = local\n[storage-policy:0]\nname = p0\ndefault = yes\n' >swift.conf
  local next=$port
  for role in account container object; do
    next=$((next + 1))
    defaults $next >$role.conf
    printf '[pipeline:main]\npipeline = %s-server\n[app:%s-server]\nuse = egg:swift#%s\n' $role $role $role >>$role.conf
    /usr/bin/python3 - $role $next <<'END'
import sys
from swift.common.ring import RingBuilder
ring = RingBuilder(4, 1, 1)
ring.add_dev(dict(id=0, region=1, zone=1, weight=1, ip="127.0.0.1", port=int(sys.argv[2]), device="d1"))
ring.rebalance()
ring.get_ring().save(sys.argv[1] + ".ring.gz")
END
  done

  defaults "$port" >proxy.conf
  cat >>proxy.conf <<END
[pipeline:main]
pipeline = catch_errors gatekeeper proxy_logging cache listing_formats s3api tempauth copy bulk slo dlo versioned_writes symlink proxy_logging proxy-server
[app:proxy-server]
use = egg:swift#proxy
account_autocreate = true
[filter:s3api]
use = egg:swift#s3api
location = us-east-1
[filter:tempauth]
use = egg:swift#tempauth
user_test_tester = testing .admin
[filter:cache]
use = egg:swift#memcache
memcache_servers = 127.0.0.1:$((port + 4))
END
  for filter in catch_errors gatekeeper proxy_logging listing_formats copy bulk slo dlo versioned_writes symlink; do
    printf '[filter:%s]\nuse = egg:swift#%s\n' $filter $filter >>proxy.conf
  done

  # Keeps Swift away from the system's log socket and from /etc/swift.
  cat >launch.py <<'END'
import logging, os, runpy, sys
os.environ.pop("NOTIFY_SOCKET", None)
from swift.common import utils
class Silent(logging.NullHandler):
    def __init__(self, *args, **options):
        super().__init__()
utils.ThreadSafeSysLogHandler = Silent
utils.set_swift_dir(os.getcwd())
from swift.common import storage_policy
storage_policy.reload_storage_policies()
sys.argv.pop(0)
runpy.run_path(sys.argv[0], run_name="__main__")
END
}

spawn() {
  setsid -f sh -c 'echo $$ >>"$0"; exec "$@"' "$run/pids" "$@" </dev/null >>"$run/log" 2>&1
}

start() {
  LD_LIBRARY_PATH=$root/usr/lib/$(uname -m)-linux-gnu:$root/usr/lib
  export LD_LIBRARY_PATH
  mkdir "$run"
  mkdir -p "$run/etc" "$run/node/d1"
  cd "$run/etc"
  configure
  spawn "$root/usr/bin/memcached" -l 127.0.0.1 -p $((port + 4)) -U 0 -t 1 -u "$user"
  for role in account container object proxy; do
    spawn /usr/bin/python3 launch.py "$root/usr/bin/swift-$role-server" "$run/etc/$role.conf" -v
  done
  for offset in 0 1 2 3; do
    local tries=0
    until curl -s --noproxy '*' -m 2 -o /dev/null -X OPTIONS "http://127.0.0.1:$((port + offset))/info"; do
      tries=$((tries + 1))
      [ $tries -lt 600 ] || { tail -n 20 "$run/log" >&2; exit 1; }
      sleep 0.1
    done
  done
}

stop() {
  [ -f "$run/pids" ] || return 0
  # A process id is signalled only while it still belongs to a program of this server.
  while read -r pid; do
    if grep -qaF "$root/usr/bin/" "/proc/$pid/cmdline" 2>/dev/null; then kill -KILL "$pid"; fi
  done <"$run/pids"
  sleep 0.2
  rm -rf "$run"
}

case ${1:-}:$port in
install: | start:[1-9]* | stop:[1-9]*) "$1" ;;
*) echo "usage: $0 install | start PORT | stop PORT" >&2; exit 2 ;;
esac
