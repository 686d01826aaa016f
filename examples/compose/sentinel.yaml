# A master, a replica and three Sentinels. Clients in this network ask sentinel-1 to sentinel-3 for "main":
#   export REDIS_PASSWORD=...
#   docker compose -f examples/compose/sentinel.yaml up --wait
#   docker compose -f examples/compose/sentinel.yaml exec sentinel-1 redis-cli -p 26379 sentinel master main
# Each process writes its file on the first start and then keeps it up to date, so that roles outlast a restart.
# The password is put between double quotes in those files.
x-common: &common
  build: ../..
  environment:
    REDISCLI_AUTH: ${REDIS_PASSWORD:?choose a password}
  mem_limit: 512m

x-server: &server
  <<: *common
  command:
    - sh
    - -c
    - |
      [ -f redis.conf ] || { umask 077; cat >redis.conf; } <<END
      appendonly yes
      requirepass "$$REDISCLI_AUTH"
      masterauth "$$REDISCLI_AUTH"
      replica-announce-ip $$(hostname)
      $$([ "$$(hostname)" = redis-1 ] || echo replicaof redis-1 6379)
      END
      exec docker-entrypoint.sh redis-server redis.conf
  healthcheck:
    test: ["CMD-SHELL", "redis-cli ping | grep -q PONG"]
    interval: 5s

x-sentinel: &sentinel
  <<: *common
  command:
    - sh
    - -c
    - |
      [ -f sentinel.conf ] || { umask 077; cat >sentinel.conf; } <<END
      requirepass "$$REDISCLI_AUTH"
      sentinel resolve-hostnames yes
      sentinel announce-hostnames yes
      sentinel announce-ip $$(hostname)
      sentinel monitor main redis-1 6379 2
      sentinel auth-pass main "$$REDISCLI_AUTH"
      sentinel down-after-milliseconds main 5000
      sentinel failover-timeout main 30000
      END
      exec docker-entrypoint.sh redis-sentinel sentinel.conf
  depends_on:
    redis-1: {condition: service_healthy}
  healthcheck:
    test: ["CMD-SHELL", "redis-cli -p 26379 ping | grep -q PONG"]
    interval: 5s

services:
  redis-1: {<<: *server, hostname: redis-1, volumes: ["redis-1:/data"]}
  redis-2: {<<: *server, hostname: redis-2, volumes: ["redis-2:/data"]}
  sentinel-1: {<<: *sentinel, hostname: sentinel-1, volumes: ["sentinel-1:/data"]}
  sentinel-2: {<<: *sentinel, hostname: sentinel-2, volumes: ["sentinel-2:/data"]}
  sentinel-3: {<<: *sentinel, hostname: sentinel-3, volumes: ["sentinel-3:/data"]}

volumes:
  redis-1:
  redis-2:
  sentinel-1:
  sentinel-2:
  sentinel-3:
